package dev.armature.simulator.gertbot;

import dev.armature.simulator.DcMotor;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.time.Duration;

/**
 * A geared motor with an encoder, and the firmware's ramps, go-to and limits. While the bridge is
 * on, time passes in the firmware's steps of one millisecond.
 */
final class BrushedDrive {
  private static final long TICK_NANOS = 1_000_000;
  private static final int TICKS_PER_REVOLUTION = 360;
  private static final int[] RAMP_MILLIS = {
    0, 100, 250, 500, 750, 1000, 1250, 1500, 1750, 2000, 2250, 2500, 3000, 4000, 5000, 7000
  };

  /** The settings of command 26. */
  private record Limits(int flags, int max, int min, int slowDistance, int slowDuty) {}

  private final EndStopSwitches endStops;
  private final DcMotor motor;
  private long time;
  private int hertz;
  private int duty;
  private int upAndDown;
  private int halt;

  /** The direction that is wanted, and the signed duty that the ramps have got to. */
  private int direction;

  private double output;
  private int fallCode;

  private boolean counting;
  private boolean reversed;
  private long countOffset;
  private int errors;
  private boolean goingTo;
  private int target;
  private Limits limits = new Limits(0, 0, 0, 0, 0);

  BrushedDrive(EndStopSwitches endStops, long now) {
    this.endStops = endStops;
    // Some 950 ticks a second at full power, just within what the board can count.
    this.motor = new DcMotor(166, 2, Duration.ofMillis(10), now);
    this.time = now;
  }

  void advance(long now) {
    while (isOn() && now - time >= TICK_NANOS) {
      time += TICK_NANOS;
      supervise();
      ramp(1);
    }
    if (!isOn()) {
      time = now;
    }
  }

  /** What a mode command does. The duty is 100% after it. */
  void reset() {
    cut();
    hertz = 0;
    duty = 1000;
  }

  void forgetAll() {
    reset();
    upAndDown = 0;
    halt = 0;
    counting = false;
    errors = 0;
    limits = new Limits(0, 0, 0, 0, 0);
  }

  void setHertz(int value) {
    hertz = value;
  }

  void setDuty(int value) {
    duty = value;
    output = Math.max(-duty, Math.min(duty, output));
    ramp(0);
  }

  void setRamps(int downAndUp, int haltCode) {
    upAndDown = downAndUp;
    halt = haltCode & 0x0F;
  }

  void run(int newDirection) {
    if (newDirection != 0
        && (endStops.isActive(EndStopSwitches.side(newDirection), position())
            || atLimit(newDirection))) {
      return;
    }
    goingTo = false;
    direction = newDirection;
    fallCode = upAndDown >> 4;
    ramp(0);
  }

  void goTo(int count, int newDuty) {
    if (!counting) {
      return;
    }
    setDuty(newDuty);
    run(Integer.compare(count, count()));
    target = count;
    goingTo = direction != 0;
  }

  /** Stops along the halt ramp. */
  void halt() {
    direction = 0;
    fallCode = halt;
    ramp(0);
  }

  /** Removes the power at once. */
  void cut() {
    direction = 0;
    fallCode = 0;
    ramp(0);
  }

  void setEncoder(Request request) {
    counting = (request.u8(1) & 0x10) != 0;
    reversed = (request.u8(1) & 0x01) != 0;
    countOffset = request.s24(2) - rawTicks();
  }

  void setLimits(Request request) {
    limits =
        new Limits(request.u8(1), request.s24(2), request.s24(5), request.u16(8), request.u16(10));
  }

  /** Moves the counter on as if the shaft had turned so far. */
  void addTicks(long ticks) {
    countOffset += ticks;
  }

  void addError() {
    errors = Math.min(0xFFFF, errors + 1);
  }

  int count() {
    return counting ? Math.floorMod(countOffset + rawTicks() + (1 << 23), 1 << 24) - (1 << 23) : 0;
  }

  int errors() {
    return errors;
  }

  boolean isCounting() {
    return counting;
  }

  int hertz() {
    return hertz;
  }

  int duty() {
    return duty;
  }

  int[] ramps() {
    return new int[] {upAndDown, halt};
  }

  /** Returns the way in which the bridge drives, which during a ramp may not be the one wanted. */
  int direction() {
    return output != 0 ? (int) Math.signum(output) : direction;
  }

  /** Returns the shaft, in ticks. */
  Shaft shaft() {
    Shaft shaft = motor.shaft(time).scaled(TICKS_PER_REVOLUTION);
    Drive ending = output != 0 ? Drive.HOLDING : Drive.RELEASED;
    return new Shaft(
        direction != 0 && duty > 0 ? Drive.DRIVEN : ending, shaft.position(), shaft.speed());
  }

  private boolean isOn() {
    return direction != 0 || output != 0;
  }

  private double position() {
    return shaft().position();
  }

  private long rawTicks() {
    long ticks = (long) Math.floor(position());
    return reversed ? -ticks : ticks;
  }

  private void supervise() {
    boolean a = endStops.filter(0, position());
    boolean b = endStops.filter(1, position());
    if (direction > 0 ? a : direction < 0 && b) {
      halt();
    } else if (direction != 0 && distanceToEnd(direction) <= 0) {
      cut();
    }
  }

  private boolean atLimit(int way) {
    return distanceToLimit(way) <= 0;
  }

  private long distanceToLimit(int way) {
    if (!counting || (limits.flags() & (way > 0 ? 0x04 : 0x08)) == 0) {
      return Long.MAX_VALUE;
    }
    return way > 0 ? limits.max() - count() : count() - limits.min();
  }

  private long distanceToEnd(int way) {
    return Math.min(
        distanceToLimit(way), goingTo ? (long) (target - count()) * way : Long.MAX_VALUE);
  }

  /** Moves the output towards what is wanted, as far as the ramps allow in so many milliseconds. */
  private void ramp(int millis) {
    if (output * direction <= 0) {
      output -= Math.signum(output) * Math.min(Math.abs(output), slope(fallCode, millis));
    }
    if (direction != 0 && output * direction >= 0) {
      boolean slow =
          (limits.flags() & 0x02) != 0 && distanceToEnd(direction) <= limits.slowDistance();
      int wanted = slow ? Math.min(duty, limits.slowDuty()) : duty;
      output = direction * Math.min(wanted, Math.abs(output) + slope(upAndDown & 0x0F, millis));
    }
    // With both outputs low the gears bring the shaft to rest.
    motor.drive(output / 1000, time);
  }

  private static double slope(int code, int millis) {
    return code == 0 ? 1000 : 1000.0 * millis / RAMP_MILLIS[code];
  }
}
