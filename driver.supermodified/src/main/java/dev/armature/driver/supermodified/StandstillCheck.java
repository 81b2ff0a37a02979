package dev.armature.driver.supermodified;

import java.time.Duration;

/**
 * Watches a shaft that is told to turn. A node that loses power just after its start comes back
 * with the count that it had, and the only sign is that nothing turns.
 */
final class StandstillCheck {
  private static final long LONGEST_STANDSTILL = Duration.ofSeconds(3).toNanos();

  /** More than the encoder's jitter. */
  private static final long PROGRESS_TICKS = 32;

  private long mark;
  private long markedAt;

  StandstillCheck(long count, long now) {
    mark = count;
    markedAt = now;
  }

  /** Returns whether the shaft has stood still for far longer than its speed explains. */
  boolean isDead(long count, long speed, long now) {
    if (speed == 0 || Math.abs(count - mark) > PROGRESS_TICKS) {
      mark = count;
      markedAt = now;
    }
    long still = now - markedAt;
    return still > LONGEST_STANDSTILL && Math.abs(speed) * (still / 1e9) > 10 * PROGRESS_TICKS;
  }
}
