package dev.armature.driver.supermodified;

import java.time.Duration;

/**
 * One move to a position, in the node's own count. The node does not say when a move is over, and
 * has one rate for all, kept in its EEPROM. A slower move is paced: the host advances its set-point
 * in small steps.
 */
final class PositionMove {
  static final Duration PACE = Duration.ofMillis(40);

  private static final long SETTLING = Duration.ofMillis(100).toNanos();
  private static final long LONGEST_STANDSTILL = Duration.ofSeconds(3).toNanos();

  enum Progress {
    UNDER_WAY,
    ARRIVED,
    STUCK
  }

  private final long target;
  private final int tolerance;

  /** The way in which the set-point is advanced; 0 if the node was given the target at once. */
  private final int pacedDirection;

  /** The ticks by which the set-point is still short of the target. */
  private double ahead;

  private long pacedAt;
  private long leastMiss = Long.MAX_VALUE;
  private long mark;
  private long advancedAt;

  PositionMove(long from, long target, boolean paced, int tolerance, long now) {
    this.target = target;
    this.tolerance = tolerance;
    this.ahead = paced ? (double) (target - from) : 0;
    this.pacedDirection = (int) Math.signum(ahead);
    this.mark = from;
    this.pacedAt = now;
    this.advancedAt = now;
  }

  /**
   * Continues from the set-point of a paced move that went the same way, so that a stream of
   * commands does not slow the shaft.
   *
   * @return false if that is not possible
   */
  boolean continueFrom(PositionMove old, double rate, long now) {
    long left = target - old.setPoint();
    if (pacedDirection == 0 || old.pacedDirection != pacedDirection || left * pacedDirection < 0) {
      return false;
    }
    ahead = (double) (target - old.target) + old.ahead;
    pacedAt = old.isPaced() ? old.pacedAt : now;
    pace(rate, now);
    return true;
  }

  long setPoint() {
    return target - (long) ahead;
  }

  boolean isPaced() {
    return ahead != 0;
  }

  /** Advances the set-point. Time lost to a busy bus is not made up, as that would be too fast. */
  void pace(double rate, long now) {
    double step = rate * Math.min(now - pacedAt, 4 * PACE.toNanos()) / 1e9;
    ahead = Math.abs(ahead) <= step ? 0 : ahead - Math.copySign(step, ahead);
    pacedAt = now;
    advancedAt = now;
  }

  Progress check(long count, long velocity, long now) {
    long miss = Math.abs(target - count);
    if (miss < leastMiss || Math.abs(count - mark) > Math.max(tolerance, 8)) {
      leastMiss = Math.min(miss, leastMiss);
      mark = count;
      advancedAt = now;
    }
    if (isPaced()) {
      return Progress.UNDER_WAY;
    }
    if ((miss == 0 && velocity == 0) || (miss <= tolerance && now - advancedAt > SETTLING)) {
      return Progress.ARRIVED;
    }
    return now - advancedAt > LONGEST_STANDSTILL ? Progress.STUCK : Progress.UNDER_WAY;
  }
}
