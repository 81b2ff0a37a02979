package dev.armature.launcher.cli.motion;

import dev.armature.internal.gateway.Verb;
import dev.armature.launcher.cli.BackgroundCalls;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;

/** The command for a verb that ends motion. */
public final class StopCommand extends ClientCommand {
  private final Verb verb;
  private Supplier<List<String>> names;

  public StopCommand(Verb verb, List<String> names) {
    this.verb = verb;
    this.names = () -> names;
  }

  static CommandSpec spec(Verb verb) {
    StopCommand command = new StopCommand(verb, List.of());
    CommandSpec spec = CommandSpec.forAnnotatedObject(command);
    command.names = new VerbSyntax(verb, spec)::words;
    return spec;
  }

  @Override
  protected void run(Printer out) {
    ApiClient api = (verb == Verb.STOP ? gateway.forStop() : gateway).open();
    List<String> ids = names.get().isEmpty() ? actuators(api) : names.get();
    forEach(out, ids, verb == Verb.RELEASE ? "Released" : "Stopped", id -> api.send(id, verb));
    if (verb == Verb.STOP) {
      BackgroundCalls.throwAll(gateway.notStopped());
    }
  }

  private static List<String> actuators(ApiClient api) {
    return api.devices().stream()
        .filter(device -> !device.text("kind").equals("encoder"))
        .map(device -> device.text("id"))
        .toList();
  }
}
