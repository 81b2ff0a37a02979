package dev.armature.runtime.settings;

import dev.armature.api.driver.StopMode;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** What every controller takes. */
@ObjectClassDefinition
public @interface CommonSettings {
  @AttributeDefinition(
      name = "Poll interval (ms)",
      description = "How often the board is read.",
      min = "1",
      max = "60000")
  int pollMs() default 100;

  @AttributeDefinition(
      name = "Emergency stop",
      description =
          "Whether the emergency stop, connecting and shutting down release the shafts or hold them.")
  StopMode estop() default StopMode.RELEASE;

  @AttributeDefinition(
      name = "Trip on loss",
      description =
          "Trip the emergency stop if this controller is lost, closed or faults while one of its motors runs.")
  boolean tripOnLoss() default false;
}
