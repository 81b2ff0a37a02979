package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.runtime.Engine;
import dev.armature.runtime.osgi.BundleFaults.Fault;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.bundle.EventHook;

/**
 * Follows bundles as they start and stop. It is a hook because hooks come before all listeners, and
 * so before Declarative Services calls a {@code @Deactivate} that may never return.
 */
final class BundleHost implements HostedBundles, EventHook {
  final BundleDrivers drivers;
  final BundleFaults faults;

  private final BundleContext context;
  private final Engine engine;
  private final DeviceServices devices;
  private final Map<ServiceReference<?>, Runnable> withdrawals = new ConcurrentHashMap<>();
  private final Map<Long, Runnable> stopping = new ConcurrentHashMap<>();

  BundleHost(BundleContext context, Engine engine, DeviceServices devices) {
    this.context = context;
    this.engine = engine;
    this.devices = devices;
    this.drivers = new BundleDrivers(engine);
    this.faults = new BundleFaults(drivers::faults);
  }

  @Override
  public void event(BundleEvent event, Collection<BundleContext> listeners) {
    Bundle bundle = event.getBundle();
    long id = bundle.getBundleId();
    switch (event.getType()) {
      case BundleEvent.STARTING, BundleEvent.LAZY_ACTIVATION -> devices.starting(bundle);
      case BundleEvent.STOPPING -> stopping(bundle);
      case BundleEvent.STOPPED -> stopped(id);
      case BundleEvent.UNINSTALLED -> {
        stopped(id);
        drivers.uninstalled(id);
      }
      default -> {}
    }
    drivers.stopped.stateChanged(bundle);
  }

  void stopping(Bundle bundle) {
    dismiss(bundle.getBundleId());
    stopping.computeIfAbsent(bundle.getBundleId(), id -> faults.watch(bundle, "stopping"));
  }

  private void stopped(long bundle) {
    Optional.ofNullable(stopping.remove(bundle)).ifPresent(Runnable::run);
    devices.stopped(bundle);
    faults.stopped(bundle);
  }

  /** Notes how to stop using a service, for {@link #withdraw} or its bundle's dismissal. */
  void onWithdrawal(ServiceReference<?> service, Runnable action) {
    withdrawals.put(service, action);
  }

  void withdraw(ServiceReference<?> service) {
    Optional.ofNullable(withdrawals.remove(service)).ifPresent(Runnable::run);
  }

  @Override
  public void dismiss(long id) {
    Bundle bundle = context.getBundle(id);
    if (bundle == null) {
      return;
    }
    devices.dismiss(id);
    engine.gateway().abandon(PerBundle.client(bundle)::equals, "its bundle is stopping");
    drivers.removeAll(id);
    withdrawals.keySet().stream()
        .filter(each -> bundle.equals(each.getBundle()))
        .forEach(this::withdraw);
  }

  @Override
  public void holdDrivers(long bundle) {
    drivers.hold(bundle);
  }

  @Override
  public void admitDrivers(long bundle) {
    drivers.admit(bundle).join();
  }

  @Override
  public List<String> types(long bundle) {
    return drivers.of(bundle).map(each -> each.type().name()).distinct().sorted().toList();
  }

  @Override
  public boolean serves(long bundle) {
    return drivers.of(bundle).anyMatch(engine::isBest);
  }

  @Override
  public SettingsReport check(long bundle, String type, String name, Map<String, String> settings) {
    return engine.check(
        drivers.of(bundle).filter(each -> each.type().name().equals(type)).findAny().orElseThrow(),
        name,
        settings);
  }

  @Override
  public Runnable watch(long id, String doing) {
    Bundle bundle = context.getBundle(id);
    return bundle == null ? () -> {} : faults.watch(bundle, doing);
  }

  @Override
  public Map<Long, String> faults() {
    return faults
        .all()
        .collect(Collectors.toMap(Fault::bundle, Fault::message, (one, two) -> one + " " + two));
  }
}
