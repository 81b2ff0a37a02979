package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.JarView;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.concurrent.KeyedQueue;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.lifecycle.DeviceObserver;
import dev.armature.runtime.service.DeviceHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Registers the devices as services. The framework tells a service's listeners one after another,
 * so one application that blocks would keep a device from all the rest. Each of others' bundles is
 * therefore an audience with registrations of its own, made on threads that nothing waits for.
 */
final class DeviceServices implements DeviceObserver {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceServices.class);

  /** The key and the number of the audience that the gateway's own bundles share. */
  private static final long SHARED = 0;

  private static final int WAIT_SECONDS = 2;

  private final BundleContext context;
  private final BiFunction<Client, DeviceView, DeviceHandle> handles;
  private final BiConsumer<Bundle, Runnable> watched;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> Threads.daemon("armature-services", task));
  private final KeyedQueue jobs = new KeyedQueue(threads);
  private final Map<String, List<DeviceView>> devices = new HashMap<>();
  private final Map<Long, Audience> audiences = new ConcurrentHashMap<>();
  private long lastNumber = SHARED;

  /** One bundle from its start to its stop. Guarded by the outer object. */
  private final class Audience {
    final long number;
    final Bundle bundle;
    final Map<String, DeviceOffer> offers = new HashMap<>();
    final Map<String, CompletableFuture<?>> changes = new HashMap<>();
    boolean dismissed;

    Audience(long number, Bundle bundle) {
      this.number = number;
      this.bundle = bundle;
    }

    void offer(String controller, List<DeviceView> views) {
      DeviceOffer next = new DeviceOffer(dismissed ? List.of() : views, handles);
      Optional<DeviceOffer> old = Optional.ofNullable(offers.put(controller, next));
      old.ifPresent(DeviceOffer::close);
      Runnable change =
          () -> {
            try {
              old.ifPresent(DeviceOffer::unregister);
              next.register(context, number);
            } catch (IllegalStateException e) {
              LOG.debug("The framework has taken the device services away itself", e);
            }
          };
      changes.put(
          controller,
          jobs.run(List.of(number + " " + controller), () -> watched.accept(bundle, change)));
    }
  }

  /** Runs each bundle's reaction to a change through {@code watched}. */
  DeviceServices(
      BundleContext context,
      BiFunction<Client, DeviceView, DeviceHandle> handles,
      BiConsumer<Bundle, Runnable> watched) {
    this.context = context;
    this.handles = handles;
    this.watched = watched;
    audiences.put(SHARED, new Audience(SHARED, context.getBundle()));
  }

  long audienceOf(long bundle) {
    Audience own = audiences.get(bundle);
    return own == null ? SHARED : own.number;
  }

  @Override
  public synchronized void devicesChanged(String controller, List<DeviceView> views) {
    devices.compute(controller, (name, old) -> views.isEmpty() ? null : views);
    audiences.values().forEach(each -> each.offer(controller, views));
  }

  /** Registers the devices for a bundle, so that they are there when its components look. */
  void starting(Bundle bundle) {
    String location = bundle.getLocation();
    boolean isOurs =
        bundle.getBundleId() == SHARED
            || location.startsWith("reference:")
            || location.contains(":" + JarView.SHIPPED);
    if (!isOurs) {
      Waiting.atMost(WAIT_SECONDS, enter(bundle));
    }
  }

  private synchronized CompletableFuture<Void> enter(Bundle bundle) {
    Audience audience = audiences.get(bundle.getBundleId());
    if (audience == null || audience.dismissed) {
      stopped(bundle.getBundleId());
      audience = new Audience(++lastNumber, bundle);
      audiences.put(bundle.getBundleId(), audience);
      devices.forEach(audience::offer);
    }
    return Waiting.all(audience.changes.values());
  }

  /** Ends a bundle's motion, and lets it start none until it has been started again. */
  synchronized void dismiss(long bundle) {
    Audience audience = audiences.get(bundle);
    if (audience != null && bundle != SHARED) {
      audience.dismissed = true;
      audience.offers.values().forEach(DeviceOffer::close);
    }
  }

  synchronized void stopped(long bundle) {
    Audience audience = bundle == SHARED ? null : audiences.remove(bundle);
    if (audience != null) {
      List.copyOf(audience.offers.keySet()).forEach(each -> audience.offer(each, List.of()));
    }
  }

  /** Gives applications a moment to take in that the devices have gone. */
  void close() {
    List<CompletableFuture<?>> changes = new ArrayList<>();
    synchronized (this) {
      audiences.values().forEach(each -> changes.addAll(each.changes.values()));
    }
    Waiting.atMost(WAIT_SECONDS, Waiting.all(changes));
    threads.shutdown();
  }
}
