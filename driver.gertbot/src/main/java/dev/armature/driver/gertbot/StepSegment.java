package dev.armature.driver.gertbot;

/**
 * One step command, and the readings that show how much of it the board carried out.
 *
 * <p>The board has no position. It tells the steps left while it moves, and keeps one number: the
 * steps that were left when a move was last cut short. A move that runs to its end need not touch
 * that number, so finding it unchanged means one of three things: the move arrived, it was cut
 * short with as many steps left as the time before, or it never began. The clock usually tells
 * which.
 */
final class StepSegment {
  /** Allows for the board's clock, and for the rounding of a rate. */
  private static final double TOLERANCE = 1.02;

  /** After so long without a read, the guardian may have stopped the board. */
  private static final long LONGEST_GAP_NANOS = 1_000_000_000;

  /**
   * How a segment ended.
   *
   * @param left the steps that were not taken: the best guess, if not sure
   * @param sure whether no other count fits the readings
   */
  record Verdict(int left, boolean sure) {}

  private final int direction;
  private final int size;
  private final int missedBefore;
  private final long startedAt;
  private double rate;
  private double fastest;
  private int left;
  private long seenAt;
  private boolean seen;
  private boolean suspect;
  private boolean pinned;

  /** Starts the record; {@code now} is no later than the command left. */
  StepSegment(int steps, double rate, int missedBefore, long now) {
    this.direction = Integer.signum(steps);
    this.size = Math.abs(steps);
    this.missedBefore = missedBefore;
    this.startedAt = now;
    this.rate = rate;
    this.fastest = rate;
    this.left = size;
    this.seenAt = now;
  }

  int direction() {
    return direction;
  }

  int size() {
    return size;
  }

  /** Returns the steps that were left at the last read. */
  int left() {
    return left;
  }

  boolean wasSeenMoving() {
    return seen;
  }

  double rate() {
    return rate;
  }

  void changeRate(double newRate) {
    rate = newRate;
    fastest = Math.max(fastest, newRate);
  }

  /** Returns whether the board can have this many steps left, if it got the command whole. */
  boolean allows(int stepsLeft, long now) {
    return stepsLeft <= size && size - stepsLeft <= mostSteps(now - startedAt);
  }

  /** Records that the board was still stepping when asked at this time. */
  void see(int stepsLeft, long askedAt) {
    left = stepsLeft;
    seenAt = askedAt;
    seen = true;
  }

  /** Records that something may have cut the segment short. */
  void suspect() {
    suspect = true;
  }

  /**
   * Records that the segment was seen running at the lowest rate, so that only a stop can have
   * ended it.
   */
  void pin() {
    pinned = true;
  }

  /** Undoes {@link #pin}, and returns whether the segment was pinned. */
  boolean unpin() {
    boolean was = pinned;
    pinned = false;
    return was;
  }

  /** Returns whether a stop before this time could leave it unknown how the segment ended. */
  boolean stopWouldBeUnclear(long time) {
    return couldRepeat() && left <= mostSteps(time - seenAt);
  }

  /**
   * Works out the steps not taken, once the board is at rest.
   *
   * @param missed the board's count of missed steps now
   * @param garbled whether a byte may have been lost or garbled since the command left
   */
  Verdict judge(int missed, boolean garbled, long now) {
    if (missed != missedBefore) {
      return allows(missed, now) ? new Verdict(missed, seen || !garbled) : new Verdict(left, false);
    }
    boolean interrupted = suspect || now - seenAt > LONGEST_GAP_NANOS;
    boolean tooEarly =
        size > mostSteps(now - startedAt) || (interrupted && left > mostSteps(now - seenAt));
    if (tooEarly || pinned) {
      return couldRepeat() ? new Verdict(missed, seen || interrupted) : new Verdict(left, false);
    }
    return new Verdict(0, (seen || !garbled) && !(interrupted && couldRepeat()));
  }

  /** Returns whether a stop since the last read could have left the missed steps unchanged. */
  boolean couldRepeat() {
    return missedBefore > 0 && missedBefore <= left;
  }

  /** Ramps only slow a stepper down, and its first step may come at once. */
  private double mostSteps(long nanos) {
    return nanos / 1e9 * fastest * TOLERANCE + 1;
  }
}
