package dev.armature.runtime.driver;

import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** A driver's controller with its description, which is asked for only once. */
public record OpenedController(
    Controller controller,
    List<DeviceSpec> devices,
    Map<String, Operation> operations,
    AtomicReference<List<Frame>> holdFrames,
    List<Frame> releaseFrames) {

  /** Opens a controller, or throws {@link SettingsException}. */
  public static OpenedController open(
      RuntimeContext runtime,
      LoadedDriver driver,
      String name,
      Settings settings,
      ControllerContext context)
      throws TimedDriverCall.Failure {
    return TimedDriverCall.call(
        runtime,
        () -> {
          Controller controller = driver.driver().open(context);
          Map<String, Operation> operations = new LinkedHashMap<>();
          controller
              .operations()
              .forEach(operation -> operations.put(operation.signature().name(), operation));
          return new OpenedController(
              controller,
              DeviceSpec.of(name, driver.type(), controller.channels(), settings),
              operations,
              new AtomicReference<>(List.copyOf(controller.stopFrames(StopMode.HOLD))),
              List.copyOf(controller.stopFrames(StopMode.RELEASE)));
        });
  }

  public List<Frame> stopFrames(StopMode mode) {
    return mode == StopMode.HOLD ? Objects.requireNonNull(holdFrames.get()) : releaseFrames;
  }
}
