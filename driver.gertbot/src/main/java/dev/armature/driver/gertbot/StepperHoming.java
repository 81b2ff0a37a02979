package dev.armature.driver.gertbot;

import dev.armature.api.driver.Channel;
import dev.armature.driver.gertbot.StepPlan.Goal;
import dev.armature.driver.gertbot.settings.StepperConfig;

/**
 * How a stepper homes within its limits, in the board's own direction.
 *
 * @param placed whether the settings give {@code homePosition}
 */
record StepperHoming(StepperConfig config, boolean placed, Channel.Limits limits) {
  /** Homing first backs off an active end-stop, by this many steps at most. */
  private static final int LONGEST_BACK_OFF = 1000;

  /** A switch may be a little outside the travel. */
  private static final double MARGIN = 1.1;

  /** Returns the position of the end-stop. */
  long position() {
    if (placed) {
      return config.invert() ? -config.homePosition() : config.homePosition();
    }
    double end = direction() > 0 ? limits.max() : limits.min();
    return Double.isFinite(end) ? (long) end : 0;
  }

  StepPlan leaveSwitch() {
    long steps = (long) Math.min(LONGEST_BACK_OFF, span());
    return new StepPlan(Goal.LEAVE_SWITCH, -direction() * steps, rate());
  }

  StepPlan seekSwitch() {
    long steps = Math.min(config.homeMaxSteps(), Math.round(MARGIN * span()));
    return new StepPlan(Goal.SEEK_SWITCH, direction() * steps, rate());
  }

  /** Returns the length of the travel with the end-stop included, which may be infinite. */
  private double span() {
    double home = (double) position();
    return Math.max(limits.max(), home) - Math.min(limits.min(), home);
  }

  private double rate() {
    return Math.min(config.homeRate(), limits.rate());
  }

  private int direction() {
    return config.home().direction();
  }
}
