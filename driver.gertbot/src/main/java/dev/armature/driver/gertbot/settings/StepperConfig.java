package dev.armature.driver.gertbot.settings;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** A stepper's settings. */
@ObjectClassDefinition(name = "Gertbot stepper")
public @interface StepperConfig {
  /** How a stepper's coils are switched. */
  enum Waveform {
    GRAY,
    PULSE
  }

  /** The end-stop against which a stepper homes. */
  enum Home {
    OFF(0),
    A(1),
    B(-1);

    private final int direction;

    Home(int direction) {
      this.direction = direction;
    }

    public int direction() {
      return direction;
    }
  }

  @AttributeDefinition(
      name = "Waveform",
      description = "Gray powers both coils, pulse one at a time.")
  Waveform waveform() default Waveform.GRAY;

  @AttributeDefinition(name = "Hold", description = "Keeps the coils powered at rest.")
  boolean hold() default true;

  @AttributeDefinition(
      name = "Rate (steps/s)",
      description = "For moves that name none.",
      min = "0.0625",
      max = "5000")
  double rate() default 200;

  @AttributeDefinition(
      name = "Ramp's start rate (steps/s)",
      description = "At which moves begin and end; 0 for no ramp.",
      min = "0",
      max = "5000")
  double rampStartRate() default 0;

  @AttributeDefinition(
      name = "Ramp per step (steps/s)",
      description = "The change of rate with each step; at most a tenth of a move's rate is used.",
      min = "0.0625",
      max = "500")
  double rampPerStep() default 5;

  @AttributeDefinition(name = "On a short", description = ShortReaction.HELP)
  ShortReaction onShort() default ShortReaction.PAIR;

  @AttributeDefinition(name = "End-stop A", description = EndStop.HELP)
  EndStop endStopA() default EndStop.OFF;

  @AttributeDefinition(name = "End-stop B", description = EndStop.HELP)
  EndStop endStopB() default EndStop.OFF;

  @AttributeDefinition(
      name = "Home against",
      description = "The end-stop that marks the home position.")
  Home home() default Home.OFF;

  @AttributeDefinition(
      name = "Home position (steps)",
      description = "Where that end-stop is. If empty, at its end of the travel, or else at 0.",
      min = "-9007199254740992",
      max = "9007199254740992",
      required = false)
  long homePosition();

  @AttributeDefinition(
      name = "Invert",
      description = "Swaps forward and backward.",
      required = false)
  boolean invert();

  @AttributeDefinition(
      name = "Homing rate (steps/s)",
      description = "It stops from this rate with no ramp.",
      min = "0.0625",
      max = "5000")
  double homeRate() default 100;

  @AttributeDefinition(
      name = "Longest homing (steps)",
      description = "Homing fails if the end-stop is farther.",
      min = "1",
      max = "2000000000")
  long homeMaxSteps() default 100_000;
}
