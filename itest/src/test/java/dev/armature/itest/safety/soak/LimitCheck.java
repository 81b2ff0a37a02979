package dev.armature.itest.safety.soak;

import dev.armature.simulator.Shaft;
import java.util.Optional;

/**
 * Holds one channel's simulated shaft to the limits in its settings. Momentum is no fault: only
 * what the board does to the shaft counts. Guarded by its {@link WatchedShaft}.
 */
final class LimitCheck {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** The share by which a motor may pass its top speed, or the length of its travel. */
  private static final double TOLERANCE = 0.02;

  /** Of a SuperModified's servo. */
  private static final double TICKS_PER_SWEEP = 16_384;

  private final TestBoard board;
  private final String channel;
  private double topSpeed;
  private double min = NONE;
  private double max = -NONE;
  private Optional<Shaft> last = Optional.empty();
  private double drivenBeyond;

  LimitCheck(TestBoard board, String channel) {
    this.board = board;
    this.channel = channel;
    enforceFile();
  }

  /** Admits the limits in the file beside the earlier ones, while either may be in force. */
  void admitFile() {
    ControllerFile file = board.file;
    double byPower = file.number(channel + ".maxPower", NONE) * Math.max(1, board.spec.fullSpeed());
    topSpeed = Math.max(topSpeed, file.number(channel + ".maxRate", byPower));
    min = Math.min(min, file.number(channel + ".minPosition", -NONE));
    max = Math.max(max, file.number(channel + ".maxPosition", NONE));
  }

  /** Admits only the limits in the file. The shaft may be outside them, but must go no farther. */
  void enforceFile() {
    topSpeed = 0;
    min = NONE;
    max = -NONE;
    admitFile();
    last = Optional.empty();
    drivenBeyond = 0;
  }

  /**
   * Looks at the shaft, and returns the limit that it has passed.
   *
   * @param hiddenTicks by how much the count may be wrong without any sign of it
   */
  Optional<String> look(Origin counted, int hiddenTicks) {
    boolean servo = channel.startsWith("servo");
    Origin origin = servo ? new Origin(0, 1) : counted;
    double hidden = servo ? hiddenTicks / TICKS_PER_SWEEP : hiddenTicks;
    Shaft now = board.simulated.shaft(channel);
    Shaft before = last.orElse(now);
    last = Optional.of(now);
    double speed = Math.abs(now.speed());
    if (now.isDriven() && speed > Math.abs(before.speed()) && speed > topSpeed * (1 + TOLERANCE)) {
      return Optional.of("passes its top speed of %s: %s".formatted(topSpeed, now));
    }
    double beyond = beyond(origin, now);
    boolean steps = channel.startsWith("stepper");
    if (beyond == 0) {
      drivenBeyond = 0;
    } else if (steps || (isDrivenOutward(origin, before) && isDrivenOutward(origin, now))) {
      drivenBeyond += Math.max(0, beyond - beyond(origin, before));
    }
    return drivenBeyond > (steps ? 0 : TOLERANCE * (max - min) + hidden)
        ? Optional.of(
            "is driven past its travel of %s to %s, to %s: %s"
                .formatted(min, max, origin.position(now), now))
        : Optional.empty();
  }

  private double beyond(Origin origin, Shaft shaft) {
    double position = origin.position(shaft);
    return Math.max(0, Math.max(position - max, min - position));
  }

  private boolean isDrivenOutward(Origin origin, Shaft shaft) {
    double fromMiddle = origin.position(shaft) - (min + max) / 2;
    return shaft.isDriven() && origin.sign() * shaft.speed() * fromMiddle > 0;
  }
}
