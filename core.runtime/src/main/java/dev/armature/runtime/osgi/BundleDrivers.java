package dev.armature.runtime.osgi;

import dev.armature.api.driver.Driver;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.runtime.Engine;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.osgi.BundleFaults.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;

/**
 * The drivers that bundles offer. The engine gets each one unless its bundle is held for a trial.
 * Thread-safe; the lock is not held while a driver runs or a controller changes over.
 */
final class BundleDrivers {
  private record Offer(ServiceReference<Driver> reference, Bundle bundle, LoadedDriver driver) {
    boolean isFrom(long id) {
      return bundle.getBundleId() == id;
    }

    String type() {
      return driver.type().name();
    }
  }

  final StoppedDrivers stopped;

  private final Engine engine;
  private final Map<ServiceReference<Driver>, Offer> offers = new ConcurrentHashMap<>();
  private final Map<ServiceReference<Driver>, Fault> refused = new ConcurrentHashMap<>();
  private final Set<Long> held = new HashSet<>();

  BundleDrivers(Engine engine) {
    this.engine = engine;
    this.stopped = new StoppedDrivers(engine);
  }

  /** Throws {@link IllegalArgumentException} if the driver cannot describe itself. */
  void add(Driver driver, ServiceReference<Driver> reference, Bundle bundle) {
    LoadedDriver loaded = engine.load(driver, bundle.getVersion().toString());
    Offer offer = new Offer(reference, bundle, loaded);
    Optional<String> objection = isHeld(bundle) ? Optional.empty() : objection(offer);
    if (objection.isPresent()) {
      String what =
          "is not used. " + objection.get() + " Put its jar in the deploy folder instead.";
      refused.put(reference, Fault.of(bundle, what));
    } else {
      enter(offer).join();
    }
  }

  /** Guards against a driver that had no trial, as one that is installed on the console. */
  private Optional<String> objection(Offer offer) {
    Optional<Offer> serving =
        offers.values().stream()
            .filter(each -> each.type().equals(offer.type()) && engine.isBest(each.driver()))
            .findAny();
    if (serving.isEmpty()) {
      return Optional.empty();
    }
    String name = serving.get().bundle().getSymbolicName();
    if (!Objects.equals(name, offer.bundle().getSymbolicName())) {
      return Optional.of("Another bundle serves the type " + offer.type() + ": " + name + ".");
    }
    if (offer.bundle().getVersion().compareTo(serving.get().bundle().getVersion()) < 0) {
      return Optional.empty();
    }
    return engine.gateway().controllers().stream()
        .filter(each -> each.type().equals(offer.type()) && !each.devices().isEmpty())
        .filter(each -> !opens(offer, each))
        .map(each -> "It cannot open " + each.name() + " with the devices that it has now.")
        .findFirst();
  }

  private boolean opens(Offer offer, ControllerView controller) {
    SettingsReport report = engine.check(offer.driver(), controller.name(), controller.settings());
    return report.problems().isEmpty() && report.devices().containsAll(controller.devices());
  }

  private synchronized boolean isHeld(Bundle bundle) {
    return held.contains(bundle.getBundleId());
  }

  private synchronized CompletableFuture<Void> enter(Offer offer) {
    offers.put(offer.reference(), offer);
    return held.contains(offer.bundle().getBundleId())
        ? CompletableFuture.completedFuture(null)
        : engine.startUsing(offer.driver());
  }

  synchronized void hold(long bundle) {
    held.add(bundle);
  }

  synchronized CompletableFuture<Void> admit(long bundle) {
    held.remove(bundle);
    return Waiting.all(of(bundle).map(engine::startUsing).toList());
  }

  synchronized void uninstalled(long bundle) {
    held.remove(bundle);
  }

  void remove(ServiceReference<Driver> reference) {
    refused.remove(reference);
    withdraw(each -> each.reference().equals(reference)).join();
  }

  void removeAll(long bundle) {
    withdraw(each -> each.isFrom(bundle)).join();
  }

  private synchronized CompletableFuture<Void> withdraw(Predicate<Offer> which) {
    List<Offer> gone = offers.values().stream().filter(which).toList();
    gone.forEach(each -> offers.remove(each.reference()));
    gone.stream()
        .filter(each -> !isHeld(each.bundle()))
        .forEach(each -> stopped.add(each.type(), each.bundle()));
    return Waiting.all(gone.stream().map(each -> engine.stopUsing(each.driver())).toList());
  }

  Stream<LoadedDriver> of(long bundle) {
    return offers.values().stream().filter(each -> each.isFrom(bundle)).map(Offer::driver);
  }

  /** Returns a fault for each refused driver, and each controller whose driver threw or hung. */
  Stream<Fault> faults() {
    return Stream.concat(
        refused.values().stream(),
        engine.gateway().controllers().stream()
            .filter(each -> each.state() == ControllerState.FAULT)
            .flatMap(this::faults));
  }

  private Stream<Fault> faults(ControllerView failed) {
    String what = "drives %s, which is in fault. %s".formatted(failed.name(), failed.message());
    return offers.values().stream()
        .filter(each -> each.type().equals(failed.type()) && engine.isBest(each.driver()))
        .filter(each -> each.driver().version().equals(failed.driverVersion()))
        .map(each -> Fault.of(each.bundle(), what));
  }
}
