package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.MAX_24;

import dev.armature.api.Fault;

/**
 * What a stepper has still to do, which the board gets one {@link StepSegment} at a time.
 *
 * @param steps signed, and not yet given to the board
 */
record StepPlan(Goal goal, long steps, double rate) {
  /** While it backs off an end-stop, the switch is read after this many steps. */
  private static final int BACK_OFF_STEPS = 50;

  enum Goal {
    MOVE,
    RUN,
    LEAVE_SWITCH,
    SEEK_SWITCH
  }

  static StepPlan move(long distance, double rate) {
    return new StepPlan(Goal.MOVE, distance, rate);
  }

  /** Takes a signed rate. */
  static StepPlan run(double rate) {
    return new StepPlan(Goal.RUN, (long) Math.signum(rate) * Long.MAX_VALUE, Math.abs(rate));
  }

  int direction() {
    return Long.signum(steps);
  }

  /** Returns the signed steps of the next segment. */
  int nextSegment() {
    int most = goal == Goal.LEAVE_SWITCH ? BACK_OFF_STEPS : MAX_24;
    return (int) Math.max(-most, Math.min(most, steps));
  }

  StepPlan afterNextSegment() {
    return new StepPlan(goal, steps - nextSegment(), rate);
  }

  /** Returns the fault for homing that has run out of steps. */
  Fault homingFailed(String name) {
    String what = goal == Goal.SEEK_SWITCH ? "never became active" : "stayed active";
    return Fault.blocking(
        "homing-failed",
        "The end-stop of %s %s. Check the switch, its polarity and the direction."
            .formatted(name, what));
  }
}
