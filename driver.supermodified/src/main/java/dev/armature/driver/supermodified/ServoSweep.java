package dev.armature.driver.supermodified;

import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.SettingsException;

/**
 * The servo's sweep, measured on the absolute encoder so that an angle is the same place after a
 * power cycle. A move between two positions stays inside the sweep.
 */
final class ServoSweep {
  private static final double TICKS_PER_DEGREE = PositionCounter.TURN / 360.0;

  /** How far past an end the shaft still counts as being at it: one degree. */
  private static final long OVERHANG = 91;

  private final PositionCounter counter;
  private final long start;
  private final long length;

  /** Where in the sweep the shaft was last seen, and how far it had turned in all by then. */
  private long lastAlong;

  private long lastTurned;

  ServoSweep(NodeServoConfig config, PositionCounter counter) {
    this.counter = counter;
    start = Math.round((config.minDegrees() + config.offsetDegrees()) * TICKS_PER_DEGREE);
    length = Math.round((config.maxDegrees() - config.minDegrees()) * TICKS_PER_DEGREE);
    if (length <= 0 || length > PositionCounter.TURN) {
      throw new SettingsException(
          "servo.maxDegrees", "It must be above servo.minDegrees, by 360 degrees at most.");
    }
  }

  /** Returns the signed ticks from the last reading to a position from 0 to 1. */
  long distance(double position) {
    return Math.round(position * length) - along();
  }

  Sample sample(boolean moving) {
    long along = along();
    boolean outside = along < -OVERHANG || along > length + OVERHANG;
    double position = Math.max(0, Math.min(1, (double) along / length));
    return Sample.moving(moving)
        .value(Quantity.POSITION, position, outside ? Quality.INEXACT : Quality.MEASURED)
        .flag("outsideSweep", outside);
  }

  /** Returns ticks from the sweep's start. In a full turn, past motion tells the ends apart. */
  private long along() {
    long expected = lastAlong + counter.turned() - lastTurned;
    long middle = length / 2 + (expected < length / 2 ? -OVERHANG : OVERHANG);
    lastAlong = middle + PositionCounter.nearest(counter.angle() - start - middle);
    lastTurned = counter.turned();
    return lastAlong;
  }
}
