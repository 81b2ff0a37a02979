package dev.armature.driver.gertbot.settings;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** An encoder's settings. */
@ObjectClassDefinition(name = "Gertbot encoder")
public @interface EncoderConfig {
  @AttributeDefinition(name = "Ticks per revolution", description = "0 if unknown.", min = "0")
  int ticksPerRevolution() default 0;

  @AttributeDefinition(
      name = "Reversed",
      description = "Set this if it counts down while the motor runs in direction A.")
  boolean reversed() default false;

  @AttributeDefinition(
      name = "Rate at full power (ticks/s)",
      description = "Turns the rate of a move into a power.",
      min = "1",
      max = "100000")
  double fullPowerRate() default 1000;

  @AttributeDefinition(
      name = "Go slow within (ticks)",
      description = "The distance from a target or a limit; 0 never slows.",
      min = "0",
      max = "65535")
  int slowTicks() default 0;

  @AttributeDefinition(
      name = "Slow power",
      description = "The power within that distance.",
      min = "0.001",
      max = "1")
  double slowPower() default 0.2;
}
