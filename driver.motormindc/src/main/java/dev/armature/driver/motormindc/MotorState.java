package dev.armature.driver.motormindc;

import dev.armature.api.Fault;
import dev.armature.api.Quantity;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.Sample;
import dev.armature.driver.motormindc.MotorMindCFrames.Register;
import dev.armature.driver.motormindc.MotorMindCFrames.Registers;
import java.util.List;

/** What one motor was last told, and whether the board has cut it off since. */
final class MotorState {
  private static final Fault OVER_CURRENT =
      Fault.blocking(
          "over-current",
          "The board cut the motor off for drawing more than 2.3 A through a bridge. Free the"
              + " shaft, look for a short circuit or lower rampStep, then clear the fault.");

  private final String channel;
  private final List<Integer> bridges;
  private int duty;
  private long settledAt;
  private boolean flagged;
  private boolean tripped;

  /** The first of its bridges is the one whose duty it has. */
  MotorState(String channel, List<Integer> bridges) {
    this.channel = channel;
    this.bridges = bridges;
  }

  String channel() {
    return channel;
  }

  int duty() {
    return duty;
  }

  /** Returns whether it has been cut off, and no sample has said so yet. */
  boolean isTripped() {
    return tripped;
  }

  /** Notes a new duty, which the board's output will have reached by the given time. */
  void told(int newDuty, long reachedAt) {
    duty = newDuty;
    settledAt = reachedAt;
  }

  /**
   * Compares the board with what it was told. The manual does not say for how long the over-current
   * flag stays set, so this works whether it stays set or not.
   *
   * @param askedAt when the registers were asked for
   */
  void observe(Registers registers, long askedAt) throws BoardResetException {
    boolean flag = bridges.stream().anyMatch(registers::overCurrent);
    boolean settled = askedAt - settledAt > 0;
    int output = output(registers);
    boolean shouldRun = Math.abs(duty) > registers.get(Register.DEAD_BAND);
    if ((flag && (shouldRun || !flagged)) || (settled && readsAsOff(registers))) {
      tripped = true;
      duty = 0;
    } else if (settled && duty == 0 && output != 0) {
      throw new BoardResetException(channel + " runs although it was stopped");
    }
    flagged = flag;
  }

  /** Returns whether it should run, and the board reports a duty of 0. */
  boolean readsAsOff(Registers registers) {
    return Math.abs(duty) > registers.get(Register.DEAD_BAND) && output(registers) == 0;
  }

  /** Returns what the registers say of this motor, with a trip if there has been one. */
  Sample sample(Registers registers) {
    int output = output(registers);
    Sample sample =
        Sample.moving(duty != 0 || output != 0)
            .measured(Quantity.POWER, (double) output / MotorMindCFrames.FULL_DUTY)
            .measured(Quantity.AMPS, bridges.stream().mapToDouble(registers::amps).sum());
    if (tripped) {
      tripped = false;
      sample.fault(OVER_CURRENT);
    }
    return sample;
  }

  private int output(Registers registers) {
    return registers.duty(bridges.get(0));
  }
}
