package dev.armature.driver.gertbot.settings;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** A servo's settings. */
@ObjectClassDefinition(name = "Gertbot servo")
public @interface GertbotServoConfig {
  @AttributeDefinition(
      name = "Pulse at 0 (µs)",
      description = "Trims one end of the sweep.",
      min = "250",
      max = "1499")
  int minPulseMicros() default 1000;

  @AttributeDefinition(
      name = "Pulse at 1 (µs)",
      description = "Trims the other end.",
      min = "1501",
      max = "3000")
  int maxPulseMicros() default 2000;

  @AttributeDefinition(
      name = "Sweep time (s)",
      description = "From one end to the other; 0 is as fast as the servo goes.",
      min = "0",
      max = "102.3")
  double sweepSeconds() default 0;

  @AttributeDefinition(
      name = "Ramp (s)",
      description = "From rest to that speed, and back.",
      min = "0",
      max = "12.8")
  double rampSeconds() default 0;
}
