package dev.armature.runtime.ledger;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.settings.Settings;
import dev.armature.internal.settings.Suggestions;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.bus.DriverContext;
import dev.armature.runtime.concurrent.KeyedQueue;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.PollSchedule;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.link.LinkUser;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.settings.ControllerConfig;
import dev.armature.runtime.state.ControllerMemory;
import dev.armature.runtime.state.MemoryStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Keeps trying the stops that no open controller can deliver, on the link and address that they are
 * owed to.
 */
public final class OwedStopSender {
  private static final long RETRY = TimeUnit.MILLISECONDS.toNanos(300);

  private final RuntimeContext runtime;
  private final StopLedger ledger;
  private final InstalledDrivers drivers;
  private final Transports transports;
  private final BusPool buses;
  private final MemoryStore memories;
  private final KeyedQueue jobs;
  private final Supplier<List<ControllerConfig>> configured;
  private volatile boolean closed;

  /**
   * Makes a sender.
   *
   * @param jobs on which controllers are opened and closed
   * @param configured gives the settings of all controllers, under the lock
   */
  public OwedStopSender(
      RuntimeContext runtime,
      StopLedger ledger,
      InstalledDrivers drivers,
      Transports transports,
      BusPool buses,
      MemoryStore memories,
      KeyedQueue jobs,
      Supplier<List<ControllerConfig>> configured) {
    this.runtime = runtime;
    this.ledger = ledger;
    this.drivers = drivers;
    this.transports = transports;
    this.buses = buses;
    this.memories = memories;
    this.jobs = jobs;
    this.configured = configured;
  }

  /** Starts the attempts that are due. Needs the lock, and does not block. */
  public void tick() {
    ledger.takeDue().forEach(entry -> runtime.background.execute(() -> attempt(entry)));
  }

  private void attempt(StopLedger.Entry entry) {
    Optional<String> obstacle;
    try {
      Wiring wiring = transports.wire(entry.stop.place().kinds(), entry.stop.place().lasting());
      obstacle = Waiting.result(jobs.call(wiring.identities(), () -> deliver(entry, wiring)));
    } catch (RuntimeException e) {
      obstacle = Optional.of(String.valueOf(e.getMessage()));
    }
    Optional<String> why = obstacle;
    runtime.lock.run(
        () -> {
          entry.underWay = false;
          entry.due =
              System.nanoTime()
                  + Math.max(
                      RETRY,
                      PollSchedule.REST_PER_COST
                          * Math.min(entry.busTime, PollSchedule.MOST_COST_OF_A_STOP));
          why.ifPresentOrElse(text -> entry.why = text, () -> ledger.confirmed(entry));
        });
  }

  private Optional<String> deliver(StopLedger.Entry entry, Wiring wiring) {
    Optional<Bus> found =
        buses.find(wiring).filter(bus -> !runtime.lock.get(bus::isOnWrongAdapter));
    Optional<String> obstacle = runtime.lock.get(() -> obstacle(entry, found));
    if (obstacle.isPresent()) {
      return obstacle;
    }
    Optional<LoadedDriver> driver = drivers.of(wiring.endpoint().type()).stream().findFirst();
    Optional<Controller> controller = driver.flatMap(each -> open(each, entry.stop));
    LinkUser.Terms terms =
        LinkUser.Terms.of(
            wiring.endpoint(), driver.map(each -> each.type().turnaround()).orElse(Duration.ZERO));
    Bus bus = found.orElseGet(() -> buses.create(wiring));
    CompletableFuture<Optional<String>> result = new CompletableFuture<>();
    long start = System.nanoTime();
    runtime.lock.run(
        () ->
            bus.scheduler.setOwedStop(
                () -> new OwedStopTask(bus, entry.stop, controller, terms, result)));
    Optional<String> why =
        result.completeOnTimeout(Optional.of("Its bus is busy."), 10, TimeUnit.SECONDS).join();
    runtime.lock.run(
        () ->
            entry.busTime =
                bus.boards.stream().anyMatch(LiveBoard::isOnline) ? System.nanoTime() - start : 0);
    buses.closeIfUnused(bus);
    return why;
  }

  /** Returns why nothing may be sent, if so. */
  private Optional<String> obstacle(StopLedger.Entry entry, Optional<Bus> bus) {
    if (!ledger.contains(entry) || closed) {
      return Optional.of(entry.why);
    }
    if (bus.isPresent() && entry.board.filter(board -> board.bus.equals(bus.get())).isPresent()) {
      return Optional.of("Its own controller tries it.");
    }
    Endpoint endpoint = entry.stop.place().lasting();
    Stream<String> types =
        Stream.concat(
            bus.map(each -> each.wiring().endpoint().type()).stream(),
            configured.get().stream()
                .filter(each -> each.location().equals(endpoint.location()))
                .map(ControllerConfig::type)
                .filter(type -> !isMisspelt(type, endpoint.type())));
    Optional<String> other = types.filter(type -> !type.equals(endpoint.type())).findFirst();
    if (entry.portTaken != other.isPresent()) {
      entry.portTaken = other.isPresent();
      runtime.watchdog.plansChanged(true);
    }
    return other.map(
        type ->
            "Its port is now in use for the type "
                + type
                + ", whose boards could misread the frames, so nothing is sent.");
  }

  /** A typo in a file's name does not give its port to another protocol. */
  private boolean isMisspelt(String type, String meant) {
    return drivers.of(type).isEmpty() && !Suggestions.didYouMean(type, List.of(meant)).isEmpty();
  }

  /** Opens a controller that is used for one stop, and remembers nothing. */
  private Optional<Controller> open(LoadedDriver driver, OwedStop stop) {
    Endpoint endpoint = stop.place().endpoint();
    Settings settings = driver.schema().check(endpoint.settings());
    ControllerMemory memory =
        memories.scratch(ControllerConfig.key(endpoint.type(), endpoint.controller()));
    DriverContext context =
        new DriverContext(
            runtime, endpoint.controller(), settings, memory, new ConcurrentHashMap<>());
    try {
      return Optional.of(TimedDriverCall.call(runtime, () -> driver.driver().open(context)));
    } catch (TimedDriverCall.Failure | SettingsException e) {
      return Optional.empty();
    }
  }

  /** Refuses a scan or a procedure on links where a stop is owed, since it would hold that up. */
  public void refuseIfOwedOn(Wiring wiring) {
    for (StopLedger.Entry entry : runtime.lock.get(ledger::unowned)) {
      if (transports.areSame(
          entry.stop.place().kinds(), entry.stop.place().lasting(), wiring.endpoint())) {
        throw new DeviceException(
            DeviceException.Reason.REFUSED,
            "A stop is owed to %s on %s. Connect that board again, or waive the stop."
                .formatted(entry.stop.controller(), wiring.endpoint().location()));
      }
    }
  }

  /** Starts no more attempts. */
  public void close() {
    closed = true;
  }
}
