package dev.armature.simulator.motormindc;

import dev.armature.simulator.DcMotor;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import java.time.Duration;

/** One PWM register with its ramp, its over-current cut-off, and the motor that it drives. */
final class MotorMindCOutput {
  /** The three writable registers, which both outputs obey. */
  record Controls(int deadBand, int step, int brakeMode) {
    static final Controls DEFAULT = new Controls(0x01, 0x40, 0x00);
  }

  private static final long UPDATE_NANOS = 833_000;
  private static final double TOP_RPM = 300;

  /** Small enough that a reversal from full speed, which draws nearly double, does not trip. */
  private static final double STALL_AMPS_PER_BRIDGE = 1.1;

  private final DcMotor motor;
  private final int bridges;
  private Controls controls = Controls.DEFAULT;
  private int command;
  private int pwm;
  private long nextUpdate;
  private boolean shorted;
  private boolean fault;
  private boolean showsFault = true;

  MotorMindCOutput(int bridges, long now) {
    this.bridges = bridges;
    this.motor = new DcMotor(TOP_RPM, STALL_AMPS_PER_BRIDGE * bridges, Duration.ofMillis(50), now);
    this.nextUpdate = now;
    apply(now);
  }

  /** Plays the updates that are due. Must come before anything else at a new time. */
  void advance(long now) {
    while (pwm != command && now - nextUpdate >= 0) {
      pwm += Math.max(-controls.step(), Math.min(controls.step(), command - pwm));
      apply(nextUpdate);
      nextUpdate += UPDATE_NANOS;
    }
    if (now - nextUpdate >= 0) {
      nextUpdate = now + UPDATE_NANOS - (now - nextUpdate) % UPDATE_NANOS;
    }
  }

  /** Takes a duty, and clears the fault flag: so a careless host can restart a tripped motor. */
  void command(int duty) {
    command = duty;
    fault = false;
  }

  void setControls(Controls changed, long now) {
    controls = changed;
    apply(now);
  }

  void setShorted(boolean on, long now) {
    shorted = on;
    apply(now);
  }

  void setShowsFault(boolean on) {
    showsFault = on;
  }

  void setLoad(double share, long now) {
    motor.setLoad(share, now);
  }

  /** Forgets everything, and makes no update before the given time. */
  void restart(long now, long enabledAt) {
    command(0);
    pwm = 0;
    nextUpdate = enabledAt;
    setControls(Controls.DEFAULT, now);
  }

  int pwm() {
    return pwm;
  }

  /** Returns its direction, "matches" and fault flags, where the status has those of motor 1. */
  int status() {
    return (pwm > 0 ? 0x01 : 0) | (pwm == command ? 0x04 : 0) | (fault && showsFault ? 0x10 : 0);
  }

  /** Returns the current through each of its bridges, in steps of 89 mA. */
  int ampCounts(long now) {
    return (int) Math.round(motor.amps(now) / bridges / 0.089);
  }

  Shaft shaft(long now) {
    Shaft shaft = motor.shaft(now);
    Drive drive = Math.abs(command) > controls.deadBand() ? Drive.DRIVEN : Drive.HOLDING;
    if (drive == Drive.HOLDING && controls.brakeMode() != 0) {
      drive = Drive.RELEASED;
    }
    return new Shaft(drive, shaft.position(), shaft.speed());
  }

  private void apply(long at) {
    if (shorted && Math.abs(pwm) > controls.deadBand()) {
      command = 0;
      pwm = 0;
      fault = true;
    }
    if (Math.abs(pwm) > controls.deadBand()) {
      motor.drive(pwm / 1023.0, at);
    } else if (controls.brakeMode() == 0) {
      motor.drive(0, at);
    } else {
      motor.release(at);
    }
  }
}
