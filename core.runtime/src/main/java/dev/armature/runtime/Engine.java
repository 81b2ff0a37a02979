package dev.armature.runtime;

import dev.armature.api.EmergencyStop;
import dev.armature.api.driver.Driver;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.GatewayListener;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.Configurator;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.bus.BusTask;
import dev.armature.runtime.bus.PollTask;
import dev.armature.runtime.command.RuntimeGateway;
import dev.armature.runtime.commissioning.PortJobs;
import dev.armature.runtime.concurrent.KeyedQueue;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.ledger.OwedStopSender;
import dev.armature.runtime.ledger.StopLedger;
import dev.armature.runtime.lifecycle.Clashes;
import dev.armature.runtime.lifecycle.ControllerManager;
import dev.armature.runtime.lifecycle.ControllerOpener;
import dev.armature.runtime.lifecycle.DeviceObserver;
import dev.armature.runtime.lifecycle.Holdings;
import dev.armature.runtime.lifecycle.Registry;
import dev.armature.runtime.lifecycle.SettingsChecker;
import dev.armature.runtime.link.LinkAdapter;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.service.DeviceHandle;
import dev.armature.runtime.service.EmergencyStopHandle;
import dev.armature.runtime.service.RuntimeDiagnostics;
import dev.armature.runtime.settings.ControllerConfig;
import dev.armature.runtime.state.MemoryStore;
import dev.armature.runtime.state.Saves;
import dev.armature.runtime.watchdog.Health;
import dev.armature.runtime.watchdog.Housekeeping;
import dev.armature.runtime.watchdog.Watchdog;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A whole runtime. Thread-safe. A method that takes something away returns once the motors that
 * depended on it have been stopped on the wire.
 */
public final class Engine implements AutoCloseable {

  private final RuntimeContext runtime;
  final Registry registry;
  private final Transports transports = new Transports();
  private final Watchdog watchdog;
  private final Saves saves;
  private final Holdings holdings;
  private final StopLedger ledger;
  private final OwedStopSender owedStops;
  private final Health health;
  private final InstalledDrivers drivers;
  private final SettingsChecker checker;
  private final BusPool buses;
  private final ControllerManager controllers;
  private final RuntimeGateway gateway;
  private final PortJobs portJobs;

  /** Starts a runtime that keeps its latch and its controllers' memories in this folder. */
  public Engine(Path stateFolder) {
    this(stateFolder, System::nanoTime, (controller, devices) -> {});
  }

  /** Starts a runtime whose time-outs and claims go by this clock, in nanoseconds. */
  public Engine(Path stateFolder, LongSupplier clock, DeviceObserver observer) {
    runtime = new RuntimeContext(clock);
    drivers = new InstalledDrivers(runtime);
    saves = new Saves(stateFolder, runtime.background);
    holdings = new Holdings(saves, runtime.events::warn);
    registry = new Registry(runtime, holdings);
    buses = new BusPool(runtime, saves);
    ledger = new StopLedger(runtime, saves);
    health = new Health(runtime.events);
    health.put(saves, saves);
    health.put(ledger, ledger);
    MemoryStore memories = new MemoryStore(saves, transports, runtime.events::warn);
    KeyedQueue jobs = new KeyedQueue(job -> Threads.daemon("armature-lifecycle", job).start());
    Clashes clashes = new Clashes(holdings, transports);
    checker = new SettingsChecker(runtime, drivers, memories, clashes);
    ControllerOpener opener =
        new ControllerOpener(
            runtime, registry, drivers, transports, clashes, buses, memories, ledger, observer);
    controllers =
        new ControllerManager(runtime, registry, drivers, transports, buses, opener, jobs);
    owedStops =
        new OwedStopSender(
            runtime, ledger, drivers, transports, buses, memories, jobs, registry::configs);
    gateway = new RuntimeGateway(runtime, registry, checker, controllers, buses, ledger, health);
    portJobs = new PortJobs(runtime, registry, drivers, transports, buses, controllers, owedStops);
    watchdog =
        new Watchdog(
            runtime, buses, ledger, new Housekeeping(runtime, ledger, owedStops, saves, health));
    watchdog.start();
  }

  /** Tells a driver's call whether it is a regular poll, and no part of a connect or a command. */
  public static boolean isRegularPoll() {
    return BusTask.current() instanceof PollTask;
  }

  public Gateway gateway() {
    return gateway;
  }

  public Diagnostics diagnostics() {
    return new RuntimeDiagnostics(runtime, registry, buses, transports);
  }

  public Commissioning commissioning() {
    return portJobs;
  }

  /** Returns a device for Java code, whose motion belongs to this client. */
  public DeviceHandle handle(Client client, DeviceView device) {
    return new DeviceHandle(runtime, registry, ledger, gateway, client, device);
  }

  public EmergencyStop emergencyStop(Client client) {
    return new EmergencyStopHandle(gateway, client);
  }

  /**
   * Adds a driver, which takes over if it has the highest version of its type.
   *
   * @param version such as {@code 1.0.0}
   * @throws IllegalArgumentException if it cannot describe itself
   */
  public void addDriver(Driver driver, String version) {
    startUsing(load(driver, version)).join();
  }

  public void removeDriver(Driver driver) {
    drivers.find(driver).forEach(each -> stopUsing(each).join());
  }

  /** The first half of {@link #addDriver}: the result can be checked, but does not serve yet. */
  public LoadedDriver load(Driver driver, String version) {
    try {
      return drivers.load(driver, version);
    } catch (TimedDriverCall.Failure e) {
      throw new IllegalArgumentException("The driver cannot describe itself: " + e.getCause(), e);
    }
  }

  public SettingsReport check(LoadedDriver driver, String name, Map<String, String> settings) {
    return checker.check(driver, name, settings);
  }

  /** Says why a type has no driver although one is installed; empty once none is. */
  public void explainAbsence(String type, Optional<String> why) {
    drivers.explainAbsence(type, why);
    controllers.absenceChanged(type);
  }

  public CompletableFuture<Void> startUsing(LoadedDriver driver) {
    return drivers.add(driver) ? driversChanged(driver) : CompletableFuture.completedFuture(null);
  }

  public CompletableFuture<Void> stopUsing(LoadedDriver driver) {
    return drivers.remove(driver)
        ? driversChanged(driver)
        : CompletableFuture.completedFuture(null);
  }

  public boolean isBest(LoadedDriver driver) {
    return drivers.of(driver.type().name()).indexOf(driver) == 0;
  }

  private CompletableFuture<Void> driversChanged(LoadedDriver driver) {
    return controllers
        .driversChanged(driver.type().name())
        .thenRun(() -> runtime.events.publish(new GatewayEvent.DriversChanged()));
  }

  public void addTransport(LinkAdapter transport) {
    transports.add(transport);
    controllers.transportAdded();
  }

  public void removeTransport(LinkAdapter transport) {
    transports.remove(transport);
    controllers.transportRemoved().join();
  }

  /**
   * Adds a controller, or changes its settings. Settings that mean the same disturb nothing.
   * Changes that concern the same link or name are made in the order of the calls.
   */
  public CompletableFuture<Void> startConfiguring(ControllerConfig config) {
    return controllers.configure(config);
  }

  public CompletableFuture<Void> startRemoving(String type, String name) {
    return controllers.remove(type, name);
  }

  /** See {@link Configurator#restore}. */
  public Set<String> restore(Set<String> files) {
    return holdings.restore(files);
  }

  /** See {@link Configurator#clash}. */
  public Optional<String> clash(String type, String name, SettingsReport report) {
    return checker.clash(type, name, report);
  }

  public void configure(String type, String name, Map<String, String> settings) {
    startConfiguring(ControllerConfig.of(type, name, settings)).join();
  }

  public void remove(String type, String name) {
    startRemoving(type, name).join();
  }

  /**
   * Notes that all settings have been given, so that the stops owed from before the start can go
   * out.
   */
  public void settingsLoaded() {
    runtime.lock.run(ledger::settingsLoaded);
  }

  /** Forgets who has been streaming, for a test that gives its commands in quick succession. */
  public void endStreams() {
    runtime.lock.run(buses.shaftRecords::endStreams);
  }

  public Health health() {
    return health;
  }

  /** Adds a listener, under a key by which it is removed. */
  public void addListener(Object key, GatewayListener listener) {
    runtime.events.listen(key, listener);
  }

  public void removeListener(Object key) {
    runtime.events.forget(key);
  }

  public void setGuardian(@Nullable Guardian guardian) {
    runtime.lock.run(() -> watchdog.setGuardian(guardian));
  }

  /** Stops every motor on the wire, closes the ports, and saves what is to be remembered. */
  @Override
  public void close() {
    owedStops.close();
    controllers.shutDown();
    watchdog.stop();
    runtime.lock.run(() -> ledger.saveChanges(true));
    saves.flush();
    runtime.close();
  }
}
