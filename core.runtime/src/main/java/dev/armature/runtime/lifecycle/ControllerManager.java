package dev.armature.runtime.lifecycle;

import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.KeyedQueue;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.settings.ControllerConfig;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the open boards in step with the settings, drivers and transports. Thread-safe.
 *
 * <p>A change stops the boards that it concerns at once, and then queues jobs to close and open
 * them. Jobs wait for each other only if they concern the same controller, name or link, so a
 * driver that hangs delays no other controller. No lock is held during a job.
 */
public final class ControllerManager {
  private static final String SHUTTING_DOWN = "the gateway is shutting down";

  private final RuntimeContext runtime;
  private final Registry registry;
  private final InstalledDrivers drivers;
  private final Transports transports;
  private final BusPool buses;
  private final ControllerOpener opener;
  private final KeyedQueue jobs;
  private volatile boolean closed;

  public ControllerManager(
      RuntimeContext runtime,
      Registry registry,
      InstalledDrivers drivers,
      Transports transports,
      BusPool buses,
      ControllerOpener opener,
      KeyedQueue jobs) {
    this.jobs = jobs;
    this.runtime = runtime;
    this.registry = registry;
    this.drivers = drivers;
    this.transports = transports;
    this.buses = buses;
    this.opener = opener;
  }

  /** Adds a controller or changes its settings. The future completes when they are in use. */
  public CompletableFuture<Void> configure(ControllerConfig config) {
    ConfiguredController controller = runtime.lock.get(() -> registry.configure(config));
    return reconcile(controller::equals, false).thenRun(() -> adoptSameSettings(controller));
  }

  private void adoptSameSettings(ConfiguredController controller) {
    LiveBoard board = controller.board;
    ControllerConfig config = controller.config;
    if (board != null && !board.config.equals(config) && meansTheSame(board, config)) {
      board.config = config;
      runtime.events.publish(new GatewayEvent.ControllerChanged(runtime.lock.get(board::view)));
    }
  }

  public CompletableFuture<Void> remove(String type, String name) {
    String key = ControllerConfig.key(type, name);
    runtime.lock.run(
        () ->
            registry
                .byKey(key)
                .ifPresentOrElse(
                    controller -> controller.removed = true, () -> registry.updateHolder(name)));
    return reconcile(each -> each.config.key().equals(key), false);
  }

  /** Opens a board afresh, after its driver failed. */
  public CompletableFuture<Void> restart(LiveBoard board) {
    var unused = runtime.lock.get(() -> board.close("its fault was cleared", false));
    return reconcile(each -> each.config.key().equals(board.config.key()), false);
  }

  /** The future completes when the controllers of this type have the right driver. */
  public CompletableFuture<Void> driversChanged(String type) {
    return reconcile(each -> each.config.type().equals(type), false);
  }

  /** Tells the controllers of a type that has no driver that the reason has changed. */
  public void absenceChanged(String type) {
    runtime.lock.run(
        () ->
            registry.all().stream()
                .filter(each -> each.config.type().equals(type) && each.candidates.isEmpty())
                .forEach(each -> each.changed = true));
    var unused = reconcile(each -> false, false);
  }

  public void transportAdded() {
    var unused = reconcile(each -> false, true);
  }

  /** The future completes when nothing uses a transport that has gone. */
  public CompletableFuture<Void> transportRemoved() {
    var unused = reconcile(each -> false, true);
    return closeBuses(bus -> !transports.areInstalled(bus.wiring()));
  }

  /** Stops every board at once, even while a change is under way, and then closes all. */
  public void shutDown() {
    closed = true;
    reconcile(each -> true, false).join();
    closeBuses(bus -> true).join();
  }

  /** Runs a job while no controller opens or closes on these links. */
  public <T> CompletableFuture<T> onLinks(Wiring wiring, Supplier<T> job) {
    return jobs.call(wiring.identities(), job);
  }

  private CompletableFuture<Void> closeBuses(Predicate<Bus> which) {
    return Waiting.all(
        buses.all().stream()
            .filter(which)
            .map(bus -> jobs.run(bus.wiring().identities(), () -> buses.close(bus)))
            .toList());
  }

  /**
   * Closes and opens all controllers that are out of date.
   *
   * @param awaited those whose jobs the future waits for
   * @param retryAll whether to try every controller again that is not open
   */
  private CompletableFuture<Void> reconcile(
      Predicate<ConfiguredController> awaited, boolean retryAll) {
    List<ConfiguredController> all = runtime.lock.get(registry::all);
    List<ConfiguredController> stale = stopStale(all);
    boolean retry = retryAll || stale.stream().anyMatch(each -> each.bus != null);
    Map<ConfiguredController, Set<String>> due = new LinkedHashMap<>();
    for (ConfiguredController each : all) {
      if (stale.contains(each) || (retry && runtime.lock.get(each::isWorthRetrying))) {
        due.put(each, keys(each));
      }
    }
    List<CompletableFuture<?>> work = new ArrayList<>();
    synchronized (jobs) {
      // All close before any opens, so that none meets the old board of another.
      due.forEach(
          (each, keys) -> {
            var unused =
                jobs.run(
                    keys,
                    () -> whyStale(each, each.board).ifPresent(why -> opener.close(each, why)));
          });
      due.forEach(
          (each, keys) -> {
            CompletableFuture<?> done = jobs.run(keys, () -> open(each, keys));
            if (awaited.test(each)) {
              work.add(done);
            }
          });
    }
    return Waiting.all(work);
  }

  /** Returns the controllers that are out of date, and stops their boards, all buses at once. */
  private List<ConfiguredController> stopStale(List<ConfiguredController> all) {
    List<ConfiguredController> stale = new ArrayList<>();
    Map<LiveBoard, String> reasons = new LinkedHashMap<>();
    for (ConfiguredController each : all) {
      LiveBoard board = each.board;
      whyStale(each, board)
          .ifPresent(
              why -> {
                stale.add(each);
                if (board != null) {
                  reasons.put(board, why);
                }
              });
    }
    runtime.lock.run(
        () ->
            reasons.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(LiveBoard.STOP_ORDER))
                .forEach(
                    each -> {
                      var unused = each.getKey().close(each.getValue(), closed);
                    }));
    return stale;
  }

  private Optional<String> whyStale(ConfiguredController controller, @Nullable LiveBoard board) {
    ControllerConfig config = controller.config;
    List<LoadedDriver> now = drivers.of(config.type());
    Bus bus = controller.bus;
    if (closed || controller.removed) {
      return Optional.of(closed ? SHUTTING_DOWN : "its settings were removed");
    }
    if (board == null ? controller.changed : board.isClosing() || !meansTheSame(board, config)) {
      return Optional.of("its settings changed");
    }
    if (board == null ? !now.equals(controller.candidates) : isOutranked(controller, board, now)) {
      return Optional.of("its driver changed");
    }
    return bus == null || transports.areInstalled(bus.wiring())
        ? Optional.empty()
        : Optional.of("its transport stopped");
  }

  private static boolean meansTheSame(LiveBoard board, ControllerConfig config) {
    if (board.config.equals(config)) {
      return true;
    }
    Settings settings = board.driver.schema().check(config.settings());
    return config.error().isEmpty()
        && settings.problems().isEmpty()
        && board.driver.endpoint(board.name(), settings).equals(board.endpoint);
  }

  /** The drivers ahead of the one that serves were tried and failed, unless they are new. */
  private static boolean isOutranked(
      ConfiguredController controller, LiveBoard board, List<LoadedDriver> now) {
    int place = now.indexOf(board.driver);
    return place < 0 || !controller.candidates.containsAll(now.subList(0, place));
  }

  private void open(ConfiguredController controller, Set<String> held) {
    Holdings holdings = opener.clashes().holdings();
    String name = controller.config.name();
    Optional<Holding> had = holdings.of(name).filter(holding -> !holding.isNameOnly());
    if (!held.containsAll(keys(controller))) {
      // It has changed again, and needs links or names that this job does not hold.
      var unused = reconcile(each -> false, true);
    } else if (closed || controller.removed) {
      opener.release(controller);
    } else if (runtime.lock.get(controller::isWorthRetrying)) {
      opener.open(controller, held);
      if (!held.containsAll(controller.links)) {
        var unused = reconcile(each -> false, true);
      }
    }
    if (!closed && had.isPresent() && !had.equals(holdings.of(name))) {
      // Another may be waiting for what this one has given up.
      var unused = reconcile(each -> false, true);
    }
  }

  /** Names all that a controller has or wants, and another could want too. */
  private Set<String> keys(ConfiguredController controller) {
    Set<String> keys = new HashSet<>(opener.wantedLinks(controller.config));
    keys.addAll(controller.links);
    Optional.ofNullable(controller.bus).ifPresent(bus -> keys.addAll(bus.wiring().identities()));
    Stream<String> ids =
        Stream.ofNullable(controller.board)
            .flatMap(board -> board.devices.stream())
            .map(LiveDevice::id);
    // A device's default id begins with its controller's name and a dot.
    Stream.concat(controller.config.names(), ids)
        .forEach(name -> keys.add("name " + name.split("\\.", 2)[0]));
    return keys;
  }
}
