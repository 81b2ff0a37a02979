package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.RAMP_SECONDS;

import dev.armature.api.Fault;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.wire.GertbotError;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.BoardStatus;
import dev.armature.driver.gertbot.wire.GertbotReplies.Count;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The operations that read back what a board and its channels are doing. */
record ReadOperations(BoardLink board) {
  private static final Parameter CHANNEL = Parameter.integer("channel", "Which one.").range(0, 3);

  List<Operation> all() {
    return Stream.concat(boardReads().stream(), channelReads().stream()).toList();
  }

  private List<Operation> boardReads() {
    return List.of(
        Signature.named("read-version", "Reads the firmware's version.")
            .gives(Parameter.text("version", "Such as 2.8."))
            .does(arguments -> Map.of("version", board.firmware().toString())),
        Signature.named("read-status", "Reads the board's signals.")
            .gives(
                Parameter.bool("halt", "Whether the HALT line is active."),
                Parameter.bool("haltSeen", "Whether it has been."),
                Parameter.bool("attention", "Whether the attention line is high."),
                Parameter.bool("errorsWaiting", "Whether the error queue holds anything."),
                Parameter.integer("endStops", "A mask of the active ones: bit 0 is EXT0."),
                Parameter.integer(
                    "bridgeErrors", "A mask of the channels that are shorted or hot."))
            .does(arguments -> status()),
        Signature.named("read-errors", "Lists the board's last 16 errors, newest first.")
            .gives(Parameter.text("errors", "Their codes and names."))
            .does(
                arguments -> {
                  board.health().drain();
                  return Map.of(
                      "errors",
                      board.health().history().stream()
                          .map(ReadOperations::error)
                          .collect(Collectors.joining(", ")));
                }));
  }

  private List<Operation> channelReads() {
    return List.of(
        Signature.named("read-motor-status", "Reads what a channel is doing.")
            .takes(CHANNEL)
            .gives(
                Parameter.choice(
                    "state", "Its direction, if it moves.", List.of("off", "a", "b", "holding")),
                Parameter.integer("stepsLeft", "Of the move under way.").in("steps"),
                Parameter.integer("missedSteps", "Left when a move was last cut short.")
                    .in("steps"))
            .does(arguments -> motorStatus(id(arguments))),
        Signature.named("read-motor-set-up", "Reads how a channel is set up.")
            .takes(CHANNEL)
            .gives(
                Parameter.text("mode", "Such as brushed or gray-hold."),
                Parameter.text("endStopA", "Off, or its polarity."),
                Parameter.text("endStopB", "Off, or its polarity."),
                Parameter.text("onShort", "What a short switches off."),
                Parameter.number("frequency", "Of the PWM, or the steps.").in("Hz"),
                Parameter.number("duty", "From 0 to 1."),
                Parameter.number("rampUpSeconds", "From rest to full power.").in("s"),
                Parameter.number("rampDownSeconds", "For a stop or a reversal.").in("s"),
                Parameter.number("rampHaltSeconds", "For an end-stop.").in("s"))
            .does(arguments -> describe(board.read(GertbotFrames.motorSetUp(id(arguments))))),
        Signature.named("read-encoder", "Reads the board's own counter for an encoder.")
            .takes(CHANNEL)
            .gives(
                Parameter.integer("count", "It wraps at 24 bits.").in("ticks"),
                Parameter.integer("errors", "The impossible transitions that it has seen."))
            .does(
                arguments -> {
                  board.requireFirmware(5, "An encoder");
                  Count count = board.read(GertbotFrames.count(id(arguments)));
                  return Map.of("count", count.ticks(), "errors", count.errors());
                }));
  }

  private Map<String, ?> status() throws IOException {
    int flags = board.read(GertbotFrames.poll(board.id(0)));
    BoardStatus status = board.health().readStatus();
    return Map.of(
        "halt", status.halted(),
        "haltSeen", (flags & 1) != 0,
        "attention", status.attention(),
        "errorsWaiting", (flags & 2) != 0,
        "endStops", status.endStops(),
        "bridgeErrors", status.bridgeErrors());
  }

  private Map<String, ?> motorStatus(int id) throws IOException {
    MotorStatus status = board.read(GertbotFrames.motorStatus(id));
    return Map.of(
        "state", spelling(status.move()),
        "stepsLeft", status.stepsLeft(),
        "missedSteps", board.read(GertbotFrames.missedSteps(id)));
  }

  private static Map<String, ?> describe(MotorSetUp setUp) {
    boolean stepper = (setUp.mode() & GertbotFrames.MODE_GRAY) != 0;
    return Map.of(
        "mode", mode(setUp.mode()),
        "endStopA", endStop(setUp.endStops()),
        "endStopB", endStop(setUp.endStops() >> 1),
        "onShort",
            ShortReaction.of(setUp.reaction()).map(ReadOperations::spelling).orElse("unknown"),
        "frequency", setUp.frequency() / (stepper ? 256.0 : 1),
        "duty", (double) setUp.duty() / GertbotFrames.FULL_SCALE,
        "rampUpSeconds", RAMP_SECONDS.get(setUp.ramps().up()),
        "rampDownSeconds", RAMP_SECONDS.get(setUp.ramps().down()),
        "rampHaltSeconds", RAMP_SECONDS.get(setUp.ramps().halt()));
  }

  private static String mode(int mode) {
    String holds = (mode & GertbotFrames.MODE_HOLDS) != 0 ? "-hold" : "";
    return switch (mode & ~GertbotFrames.MODE_HOLDS) {
      case GertbotFrames.MODE_OFF -> "off";
      case GertbotFrames.MODE_BRUSHED -> "brushed";
      case GertbotFrames.MODE_DCC -> "dcc";
      case GertbotFrames.MODE_SERVO -> "servo";
      case GertbotFrames.MODE_GRAY -> "gray" + holds;
      case GertbotFrames.MODE_PULSE -> "pulse" + holds;
      default -> "unknown";
    };
  }

  private static String endStop(int bits) {
    if ((bits & 1) == 0) {
      return "off";
    }
    return (bits & 4) == 0 ? "active-low" : "active-high";
  }

  private static String error(int code) {
    Fault fault = GertbotError.fault(code);
    return "%04X %s".formatted(code, fault.code());
  }

  private static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private int id(Arguments arguments) {
    return board.id(arguments.integer("channel"));
  }
}
