package dev.armature.runtime.concurrent;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** How other threads wake the watchdog before its next tick. Use it under the lock. */
public final class WatchdogSignal {
  /** The watchdog's period, in nanoseconds. */
  public static final long TICK = TimeUnit.MILLISECONDS.toNanos(100);

  private final SafetyLock lock;
  private final Condition condition;
  private boolean woken;
  private boolean plansChanged;

  WatchdogSignal(SafetyLock lock) {
    this.lock = lock;
    this.condition = lock.newCondition();
  }

  /** Notes that the guardian's plans are out of date; {@code urgent} unless only their order is. */
  public void plansChanged(boolean urgent) {
    plansChanged = true;
    if (urgent) {
      wake();
    }
  }

  /** Returns whether the plans have changed since the last call. */
  public boolean takePlansChanged() {
    boolean changed = plansChanged;
    plansChanged = false;
    return changed;
  }

  /** Notes a new lease, which may lapse before the next tick. */
  public void leased(Duration duration) {
    if (duration.toNanos() < TICK) {
      wake();
    }
  }

  public void wake() {
    woken = true;
    condition.signal();
  }

  /** Sleeps, unless there has been a signal since the last sleep. */
  public void sleep(long nanos) {
    if (!woken) {
      lock.await(condition, nanos);
    }
    woken = false;
  }
}
