package dev.armature.driver.gertbot.settings;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** A brushed motor's settings. */
@ObjectClassDefinition(name = "Gertbot brushed motor")
public @interface MotorConfig {
  String FILTER = "How long it must be active to count; 0 reacts at once.";
  String RAMPS = " One of 0, 0.1, 0.25 to 2.5 in quarters, 3, 4, 5 and 7.";

  @AttributeDefinition(
      name = "PWM frequency (Hz)",
      description = "Low ones can trip the bridge.",
      min = "10",
      max = "10000")
  int pwmHz() default 5000;

  @AttributeDefinition(
      name = "Ramp up (s)",
      description = "From rest to full power." + RAMPS,
      min = "0",
      max = "7")
  double rampUpSeconds() default 0;

  @AttributeDefinition(
      name = "Ramp down (s)",
      description = "From full power, for a stop or a reversal." + RAMPS,
      min = "0",
      max = "7")
  double rampDownSeconds() default 0;

  @AttributeDefinition(
      name = "Halt ramp (s)",
      description = "From full power, at an end-stop or an emergency hold." + RAMPS,
      min = "0",
      max = "7")
  double rampHaltSeconds() default 0;

  @AttributeDefinition(name = "On a short", description = ShortReaction.HELP)
  ShortReaction onShort() default ShortReaction.CHANNEL;

  @AttributeDefinition(name = "End-stop A", description = EndStop.HELP)
  EndStop endStopA() default EndStop.OFF;

  @AttributeDefinition(name = "End-stop B", description = EndStop.HELP)
  EndStop endStopB() default EndStop.OFF;

  @AttributeDefinition(
      name = "End-stop A filter (ms)",
      description = FILTER,
      min = "0",
      max = "255")
  int endStopAFilterMs() default 0;

  @AttributeDefinition(
      name = "End-stop B filter (ms)",
      description = FILTER,
      min = "0",
      max = "255")
  int endStopBFilterMs() default 0;

  @AttributeDefinition(name = "Invert", description = "Swaps forward and backward.")
  boolean invert() default false;

  @AttributeDefinition(
      name = "Lowest position (ticks)",
      description = "With an encoder, the board itself stops here.",
      required = false)
  long minPosition();

  @AttributeDefinition(
      name = "Highest position (ticks)",
      description = "With an encoder, the board itself stops here.",
      required = false)
  long maxPosition();
}
