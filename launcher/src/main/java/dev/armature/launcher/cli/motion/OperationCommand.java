package dev.armature.launcher.cli.motion;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Overview;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.SignatureText;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Lists, describes or runs whatever else a controller can do.",
      "One that moves a shaft stays in the foreground, and Ctrl-C stops it."
    },
    footer = {
      "  armature operation pan",
      "  armature operation pan set-gains --describe",
      "  armature operation pan set-gains gainP=500"
    })
public final class OperationCommand extends ClientCommand {
  @Parameters(index = "0", paramLabel = "CONTROLLER", description = "A controller's name.")
  String controller = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "OPERATION",
      description = "Default: list them.")
  String name = "";

  @Parameters(index = "2..*", paramLabel = "NAME=VALUE", description = "Its arguments.")
  List<String> arguments = new ArrayList<>();

  @Option(names = "--describe", description = "Show its arguments and results, and run nothing.")
  boolean describe;

  @Mixin MotionOptions.OpenEnded options = new MotionOptions.OpenEnded();

  @Override
  protected void run(Printer out) {
    ApiClient api = gateway.open();
    JsonValue board = api.get(ApiClient.path("/controllers/%s", controller));
    List<JsonValue> operations = board.get("operations").items();
    if (operations.isEmpty() && !board.text("state").equals("online")) {
      throw new Failure(Exit.NO_BOARD, "offline", Overview.state(board));
    }
    if (name.isEmpty()) {
      out.result(JsonValue.array(operations), () -> list(operations));
      return;
    }
    JsonValue operation = SignatureText.find(operations, "name", name, "operation");
    if (describe) {
      out.result(operation, () -> description(operation));
    } else {
      JsonValue results = operate(api, out, operation.text("effect"));
      out.result(results, () -> SignatureText.results(operation, results));
    }
  }

  private List<String> list(List<JsonValue> operations) {
    if (operations.isEmpty()) {
      return List.of(controller + " has no operations.");
    }
    if (describe) {
      return TextTable.paragraphs(operations.stream().map(this::description).toList());
    }
    TextTable table = new TextTable().row("OPERATION", "EFFECT", "DESCRIPTION");
    operations.forEach(
        each -> table.row(each.text("name"), each.text("effect"), each.text("description")));
    return table.lines();
  }

  private List<String> description(JsonValue operation) {
    return SignatureText.describe(
        "armature operation " + controller + " " + operation.text("name"), operation);
  }

  private JsonValue operate(ApiClient api, Printer out, String effect) {
    String path = ApiClient.path("/controllers/%s/operations/%s", controller, name);
    JsonValue given = TypedValues.arguments(arguments);
    boolean runs = effect.equals("runs");
    if (!runs && options.isGiven()) {
      throw new Failure(
          Exit.INVALID,
          name + " runs no motor without end, so leave out --for and --until-stopped.");
    }
    if (!runs && !effect.equals("moves")) {
      if (options.timeout != null) {
        throw new Failure(
            Exit.INVALID, name + " moves no motor, so no time-out undoes it. Leave out --timeout.");
      }
      return api.postAndWait(path, given);
    }
    JsonValue body = options.limit(given);
    return options.run(
        api, out, new MotionRun.Plan(() -> api.postAndWait(path, body), () -> moved(api), runs));
  }

  /** Finds the devices that the operation moves by their owner, which is this client. */
  private List<String> moved(ApiClient api) {
    return api.devices().stream()
        .filter(each -> each.text("controller").equals(controller) && api.isMe(each.text("owner")))
        .filter(each -> !each.text("kind").equals("encoder"))
        .map(each -> each.text("id"))
        .toList();
  }
}
