package dev.armature.simulator.supermodified;

import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;

/** A shaft under a well-tuned control loop. In ticks and seconds, from where it was built. */
final class ControlledShaft {
  private static final double STEP = 0.001;
  private static final double SECONDS_TO_TOP_SPEED = 0.02;
  private static final double SECONDS_TO_COAST = 0.2;

  private enum Mode {
    OFF,
    HOLD,
    TRAVEL,
    RUN
  }

  private double topSpeed;
  private Mode mode = Mode.OFF;
  private double target;
  private double cruise;
  private double acceleration;
  private double position;
  private double velocity;
  private boolean jammed;
  private long time;

  ControlledShaft(double topSpeed, long now) {
    this.topSpeed = topSpeed;
    this.time = now;
    release();
  }

  void setTopSpeed(double speed) {
    topSpeed = speed;
  }

  void release() {
    mode = Mode.OFF;
    cruise = 0;
    acceleration = topSpeed / SECONDS_TO_COAST;
  }

  void hold() {
    travel((double) ticks(), Double.MAX_VALUE, Double.MAX_VALUE);
    mode = Mode.HOLD;
  }

  void travel(double to, double speedLimit, double accelerationLimit) {
    run(speedLimit, accelerationLimit);
    target = to;
    mode = Mode.TRAVEL;
  }

  void run(double speed, double accelerationLimit) {
    mode = Mode.RUN;
    cruise = Math.max(-topSpeed, Math.min(topSpeed, speed));
    acceleration = Math.min(accelerationLimit, topSpeed / SECONDS_TO_TOP_SPEED);
  }

  void setJammed(boolean on) {
    jammed = on;
    velocity = on ? 0 : velocity;
  }

  void push(double distance) {
    position += distance;
  }

  boolean isOn() {
    return mode != Mode.OFF;
  }

  boolean isDriven() {
    return mode == Mode.TRAVEL || (mode == Mode.RUN && cruise != 0);
  }

  long ticks() {
    return Math.round(position);
  }

  long speed() {
    return Math.round(velocity);
  }

  Shaft shaft() {
    Drive resting = isOn() ? Drive.HOLDING : Drive.RELEASED;
    return new Shaft(isDriven() ? Drive.DRIVEN : resting, position, velocity);
  }

  void advance(long now) {
    if (now - time <= 0) {
      return;
    }
    double left = jammed ? 0 : (now - time) / 1e9;
    time = now;
    if (mode == Mode.OFF || mode == Mode.RUN) {
      position += approach(cruise, left);
      return;
    }
    while (left > 0 && !arrive()) {
      double miss = Math.abs(target - position);
      double brake = acceleration * STEP;
      double stoppable = Math.sqrt(brake * brake + 2 * acceleration * miss) - brake;
      double wanted = Math.copySign(Math.min(cruise, stoppable), target - position);
      position += approach(wanted, Math.min(left, STEP));
      left -= STEP;
    }
  }

  /** Brings the velocity toward another for a while, and returns the distance covered. */
  private double approach(double wanted, double seconds) {
    double needed = wanted == velocity ? 0 : Math.abs(wanted - velocity) / acceleration;
    double ramp = Math.min(needed, seconds);
    double start = velocity;
    velocity =
        needed <= seconds ? wanted : start + Math.copySign(acceleration * ramp, wanted - start);
    return (start + velocity) / 2 * ramp + velocity * (seconds - ramp);
  }

  private boolean arrive() {
    if (Math.abs(target - position) > 0.4 || velocity * velocity > acceleration) {
      return false;
    }
    position = target;
    velocity = 0;
    hold();
    return true;
  }
}
