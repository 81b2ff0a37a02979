package dev.armature.runtime.lifecycle;

import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.bus.DriverContext;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.driver.DeviceSpec;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.OpenedController;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.ledger.StopLedger;
import dev.armature.runtime.link.BoardPlace;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.settings.ControllerConfig;
import dev.armature.runtime.settings.Names;
import dev.armature.runtime.state.ControllerMemory;
import dev.armature.runtime.state.MemoryStore;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Opens and closes one controller at a time. Its methods block, and are called without the lock.
 */
public record ControllerOpener(
    RuntimeContext runtime,
    Registry registry,
    InstalledDrivers drivers,
    Transports transports,
    Clashes clashes,
    BusPool buses,
    MemoryStore memories,
    StopLedger ledger,
    DeviceObserver observer) {
  private static final int SECONDS_TO_STOP = 10;

  /** Stops a controller's board on the wire, and only then takes its devices away. */
  void close(ConfiguredController controller, String why) {
    LiveBoard board = controller.board;
    if (board != null
        && !Waiting.atMost(SECONDS_TO_STOP, runtime.lock.get(() -> board.close(why, false)))) {
      runtime.events.warn(
          "Not every board was stopped within "
              + SECONDS_TO_STOP
              + " s. Check that the motors are at rest.");
      runtime.lock.run(board.stops::done);
    }
    runtime.lock.run(
        () -> {
          if (board != null) {
            registry.withdraw(board);
            ledger.closed(board);
            Objects.requireNonNull(controller.bus).vacate(board);
          }
          controller.reopening();
        });
    if (board != null) {
      observer.devicesChanged(board.name(), List.of());
    }
  }

  /** Gives up what a closed controller still has, and forgets it if its settings have gone. */
  void release(ConfiguredController controller) {
    if (controller.board != null) {
      return;
    }
    Bus bus = controller.bus;
    // Lines that only wait for a driver stay held, since a handshake may be half done.
    if (bus != null
        && (controller.removed
            || !controller.candidates.isEmpty()
            || !bus.link().outlivesDriver()
            || !transports.areInstalled(bus.wiring()))) {
      controller.bus = null;
      buses.closeIfUnused(bus);
    }
    memories.closed(controller.config.key());
    if (runtime.lock.get(() -> registry.forgetIfRemoved(controller))) {
      runtime.events.info(controller.config.name() + " is removed");
      runtime.events.publish(new GatewayEvent.ControllerRemoved(controller.config.name()));
    }
  }

  /**
   * Opens a controller with the best driver that can, or notes why it cannot be opened. It is left
   * as it is if it turns out to need links that are not among the keys that this job holds.
   */
  void open(ConfiguredController controller, Set<String> held) {
    controller.changed = false;
    controller.links = List.of();
    ControllerConfig config = controller.config;
    controller.candidates = drivers.of(config.type());
    try {
      tryDrivers(controller, config, held);
    } catch (SettingsException e) {
      setUnopened(controller, ControllerState.MISCONFIGURED, config.locate(e));
    } catch (RuntimeException noTransport) {
      setUnopened(controller, ControllerState.OFFLINE, String.valueOf(noTransport.getMessage()));
    }
    release(controller);
  }

  private void tryDrivers(
      ConfiguredController controller, ControllerConfig config, Set<String> held) {
    if (!config.error().isEmpty()) {
      setUnopened(controller, ControllerState.MISCONFIGURED, config.error());
      return;
    }
    String failure = drivers.missing(config.type());
    for (LoadedDriver driver : controller.candidates) {
      try {
        tryDriver(controller, config, driver, held);
        return;
      } catch (TimedDriverCall.Failure e) {
        failure = String.valueOf(e.getMessage());
        runtime.events.error(
            "Driver " + config.type() + " " + driver.version() + " cannot open " + config.name(),
            e);
      }
    }
    setUnopened(
        controller,
        controller.candidates.isEmpty() ? ControllerState.NO_DRIVER : ControllerState.FAULT,
        failure);
  }

  private void tryDriver(
      ConfiguredController controller,
      ControllerConfig config,
      LoadedDriver driver,
      Set<String> held)
      throws TimedDriverCall.Failure {
    Settings settings = driver.schema().check(config.settings());
    if (!settings.problems().isEmpty()) {
      setUnopened(
          controller,
          ControllerState.MISCONFIGURED,
          settings.problems().stream()
              .limit(10)
              .map(config::locate)
              .collect(Collectors.joining(" ")));
      return;
    }
    String name = Names.check("", config.name());
    runtime.lock.run(() -> registry.refuseTakenName(name));
    Wiring wiring = wire(driver, name, settings);
    controller.links = wiring.identities();
    if (!held.containsAll(controller.links)) {
      // A driver, a transport or an adapter has just come. Another job could close this bus.
      return;
    }
    clashes.refuseOpening(driver.type(), wiring.endpoint());
    Bus bus = buses.join(wiring, controller.links);
    Optional.ofNullable(controller.bus)
        .filter(old -> !old.equals(bus))
        .ifPresent(buses::closeIfUnused);
    controller.bus = bus;
    ControllerMemory memory =
        memories.assign(
            config.key(),
            new BoardPlace(driver.type().links(), wiring.endpoint(), wiring.lastingNames()));
    DriverContext context = new DriverContext(runtime, name, settings, memory, bus.shared);
    OpenedController opened = OpenedController.open(runtime, driver, name, settings, context);
    memories.opened(
        memory,
        opened.devices().stream()
            .flatMap(device -> device.odometerUse(driver.schema(), settings).stream())
            .toList());
    BoardPlace place = memory.place().orElseThrow();
    List<StopLedger.Entry> owed =
        runtime.lock.get(ledger::unowned).stream()
            .filter(
                entry ->
                    entry.stop.place().isSame(place, transports)
                        && bus.link().suits(entry.stop.place().endpoint()))
            .toList();
    LiveBoard.Parts parts = new LiveBoard.Parts(driver, config, settings, opened, memory);
    observer.devicesChanged(
        name, runtime.lock.get(() -> enlist(controller, bus, context, parts, owed)));
  }

  private List<DeviceView> enlist(
      ConfiguredController controller,
      Bus bus,
      DriverContext context,
      LiveBoard.Parts parts,
      List<StopLedger.Entry> owed) {
    String name = parts.config().name();
    Endpoint endpoint = parts.driver().endpoint(name, parts.settings());
    List<String> ids = parts.opened().devices().stream().map(DeviceSpec::id).toList();
    clashes.refuseDevices(endpoint, ids);
    LiveBoard board = new LiveBoard(runtime, buses.latch, bus, buses.shaftRecords, parts);
    context.attach(board);
    registry.enlist(board);
    ledger.opened(board, owed);
    controller.board = board;
    Optional<BoardPlace> place = Optional.of(Clashes.place(parts.driver().type(), endpoint));
    clashes.holdings().put(name, new Holding(parts.config().file(), Set.copyOf(ids), place, true));
    bus.add(board);
    runtime.events.publish(new GatewayEvent.ControllerChanged(board.view()));
    return board.devices.stream().map(LiveDevice::view).toList();
  }

  /** Names the links that these settings ask for, as far as that can be known. */
  List<String> wantedLinks(ControllerConfig config) {
    try {
      LoadedDriver driver = drivers.best(config.type());
      return wire(driver, config.name(), driver.schema().check(config.settings())).identities();
    } catch (RuntimeException noDriverOrTransport) {
      return List.of();
    }
  }

  private Wiring wire(LoadedDriver driver, String name, Settings settings) {
    return transports.wire(driver.type().links(), driver.endpoint(name, settings));
  }

  private void setUnopened(ConfiguredController controller, ControllerState state, String why) {
    String version =
        controller.candidates.stream().findFirst().map(LoadedDriver::version).orElse("");
    runtime.lock.run(() -> controller.setUnopened(state, why, version));
  }
}
