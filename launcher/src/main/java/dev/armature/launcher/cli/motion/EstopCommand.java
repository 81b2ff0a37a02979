package dev.armature.launcher.cli.motion;

import dev.armature.internal.settings.Values;
import dev.armature.launcher.cli.BackgroundCalls;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Overview;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.GatewayAddress;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Trips the emergency stop: everything stops until it is reset.",
      "Unless a gateway is named, it trips every one that it finds on this machine."
    },
    footer = {"  armature estop", "  armature estop belt is jammed", "  armature estop --reset"})
public final class EstopCommand extends ClientCommand {
  private static final String RESET_WORDS = "(?i)\\p{Pd}*(reset|clear|release|unlatch|off)";

  @Parameters(paramLabel = "REASON", description = "Why, for the record.")
  List<String> reason;

  @Option(names = "--reset", description = "Allow motion again. It starts nothing.")
  boolean reset;

  /** A latch, and the devices or controllers there whose boards have not confirmed their stop. */
  private record Tripped(GatewayAddress target, JsonValue latch, List<String> unconfirmed) {}

  public EstopCommand(List<String> reason) {
    this.reason = new ArrayList<>(reason);
  }

  /** An unknown option becomes part of the reason, so that it does not prevent the stop. */
  public static CommandSpec spec() {
    CommandSpec spec = CommandSpec.forAnnotatedObject(new EstopCommand(List.of()));
    spec.parser().unmatchedOptionsArePositionalParams(true);
    return spec;
  }

  /** Returns a failure if the reason looks like an attempt to reset, or holds an unknown option. */
  private Optional<Failure> mistake() {
    return reason.stream()
        .filter(
            word ->
                TypedValues.isOption(word)
                    || (!reset && reason.size() == 1 && word.matches(RESET_WORDS)))
        .findFirst()
        .map(
            word ->
                new Failure(
                    Exit.INVALID,
                    "%s is no option. The emergency stop was NOT reset: 'armature estop --reset' does that."
                        .formatted(Values.quote(word))));
  }

  @Override
  protected void run(Printer out) {
    if (reset) {
      BackgroundCalls.throwAll(mistake().stream().toList());
      out.result(
          gateway.open().delete("/estop"), "The emergency stop is reset. Nothing was started.");
      return;
    }
    List<GatewayAddress> targets = gateway.forStop().targets();
    if (targets.isEmpty()) {
      throw gateway.notFound().and("NOTHING WAS STOPPED.");
    }
    List<Failure> failures = new ArrayList<>();
    List<Tripped> tripped =
        BackgroundCalls.each(
            targets,
            target -> trip(gateway.open(target)),
            failure -> failures.add(failure.and("CUT THE MOTORS' POWER.")));
    for (Tripped each : tripped) {
      out.result(each.latch(), () -> describe(each));
      if (!each.unconfirmed().isEmpty()) {
        failures.add(
            new Failure(
                Exit.NO_BOARD,
                "No board has confirmed the stop of %s, which may be turning. CUT THE MOTORS' POWER."
                    .formatted(String.join(", ", each.unconfirmed()))));
      }
    }
    failures.addAll(gateway.notStopped());
    mistake().ifPresent(failures::add);
    BackgroundCalls.throwAll(failures);
  }

  private Tripped trip(ApiClient api) {
    JsonValue latch =
        api.put("/estop", JsonValue.object().with("reason", String.join(" ", reason)));
    List<String> unconfirmed = new ArrayList<>();
    List<JsonValue> devices =
        api.devices().stream()
            .filter(device -> device.get("reading").is("stopUnconfirmed"))
            .toList();
    devices.forEach(device -> unconfirmed.add(device.text("id")));
    for (JsonValue board : latch.get("unreached").items()) {
      String name = board.text("controller");
      if (board.is("stopOwed")
          && devices.stream().noneMatch(device -> device.text("controller").equals(name))) {
        unconfirmed.add(name);
      }
    }
    return new Tripped(api.target(), latch, unconfirmed);
  }

  private static List<String> describe(Tripped tripped) {
    List<String> lines =
        new ArrayList<>(List.of("Gateway at " + tripped.target(), Overview.latch(tripped.latch())));
    tripped
        .latch()
        .get("unreached")
        .items()
        .forEach(
            board ->
                lines.add(
                    "Not reached: " + board.text("controller") + ". " + board.text("message")));
    return lines;
  }
}
