package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Channel.Limits;

/** The limits of the motor and the servo channel together, as distances from the last reading. */
final class NodeLimits {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final PositionCounter counter;
  private final ServoSweep sweep;
  private final double topRate;
  private Limits motor = new Limits(-NONE, NONE, NONE);
  private Limits servo = new Limits(0, 1, NONE);

  NodeLimits(PositionCounter counter, ServoSweep sweep, double topRate) {
    this.topRate = topRate;
    this.counter = counter;
    this.sweep = sweep;
  }

  void setMotor(Limits limits) {
    motor = limits;
  }

  void setServo(Limits limits) {
    servo = limits;
  }

  double rate() {
    return motor.rate();
  }

  boolean hasRate() {
    return motor.rate() < topRate;
  }

  /** The sweep is a limit only once a setting narrows it. Otherwise the motor turns freely. */
  private boolean servoHasTravel() {
    return servo.min() > 0 || servo.max() < 1;
  }

  private boolean motorHasTravel() {
    return Double.isFinite(motor.min()) || Double.isFinite(motor.max());
  }

  boolean hasEnd(int direction) {
    return servoHasTravel() || Double.isFinite(direction > 0 ? motor.max() : motor.min());
  }

  /** Returns the signed distance to the nearer end in a direction that has one, or refuses. */
  long toEnd(int direction) {
    double room = Math.min(direction * toMotorEnd(direction), direction * toServoEnd(direction));
    if (room <= 0) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "The shaft is at the end of its travel. Move it the other way.");
    }
    return direction * (long) room;
  }

  /** Returns the distance of a move, or refuses one that would end outside either travel. */
  long check(long distance) {
    refuseOutside(distance, toMotorEnd(-1), toMotorEnd(1), SuperModifiedDriver.MOTOR);
    refuseOutside(distance, toServoEnd(-1), toServoEnd(1), SuperModifiedDriver.SERVO);
    return distance;
  }

  private double toMotorEnd(int direction) {
    if (motorHasTravel() && counter.odometer().inDoubt()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "The motor's position is in doubt, so its travel cannot be kept. Reset the position first.");
    }
    return (direction > 0 ? motor.max() : motor.min()) - (double) counter.odometer().position();
  }

  private double toServoEnd(int direction) {
    return servoHasTravel()
        ? (double) sweep.distance(direction > 0 ? servo.max() : servo.min())
        : direction * NONE;
  }

  private static void refuseOutside(long distance, double least, double most, String channel) {
    if ((double) distance < least || (double) distance > most) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          "That would turn the shaft past %1$s.minPosition or %1$s.maxPosition. Choose a target between them."
              .formatted(channel));
    }
  }
}
