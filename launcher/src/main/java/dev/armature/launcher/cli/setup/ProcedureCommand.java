package dev.armature.launcher.cli.setup;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.SignatureText;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Lists, describes or runs a guided step that sets up a new board.",
      "It needs no settings file and no running gateway. Ctrl-C cancels it."
    },
    footer = {
      "  armature procedure",
      "  armature procedure bmsd assign-address",
      "  armature procedure bmsd assign-address /dev/ttyUSB0 address=3"
    })
public final class ProcedureCommand extends ClientCommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "TYPE", description = "A driver's type.")
  String type = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROCEDURE",
      description = "Default: list them.")
  String name = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "PORT",
      description = "Where to run it. Default: only describe it.")
  String port = "";

  @Parameters(index = "3..*", paramLabel = "NAME=VALUE", description = "Its arguments.")
  List<String> arguments = new ArrayList<>();

  @Override
  protected void run(Printer out) {
    gateway.findOrBorrow(out, api -> run(api, out));
  }

  private void run(ApiClient api, Printer out) {
    List<JsonValue> drivers = api.get("/drivers").items();
    if (!type.isEmpty()) {
      drivers = List.of(SignatureText.find(drivers, "type", type, "driver"));
    }
    List<JsonValue> procedures = new ArrayList<>();
    for (JsonValue driver : drivers) {
      for (JsonValue procedure : driver.get("procedures").items()) {
        procedures.add(procedure.with("type", driver.text("type")));
      }
    }
    if (name.isEmpty()) {
      out.result(JsonValue.array(procedures), () -> list(procedures));
      return;
    }
    JsonValue procedure = SignatureText.find(procedures, "name", name, "procedure");
    if (port.isEmpty()) {
      String command = "armature procedure " + type + " " + name + " PORT";
      out.result(procedure, () -> SignatureText.describe(command, procedure));
      return;
    }
    JsonValue request =
        JsonValue.object()
            .with("port", TaskProgress.port(port))
            .with("arguments", TypedValues.arguments(arguments));
    JsonValue task =
        TaskProgress.run(
            api, out, ApiClient.path("/drivers/%s/procedures/%s", type, name), request);
    out.result(task, () -> SignatureText.results(procedure, task.get("result")));
  }

  private static List<String> list(List<JsonValue> procedures) {
    TextTable table = new TextTable().row("TYPE", "PROCEDURE", "DESCRIPTION");
    procedures.forEach(
        each -> table.row(each.text("type"), each.text("name"), each.text("description")));
    return procedures.isEmpty() ? List.of("There are no procedures.") : table.lines();
  }
}
