package dev.armature.runtime.lifecycle;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.SettingsException;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.ChannelDevice;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.driver.UnknownName;
import dev.armature.runtime.settings.ControllerConfig;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds controllers and devices by name. Use it under the lock. */
public final class Registry {
  private final RuntimeContext runtime;
  private final Holdings holdings;
  private final List<ConfiguredController> controllers = new ArrayList<>();
  private final Map<String, LiveDevice> devices = new LinkedHashMap<>();

  public Registry(RuntimeContext runtime, Holdings holdings) {
    this.holdings = holdings;
    this.runtime = runtime;
  }

  ConfiguredController configure(ControllerConfig config) {
    if (byKey(config.key()).isEmpty()) {
      controllers.add(new ConfiguredController(runtime, config));
    }
    ConfiguredController controller = byKey(config.key()).orElseThrow();
    controller.config = config;
    controller.removed = false;
    controller.changed = true;
    updateHolder(config.name());
    return controller;
  }

  Optional<ConfiguredController> byKey(String key) {
    return controllers.stream().filter(each -> each.config.key().equals(key)).findFirst();
  }

  List<ConfiguredController> all() {
    return List.copyOf(controllers);
  }

  boolean forgetIfRemoved(ConfiguredController controller) {
    boolean forgotten = controller.removed && controllers.remove(controller);
    if (forgotten) {
      updateHolder(controller.config.name());
    }
    return forgotten;
  }

  /** Gives a controller's name to the first file that has it, or frees all that went with it. */
  void updateHolder(String name) {
    configs().stream()
        .filter(config -> config.name().equals(name))
        .findFirst()
        .ifPresentOrElse(holdings::named, () -> holdings.remove(name));
  }

  void refuseTakenName(String name) {
    for (ConfiguredController other : controllers) {
      if (other.board != null && other.config.name().equals(name)) {
        throw new SettingsException(
            "",
            other.config.file()
                + " already makes a controller named "
                + name
                + ". Rename this file.");
      }
    }
  }

  /** Adds a board's devices, or none if an id is taken. */
  void enlist(LiveBoard board) {
    for (ChannelDevice device : board.devices) {
      LiveDevice other = devices.get(device.id);
      if (other != null) {
        throw new SettingsException(
            device.channel.name() + ".name",
            controller(other.view().controller()).config.file()
                + " already has a device named "
                + device.id
                + ". Choose another name.");
      }
    }
    board.devices.forEach(this::add);
  }

  public void add(LiveDevice device) {
    devices.put(device.id(), device);
  }

  void withdraw(LiveBoard board) {
    board.devices.forEach(device -> devices.remove(device.id));
  }

  public List<ControllerConfig> configs() {
    return controllers.stream().map(each -> each.config).toList();
  }

  public List<String> controllerNames() {
    return controllers.stream().map(each -> each.config.name()).toList();
  }

  /** Returns the controller of this name: the open one, if two files give the same. */
  private ConfiguredController controller(String name) {
    return controllers.stream()
        .filter(each -> each.config.name().equals(name))
        .min(Comparator.comparing(each -> each.board == null))
        .orElseThrow(() -> UnknownName.of("controller", name, controllerNames()));
  }

  public ControllerView controllerView(String name) {
    return controller(name).view();
  }

  /** Returns a controller's board, if it is open. */
  public Optional<LiveBoard> findBoard(String name) {
    return Optional.ofNullable(controller(name).board);
  }

  /** Returns a controller's board, or says why it is not open. */
  public LiveBoard board(String name) {
    return findBoard(name)
        .orElseThrow(
            () -> {
              ControllerView view = controllerView(name);
              return new DeviceException(
                  Reason.OFFLINE, name + " is " + view.state().label() + ". " + view.message());
            });
  }

  public Optional<LiveDevice> findDevice(String id) {
    return Optional.ofNullable(devices.get(id));
  }

  /**
   * Returns the device of this id or, failing that, all that a stop under this name is meant for.
   */
  public List<LiveDevice> toStop(String name) {
    return findDevice(name)
        .map(List::of)
        .orElseGet(
            () -> devices.values().stream().filter(each -> each.view().isMeantBy(name)).toList());
  }

  public LiveDevice device(String id) {
    return findDevice(id).orElseThrow(() -> UnknownName.of("device", id, devices.keySet()));
  }

  public List<ControllerView> controllerViews() {
    return controllers.stream()
        .map(ConfiguredController::view)
        .sorted(Comparator.comparing(ControllerView::name))
        .toList();
  }

  /** Returns the devices by controller, and within one in the driver's order. */
  public List<DeviceView> deviceViews() {
    return devices.values().stream()
        .map(LiveDevice::view)
        .sorted(Comparator.comparing(DeviceView::controller))
        .toList();
  }
}
