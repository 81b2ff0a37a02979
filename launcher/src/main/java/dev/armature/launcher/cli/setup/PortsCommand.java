package dev.armature.launcher.cli.setup;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.JsonValue;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Lists the serial ports and GPIO chips, by the names to use in settings.",
      "It needs no running gateway."
    },
    footer = "  armature ports")
public final class PortsCommand extends ClientCommand {
  @Override
  protected void run(Printer out) {
    gateway.findOrBorrow(out, api -> list(api, out));
  }

  private static void list(ApiClient api, Printer out) {
    JsonValue ports = api.get("/ports");
    JsonValue chips = api.get("/chips");
    out.result(
        JsonValue.object().with("ports", ports).with("chips", chips),
        () -> TextTable.paragraphs(List.of(table("PORT", ports), table("CHIP", chips))));
  }

  private static List<String> table(String heading, JsonValue locations) {
    TextTable table = new TextTable().row(heading, "DESCRIPTION");
    locations.items().forEach(each -> table.row(each.text("name"), each.text("description")));
    return (locations.items().isEmpty() ? table.row("(none)") : table).lines();
  }
}
