package dev.armature.runtime.device;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** When a board is next polled, or next tried while it is not online, and how it has fared. */
public final class PollSchedule {
  private static final long FIRST_RETRY = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long SLOWEST_RETRY = TimeUnit.SECONDS.toNanos(2);
  private static final long SLOWEST_RETRY_OF_A_STOP = TimeUnit.MILLISECONDS.toNanos(400);

  /** Dead nodes together get one part in twelve of a shared bus. */
  public static final long REST_PER_COST = 11;

  /** A board that may be running is tried every two seconds at least, whatever that costs. */
  public static final long MOST_COST_OF_A_STOP = SLOWEST_RETRY / REST_PER_COST;

  private final long period;
  private long due = System.nanoTime();
  private long retry = FIRST_RETRY;
  private int failedTasks;
  private boolean overtaken;

  PollSchedule(Duration period) {
    this.period = period.toNanos();
  }

  public long due() {
    return due;
  }

  public void now() {
    long now = System.nanoTime();
    due = due - now < 0 ? due : now;
  }

  /** Notes that a poll or a connect begins. */
  public void begins() {
    due = System.nanoTime() + period;
  }

  /** Notes whether the last poll gave way to a stop. The next then does not, or it could starve. */
  public void setOvertaken(boolean gaveWay) {
    overtaken = gaveWay;
    if (gaveWay) {
      now();
    }
  }

  public boolean wasOvertaken() {
    return overtaken;
  }

  public int failedTasks() {
    return failedTasks;
  }

  public void failed() {
    failedTasks++;
  }

  public void answered() {
    failedTasks = 0;
  }

  public void connected() {
    retry = FIRST_RETRY;
  }

  /** Delays the next repeat of a failed driver's raw stop frames. */
  public void rest(long cost) {
    due = System.nanoTime() + Math.max(SLOWEST_RETRY, REST_PER_COST * cost);
  }

  /**
   * Backs off after a failed connect.
   *
   * @param cost the bus time that one attempt at every dead node takes from the living ones
   */
  public void backOff(long cost, boolean stopOwed) {
    long wait = Math.min(retry, stopOwed ? SLOWEST_RETRY_OF_A_STOP : SLOWEST_RETRY);
    retry = Math.min(2 * retry, SLOWEST_RETRY);
    due = System.nanoTime() + Math.max(wait, REST_PER_COST * cost);
  }
}
