package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.settings.EndStop;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What brushed motors and steppers have in common: a bridge, end-stops, and a status to read. */
abstract sealed class MotorOutput extends BoardOutput permits BrushedOutput, StepperOutput {
  /** The switches at the ends of directions A and B, with their filters in milliseconds. */
  record EndStops(EndStop a, EndStop b, int filterA, int filterB) {
    boolean has(int direction) {
      return direction != 0 && (direction > 0 ? a : b) != EndStop.OFF;
    }

    int bits() {
      return (has(1) ? 1 : 0)
          | (has(-1) ? 2 : 0)
          | (a == EndStop.ACTIVE_HIGH ? 4 : 0)
          | (b == EndStop.ACTIVE_HIGH ? 8 : 0);
    }

    /** Returns the setting that switches the first of them on. */
    String key() {
      return has(1) ? "endStopA" : "endStopB";
    }
  }

  final String name;
  final EndStops endStops;
  private final ShortReaction reaction;

  /** Why the motion last commanded is over, if it is. */
  @Nullable MoveOutcome ending;

  MotorOutput(
      BoardLink board, int channel, String name, EndStops endStops, ShortReaction reaction) {
    super(board, channel);
    this.name = name;
    this.endStops = endStops;
    this.reaction = reaction;
  }

  @Override
  final ShortReaction reaction() {
    return reaction;
  }

  @Override
  int pins() {
    return (endStops.bits() & 3) << (2 * channel);
  }

  @Override
  final boolean matches(MotorSetUp found) {
    return super.matches(found) && found.endStops() == endStops.bits();
  }

  /** Returns the frames that set the end-stops and the reaction, on firmware that has them. */
  final byte[] protection(Firmware firmware) {
    if (endStops.bits() != 0) {
      firmware.require(4, name + "." + endStops.key(), "An end-stop");
    }
    return firmware.has(4)
        ? GertbotFrames.join(
            GertbotFrames.endStops(id, endStops.bits(), endStops.filterA(), endStops.filterB()),
            GertbotFrames.shortHotReaction(id, reaction.code()))
        : new byte[0];
  }

  /** Returns whether the end-stop in this direction was active at the last reading. */
  final boolean pressed(int direction) {
    return endStops.has(direction) && health.status().endStop(channel, direction);
  }

  /** Refuses motion towards an active end-stop, which the board would ignore without a word. */
  final void refuseIfPressed(int direction) throws IOException {
    if (endStops.has(direction) && health.readStatus().endStop(channel, direction)) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "End-stop %s of %s is active. Move the other way, or check the switch and its polarity."
              .formatted(direction > 0 ? "A" : "B", name));
    }
  }

  /** Reads the status, more than once unless it shows the expected direction. */
  final MotorStatus status(int expected) throws IOException {
    return board.readUntilSame(GertbotFrames.motorStatus(id), MotorStatus::direction, expected);
  }

  /** Ends motion that nobody asked for, as when noise has made a direct command. */
  final void stopStray(StopMode mode) throws IOException {
    String message =
        name + " moved in a way that was not commanded, and was stopped. Check the serial wiring.";
    health.raise(channel, Fault.warning("stray-motion", message));
    board.context().notice(message);
    stop(mode);
    ending = MoveOutcome.FAULT;
  }

  /** Ends motion for which the board gives no reason. */
  final void endUnexplained() {
    ending = MoveOutcome.FAULT;
    health.raise(
        channel,
        Fault.warning(
            "stopped-early",
            name
                + " stopped, and the board does not say why. Check the end-stop and serial wiring for noise."));
  }

  final Sample describe(Sample sample) {
    if (endStops.has(1)) {
      sample.flag("endStopA", pressed(1));
    }
    if (endStops.has(-1)) {
      sample.flag("endStopB", pressed(-1));
    }
    if (ending != null) {
      sample.ended(ending);
    }
    return health.describe(sample, this);
  }
}
