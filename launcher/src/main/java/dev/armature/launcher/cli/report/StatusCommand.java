package dev.armature.launcher.cli.report;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Overview;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.ReadingText;
import dev.armature.launcher.cli.output.SignatureText;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Shows the controllers, the devices and whatever is wrong.",
    footer = {"  armature status", "  armature status left --json"})
public final class StatusCommand extends ClientCommand {
  @Parameters(paramLabel = "NAME", description = "Only these devices or controllers, in detail.")
  List<String> names = new ArrayList<>();

  @Override
  protected void run(Printer out) {
    ApiClient api = gateway.open();
    Overview now = Overview.of(api).knowing(names).only(names);
    out.result(
        now.json(),
        () ->
            TextTable.paragraphs(
                List.of(
                    List.of("Gateway at " + api.target()),
                    now.controllerTable(),
                    ReadingText.table(now.devices()),
                    names.isEmpty() ? List.of() : details(now.devices()),
                    now.troubles())));
  }

  private static List<String> details(List<JsonValue> devices) {
    TextTable table = new TextTable();
    for (JsonValue device : devices) {
      List<String> abilities =
          device.get("abilities").items().stream().map(JsonValue::text).toList();
      table.row(device.text("id"), "abilities", String.join(", ", abilities));
      if (device.has("homed")) {
        table.row("", "homed", device.text("homed"));
      }
      device
          .get("ranges")
          .fields()
          .forEach((name, range) -> table.row("", name, SignatureText.range(range)));
      device
          .get("reading")
          .get("flags")
          .fields()
          .forEach((name, flag) -> table.row("", name, flag.text()));
    }
    return table.lines();
  }
}
