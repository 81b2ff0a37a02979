package dev.armature.launcher.cli.motion;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Gives up the stop that is owed to a board that is gone for good. Needs an admin.",
      "Make sure first that the board has no power: nothing will stop it any more."
    },
    footer = "  armature waive rover")
public final class WaiveCommand extends ClientCommand {
  @Parameters(paramLabel = "CONTROLLER", description = "Its name, as 'armature status' shows it.")
  String controller = "";

  @Override
  protected void run(Printer out) {
    out.result(
        gateway.open().delete(ApiClient.path("/stops/%s", controller)),
        "The stop of " + controller + " is waived.");
  }
}
