package dev.armature.runtime.settings;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.DriverType;
import dev.armature.internal.settings.Schema;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins a driver's own settings with those that all controllers have. */
public final class ControllerSchema {
  private static final Set<String> COMMON =
      Stream.concat(
              Stream.of("address"),
              Stream.of(
                      Stream.of(DriverType.Link.values()).map(ControllerSchema::of),
                      Stream.of(DeviceKind.values()).map(ControllerSchema::limitsOf),
                      Stream.of(CommonSettings.class, ChannelSettings.class).map(Schema::of))
                  .flatMap(schemas -> schemas)
                  .flatMap(schema -> schema.keys().stream()))
          .collect(Collectors.toSet());

  private ControllerSchema() {}

  /** Returns everything that a controller of this type takes. */
  public static Schema of(DriverType type) {
    Schema links =
        type.links().stream().map(ControllerSchema::of).reduce(Schema.EMPTY, Schema::with);
    Schema own = Schema.of(type.settings());
    // The driver's own settings come twice: for their place in forms, and to override common ones.
    Schema schema = links.with(own).with(Schema.of(CommonSettings.class)).with(own);
    for (DriverType.Slot slot : type.slots()) {
      Schema channel =
          Schema.of(ChannelSettings.class)
              .with(limitsOf(slot.kind()))
              .with(slot.settings().map(Schema::of).orElse(Schema.EMPTY));
      schema = schema.with(channel.prefixed(slot.name() + "."));
    }
    return schema;
  }

  /** Returns whether the runtime knows this setting, with or without a channel's prefix. */
  public static boolean isCommon(String key) {
    return COMMON.contains(key.substring(key.indexOf('.') + 1));
  }

  private static Schema of(DriverType.Link link) {
    return switch (link) {
      case SERIAL -> Schema.of(SerialSettings.class);
      case GPIO -> Schema.of(GpioSettings.class);
    };
  }

  private static Schema limitsOf(DeviceKind kind) {
    return switch (kind) {
      case MOTOR -> Schema.of(MotorSettings.class).with(Schema.of(TravelSettings.class));
      case STEPPER -> Schema.of(TravelSettings.class);
      case SERVO -> Schema.of(ServoSettings.class);
      case ENCODER -> Schema.EMPTY;
    };
  }
}
