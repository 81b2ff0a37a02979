package dev.armature.driver.supermodified;

import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Odometer;
import java.io.IOException;

/**
 * Follows a node's position count, and keeps the odometer continuous when that count restarts.
 *
 * <p>Start and Reset Position restart it, and so does a power cycle, of which a node gives no other
 * sign. A restart is detected by comparing the count with the absolute encoder's angle: both change
 * by the same amount from a stored pair of values, the anchor.
 */
final class PositionCounter {
  static final int TURN = 32_768;

  /** Ticks by which the count and the angle may disagree. */
  private static final int NOISE = 64;

  /** Ticks per second below which the count and the angle, read in turn, can be compared. */
  private static final int CREEP = 200;

  // All that must survive a driver swap is kept in memory, and nowhere else.
  private static final String COUNT = "count";
  private static final String ANCHOR_COUNT = "anchor.count";
  private static final String ANCHOR_ANGLE = "anchor.angle";

  /** How many ticks may have passed unseen while the count restarted on a turning shaft. */
  private static final String UNSEEN = "unseen";

  /** Present from sending a command that zeroes the count until it is known whether it did. */
  private static final String ZEROING = "zeroing";

  private final ControllerContext context;
  private final NodeLink node;
  private final Memory memory;
  private final Odometer odometer;
  private final boolean absolute;

  private long turned;
  private long velocity;
  private long readAt;
  private double fastest;
  private boolean still;
  private boolean suspect = true;

  PositionCounter(ControllerContext context, NodeLink node, boolean absolute) {
    this.context = context;
    this.node = node;
    this.memory = context.memory();
    this.odometer = memory.odometer(SuperModifiedDriver.ENCODER);
    this.absolute = absolute;
    this.readAt = context.nanoTime();
  }

  Odometer odometer() {
    return odometer;
  }

  /** Returns the node's own count at the last reading. */
  long count() {
    return stored(COUNT);
  }

  /** Returns the signed ticks that this object has seen the shaft turn. Nothing resets it. */
  long turned() {
    return turned;
  }

  long velocity() {
    return velocity;
  }

  boolean isResting() {
    return Math.abs(velocity) < CREEP;
  }

  /** Returns what the absolute encoder showed at the last reading, give or take whole turns. */
  long angle() {
    return angleAt(count());
  }

  /** Notes that the shaft may turn this fast, so that the distance is not taken for a jump. */
  void expect(double speed) {
    fastest = Math.max(fastest, Math.abs(speed));
  }

  /** Has the count checked against the absolute encoder as soon as the shaft rests. */
  void suspect() {
    suspect = true;
  }

  /** Notes that the count may have been zeroed on purpose; the next reading will tell. */
  void mayBeZeroed() {
    memory.put(ZEROING, 1);
  }

  /**
   * Reads the count, and advances the odometer.
   *
   * @return false if the count had restarted unasked
   */
  boolean read(boolean driven) throws IOException {
    long now = context.nanoTime();
    long count = node.get(NodeCommand.GET_POSITION);
    if (memory.get(COUNT).isEmpty()) {
      begin(count);
    }
    boolean idle = !driven && !suspect && velocity == 0 && count == count();
    long speed = idle ? 0 : node.get(NodeCommand.GET_VELOCITY);
    if (memory.get(ZEROING).isPresent() && Math.abs(count) < Math.abs(count - count())) {
      zeroed();
    }
    memory.remove(ZEROING);

    expect((double) Math.max(Math.abs(speed), Math.abs(velocity)));
    double reach = NOISE + 1.5 * fastest * (context.nanoTime() - readAt) / 1e9;
    velocity = speed;
    boolean jumped = Math.abs(count) <= reach && Math.abs(count - count()) > reach + TURN / 8.0;
    still = speed == 0 && count == count();
    suspect |= driven || Math.abs(count - count()) > NOISE;
    boolean due = jumped || (isResting() && (suspect || stored(UNSEEN) > 0));
    boolean intact = !due || compare(count, jumped);
    odometer.advance(count - count());
    turned += count - count();
    memory.put(COUNT, count);
    readAt = now;
    fastest = driven ? fastest : 0;
    return intact;
  }

  /** Sends a command that zeroes the count, which must have just been read. */
  void zeroWith(NodeCommand command) throws IOException {
    mayBeZeroed();
    node.call(command);
    zeroed();
    if (stored(UNSEEN) == 0) {
      anchor(0, node.get(NodeCommand.GET_ABSOLUTE_POSITION));
    }
  }

  private void begin(long count) throws IOException {
    long angle = node.get(NodeCommand.GET_ABSOLUTE_POSITION);
    anchor(count, angle);
    memory.put(COUNT, count);
    if (absolute) {
      odometer.set(angle);
    } else {
      odometer.advance(count);
    }
  }

  private void zeroed() {
    memory.put(ANCHOR_COUNT, stored(ANCHOR_COUNT) - count());
    memory.put(COUNT, 0);
    memory.remove(ZEROING);
    if (!still) {
      allowForUnseenTurn();
    }
  }

  /** Allows for how far the shaft may have turned since it was last read. */
  private void allowForUnseenTurn() {
    double seconds = (context.nanoTime() - readAt) / 1e9;
    double gatheringSpeed = TURN * Math.min(2 * seconds, 1.0 / 16);
    double ticks = 2 * seconds * Math.abs(velocity) + gatheringSpeed;
    memory.put(UNSEEN, stored(UNSEEN) + 1 + (long) ticks);
  }

  /** Compares the count with the absolute encoder, and returns whether they are still in step. */
  private boolean compare(long count, boolean jumped) throws IOException {
    long angle = node.get(NodeCommand.GET_ABSOLUTE_POSITION);
    // A shaft that reads as resting may only be turning round or setting off. Then try later.
    if (!jumped && node.get(NodeCommand.GET_POSITION) != count) {
      return true;
    }
    long unseen = stored(UNSEEN);
    long slip = nearest(angle - angleAt(count));
    // If the count has changed and the angle has not, the node has no absolute encoder.
    boolean hasAngle = angle != stored(ANCHOR_ANGLE) || (unseen == 0 && Math.abs(count) <= NOISE);
    boolean intact = !jumped && (!hasAngle || Math.abs(slip) <= NOISE + unseen);
    suspect = false;
    memory.remove(UNSEEN);
    if (!intact) {
      restarted(count, angle);
    } else if (unseen > 0) {
      odometer.advance(hasAngle ? slip : 0);
      anchor(count, angle);
      if (unseen >= TURN / 2) {
        odometer.doubt();
      }
    }
    return intact;
  }

  private void restarted(long count, long angle) {
    if (absolute) {
      odometer.set(angle);
    } else {
      odometer.advance(nearest(angle - angle()));
      odometer.doubt();
    }
    anchor(count, angle);
    memory.put(COUNT, count);
    if (!isResting()) {
      allowForUnseenTurn();
    }
  }

  private void anchor(long count, long angle) {
    memory.put(ANCHOR_COUNT, count);
    memory.put(ANCHOR_ANGLE, angle);
  }

  private long angleAt(long count) {
    return stored(ANCHOR_ANGLE) + count - stored(ANCHOR_COUNT);
  }

  private long stored(String key) {
    return memory.get(key).orElse(0);
  }

  /** Returns the shortest signed distance that differs from this one by whole turns. */
  static long nearest(long ticks) {
    return Math.floorMod(ticks + TURN / 2, (long) TURN) - TURN / 2;
  }
}
