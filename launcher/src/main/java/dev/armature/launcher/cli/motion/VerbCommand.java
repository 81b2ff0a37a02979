package dev.armature.launcher.cli.motion;

import dev.armature.internal.gateway.Verb;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.ReadingText;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/** The command for any verb but a stop. The devices that it moves start and end together. */
public final class VerbCommand extends ClientCommand {
  private final Verb verb;
  private final CommandSpec spec;
  private final VerbSyntax syntax;
  private final MotionOptions.OpenEnded openEnded = new MotionOptions.OpenEnded();
  private final MotionOptions bounded = new MotionOptions();

  private VerbCommand(Verb verb) {
    this.verb = verb;
    this.spec = CommandSpec.forAnnotatedObject(this);
    this.syntax = new VerbSyntax(verb, spec);
    if (verb.effect() != Verb.Effect.NONE) {
      Object options = verb.effect() == Verb.Effect.RUNS ? openEnded : bounded;
      // Otherwise -0,5 would pass for an option.
      spec.parser().unmatchedOptionsArePositionalParams(true);
      spec.addMixin("options", CommandSpec.forAnnotatedObject(options));
    }
  }

  public static CommandSpec spec(Verb verb) {
    return verb.stops() ? StopCommand.spec(verb) : new VerbCommand(verb).spec;
  }

  @Override
  protected void run(Printer out) {
    List<JsonValue> commands = syntax.commands(this::argumentsOf);
    ApiClient api = gateway.open();
    if (verb.effect() == Verb.Effect.NONE) {
      commands.forEach(each -> api.post("/commands", JsonValue.array(List.of(each))));
      show(out, ids(commands).stream().map(api::device).toList());
    } else if (verb.effect() == Verb.Effect.MOVES) {
      List<JsonValue> waited = commands.stream().map(each -> each.with("wait", true)).toList();
      show(out, refreshed(api, start(api, out, bounded, waited)));
    } else if (commands.stream().allMatch(VerbCommand::isZero) && openEnded.duration == null) {
      out.result(api.post("/commands", JsonValue.array(commands)), List::of);
    } else if (openEnded.untilStopped) {
      out.result(start(api, out, openEnded, commands), List::of);
    } else {
      List<JsonValue> devices = refreshed(api, start(api, out, openEnded, commands));
      out.result(JsonValue.array(devices), "Stopped " + String.join(", ", ids(commands)) + ".");
    }
  }

  private List<String> argumentsOf(String device) {
    try {
      return gateway.open().get(ApiClient.path("/devices/%s/verbs", device)).items().stream()
          .filter(each -> each.text("name").equals(verb.label()))
          .flatMap(each -> each.get("arguments").items().stream())
          .map(argument -> argument.text("name"))
          .toList();
    } catch (Failure failure) {
      if (!failure.code().equals("no-route")) {
        throw failure;
      }
      // Release 1.0 lacks the route. There, only a stepper does not take the first amount.
      return gateway.open().device(device).text("kind").equals("stepper")
          ? List.of("rate")
          : List.of();
    }
  }

  private JsonValue start(
      ApiClient api, Printer out, MotionOptions options, List<JsonValue> commands) {
    JsonValue body = JsonValue.array(commands.stream().map(options::limit).toList());
    boolean runs = verb.effect() == Verb.Effect.RUNS;
    // A rate of 0 is a stop, which leaves nothing to keep alive.
    List<String> moving =
        ids(commands.stream().filter(each -> !(runs && each.has("rate") && isZero(each))).toList());
    return options.run(
        api, out, new MotionRun.Plan(() -> api.postAndWait("/commands", body), () -> moving, runs));
  }

  private static boolean isZero(JsonValue command) {
    List<JsonValue> numbers =
        command.fields().values().stream().filter(each -> each.value() instanceof Number).toList();
    return !numbers.isEmpty()
        && numbers.stream()
            .allMatch(each -> each.value() instanceof Number number && number.doubleValue() == 0);
  }

  private static List<String> ids(List<JsonValue> commands) {
    return commands.stream().map(command -> command.text("device")).toList();
  }

  /** Fetches each device that has no outcome, since the answer shows it as the motion began. */
  private static List<JsonValue> refreshed(ApiClient api, JsonValue answer) {
    return answer.items().stream()
        .map(each -> each.has("outcome") ? each : api.device(each.text("id")))
        .toList();
  }

  private static void show(Printer out, List<JsonValue> devices) {
    out.result(
        JsonValue.array(devices),
        () ->
            devices.stream()
                .map(each -> ReadingText.line(each.text("id"), each.get("reading")))
                .toList());
  }
}
