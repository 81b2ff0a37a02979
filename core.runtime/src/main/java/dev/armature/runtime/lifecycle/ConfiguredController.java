package dev.armature.runtime.lifecycle;

import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.settings.ControllerConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One settings file, and what became of it: a board, or the reason why there is none. */
final class ConfiguredController {
  private static final ControllerView.Counters NO_TRAFFIC =
      new ControllerView.Counters(0, 0, 0, Duration.ZERO, Duration.ZERO);

  volatile ControllerConfig config;
  volatile @Nullable LiveBoard board;

  /** Whether its settings file has gone. */
  volatile boolean removed;

  /** The bus that it last joined, until that is released. */
  volatile @Nullable Bus bus;

  /** The links that the last attempt to open it needed. */
  volatile List<String> links = List.of();

  /** The drivers that it was last tried with, best first. */
  volatile List<LoadedDriver> candidates = List.of();

  /** Whether its settings were given again since it was last tried. */
  volatile boolean changed = true;

  private final RuntimeContext runtime;
  private ControllerState state = ControllerState.CONNECTING;
  private String message = "Opening.";
  private String driverVersion = "";

  /** The settings last acted on, so that whoever waits for new ones also finds their devices. */
  private Map<String, String> shown = Map.of();

  ConfiguredController(RuntimeContext runtime, ControllerConfig config) {
    this.runtime = runtime;
    this.config = config;
  }

  /** Returns whether it is not open for a reason that a change to another controller can remove. */
  boolean isWorthRetrying() {
    return board == null && state != ControllerState.FAULT && state != ControllerState.NO_DRIVER;
  }

  void reopening() {
    shown = Map.of();
    board = null;
    state = ControllerState.CONNECTING;
    message = "Opening.";
  }

  void setUnopened(ControllerState next, String why, String version) {
    driverVersion = version;
    shown = changed ? Map.of() : config.settings();
    if (next != state || !why.equals(message)) {
      state = next;
      message = why;
      LiveBoard.announce(runtime, config.name(), next, why);
      runtime.events.publish(new GatewayEvent.ControllerChanged(view()));
    }
  }

  ControllerView view() {
    LiveBoard open = board;
    return open != null
        ? open.view()
        : new ControllerView(
            config.name(),
            config.type(),
            state,
            message,
            driverVersion,
            config.location(),
            shown,
            List.of(),
            List.of(),
            NO_TRAFFIC);
  }
}
