package dev.armature.simulator.gertbot;

import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;

/** A stepper that never slips, with the firmware that steps it. Rates are in steps per second. */
final class StepperDrive {
  private final EndStopSwitches endStops;
  private final boolean clearsMissed;
  private final boolean finishesStep;
  private double position;
  private boolean holds;
  private boolean powered;
  private double rate;
  private double startRate;
  private double change;
  private int direction;
  private int left;
  private int taken;
  private int missed;
  private long lastStepAt;

  StepperDrive(EndStopSwitches endStops, FirmwareQuirks quirks) {
    this.endStops = endStops;
    this.clearsMissed = quirks.clearsMissedSteps();
    this.finishesStep = quirks.finishesStep();
  }

  /** Takes the steps that have fallen due, each at the end of its period. */
  void advance(long now) {
    while (left > 0) {
      long due = lastStepAt + (long) Math.ceil(1e9 / presentRate());
      if (due - now > 0) {
        return;
      }
      if (endStops.isActive(EndStopSwitches.side(direction), position)) {
        stop(holds);
        return;
      }
      lastStepAt = due;
      position += direction;
      taken++;
      left--;
      powered = holds || left > 0;
    }
  }

  void reset(boolean holdsAtRest) {
    stop(false);
    holds = holdsAtRest;
    rate = 0;
    startRate = 0;
    change = 0;
  }

  void forgetMissed() {
    missed = 0;
  }

  void setRate(double stepsPerSecond, long now) {
    // A faster rate must not make up for the time spent at the slower one.
    lastStepAt = now - Math.min(now - lastStepAt, (long) (1e9 / stepsPerSecond));
    rate = stepsPerSecond;
  }

  void setRamp(double first, double perStep, long now) {
    startRate = first;
    change = perStep;
    if (rate > 0) {
      setRate(rate, now);
    }
  }

  double rate() {
    return rate;
  }

  void move(int steps, long now) {
    if (steps == 0 && finishesStep && left > 0) {
      missed = left > 1 ? left - 1 : missed;
      left = 1;
      return;
    }
    if (steps == 0) {
      stop(true);
      return;
    }
    if (left > 0 || clearsMissed) {
      missed = left;
    }
    direction = Integer.signum(steps);
    left = Math.abs(steps);
    taken = 0;
    lastStepAt = now;
    powered = true;
  }

  void stop(boolean keepPower) {
    if (left > 0) {
      missed = left;
    }
    left = 0;
    powered = keepPower;
  }

  boolean isPowered() {
    return powered;
  }

  /** Returns 1 or -1 while it steps, else 0. */
  int direction() {
    return left > 0 ? direction : 0;
  }

  int left() {
    return left;
  }

  int missed() {
    return missed;
  }

  Shaft shaft() {
    if (left > 0) {
      return new Shaft(Drive.DRIVEN, position, direction * presentRate());
    }
    return new Shaft(powered ? Drive.HOLDING : Drive.RELEASED, position, 0);
  }

  private double presentRate() {
    boolean ramped = startRate > 0 && change > 0;
    return ramped ? Math.min(rate, startRate + change * Math.min(taken, left - 1)) : rate;
  }
}
