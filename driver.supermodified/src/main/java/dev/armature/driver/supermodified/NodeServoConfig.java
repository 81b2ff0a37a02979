package dev.armature.driver.supermodified;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings of the servo channel. */
@ObjectClassDefinition(name = "SuperModified servo")
public @interface NodeServoConfig {
  @AttributeDefinition(
      name = "Angle at position 0 (degrees)",
      description = "One end of the sweep.",
      min = "-360",
      max = "360")
  double minDegrees() default 0;

  @AttributeDefinition(
      name = "Angle at position 1 (degrees)",
      description = "The other end, at most one turn on.",
      min = "-360",
      max = "360")
  double maxDegrees() default 180;

  @AttributeDefinition(
      name = "Offset (degrees)",
      description = "What the absolute encoder reads where the servo is at 0 degrees.",
      min = "-360",
      max = "360")
  double offsetDegrees() default 0;
}
