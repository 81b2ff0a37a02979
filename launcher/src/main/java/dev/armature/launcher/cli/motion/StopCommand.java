package dev.armature.launcher.cli.motion;

import dev.armature.internal.gateway.Verb;
import dev.armature.launcher.cli.BackgroundCalls;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The command for a verb that ends motion. It does what it can first, and then reports mistakes.
 */
public final class StopCommand extends ClientCommand {
  private static final String ALL = "all";

  private final Verb verb;
  private Supplier<List<String>> names;

  public StopCommand(Verb verb, List<String> names) {
    this.verb = verb;
    this.names = () -> names;
  }

  static CommandSpec spec(Verb verb) {
    StopCommand command = new StopCommand(verb, List.of());
    CommandSpec spec = CommandSpec.forAnnotatedObject(command);
    spec.parser().unmatchedOptionsArePositionalParams(true);
    command.names = new VerbSyntax(verb, spec)::words;
    return spec;
  }

  @Override
  protected void run(Printer out) {
    ApiClient api = gateway.forStop().open();
    List<String> words =
        names.get().stream()
            .map(word -> word.matches("(?i)-+all") ? ALL : word)
            .flatMap(word -> Stream.of(word.split(",")))
            .map(String::strip)
            .filter(word -> !word.isEmpty())
            .toList();
    List<String> typed = words.stream().filter(word -> !TypedValues.isOption(word)).toList();
    List<String> ids =
        typed.isEmpty() && verb == Verb.STOP
            ? actuators(api.devices().stream())
            : resolve(api, typed);
    forEach(out, ids, verb == Verb.RELEASE ? "Released" : "Stopped", id -> api.send(id, verb));
    BackgroundCalls.throwAll(gateway.notStopped());
    TypedValues.refuseOptions(words);
  }

  private List<String> resolve(ApiClient api, List<String> typed) {
    List<JsonValue> devices;
    try {
      devices = api.devices();
    } catch (Failure failure) {
      // The stops themselves may still get through.
      return typed;
    }
    return typed.stream().flatMap(name -> meant(name, devices).stream()).distinct().toList();
  }

  /** Returns the ids that a name stands for, or else the name, for the gateway to judge. */
  private List<String> meant(String name, List<JsonValue> devices) {
    List<String> all = name.equalsIgnoreCase(ALL) ? actuators(devices.stream()) : List.of();
    return Stream.of(
            // "stop all" stops everything even if a device has that name. A release may drop a
            // load.
            verb == Verb.STOP ? all : List.<String>of(),
            ids(devices.stream().filter(it -> name.equals(it.text("id")))),
            ids(devices.stream().filter(it -> name.equalsIgnoreCase(it.text("id")))),
            ids(
                devices.stream()
                    .filter(
                        it ->
                            name.equalsIgnoreCase(
                                it.text("controller") + "." + it.text("channel")))),
            actuators(devices.stream().filter(it -> name.equalsIgnoreCase(it.text("controller")))),
            all)
        .filter(ids -> !ids.isEmpty())
        .findFirst()
        .orElse(List.of(name));
  }

  private static List<String> actuators(Stream<JsonValue> devices) {
    return ids(devices.filter(device -> !device.text("kind").equals("encoder")));
  }

  private static List<String> ids(Stream<JsonValue> devices) {
    return devices.map(device -> device.text("id")).toList();
  }
}
