package dev.armature.driver.motormindc;

import dev.armature.driver.motormindc.MotorMindCFrames.Register;
import dev.armature.driver.motormindc.MotorMindCFrames.Registers;
import java.time.Duration;

/**
 * What the dead band and ramp registers should hold.
 *
 * <p>The board shows a power cycle only by their going back to their defaults. So they are never
 * both left there: the default step of 64 then becomes 65, and a ramp is as long as before.
 */
record Tuning(int deadBand, int rampStep) {
  /** The ramp's real period is 833 microseconds, on an oscillator that drifts. */
  private static final Duration UPDATE = Duration.ofMillis(1);

  /** Returns the step that is written to the board. */
  int writtenStep() {
    boolean defaults =
        deadBand == MotorMindCFrames.DEFAULT_DEAD_BAND
            && rampStep == MotorMindCFrames.DEFAULT_PWM_STEP;
    return defaults ? rampStep + 1 : rampStep;
  }

  boolean isIn(Registers registers) {
    return registers.get(Register.DEAD_BAND) == deadBand
        && registers.get(Register.PWM_STEP) == writtenStep();
  }

  /** Returns the time in which a ramp passes through the dead band, and a little more. */
  Duration deadBandCrossing() {
    return UPDATE.multipliedBy(2L * deadBand / rampStep + 2);
  }

  /** Returns the time from full power one way to full power the other, and a little more. */
  Duration longestRamp() {
    return UPDATE.multipliedBy(2L * MotorMindCFrames.FULL_DUTY / rampStep + 2);
  }
}
