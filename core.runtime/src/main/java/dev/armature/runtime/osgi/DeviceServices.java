package dev.armature.runtime.osgi;

import dev.armature.api.Device;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.lifecycle.DeviceObserver;
import dev.armature.runtime.service.DeviceHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Registers the devices as services. Registering runs applications' own code, which may take any
 * time, so each controller's changes are made in order on a thread that nothing waits for.
 */
final class DeviceServices implements DeviceObserver {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceServices.class);

  private final BundleContext context;
  private final BiFunction<Client, DeviceView, DeviceHandle> handles;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> Threads.daemon("armature-services", task));
  private final Map<String, CompletableFuture<List<ServiceRegistration<?>>>> registered =
      new ConcurrentHashMap<>();

  DeviceServices(BundleContext context, BiFunction<Client, DeviceView, DeviceHandle> handles) {
    this.context = context;
    this.handles = handles;
  }

  @Override
  public void devicesChanged(String controller, List<DeviceView> devices) {
    registered.compute(
        controller,
        (name, before) ->
            (before == null
                    ? CompletableFuture.<List<ServiceRegistration<?>>>completedFuture(List.of())
                    : before)
                .thenApplyAsync(old -> replace(old, devices), threads));
  }

  private List<ServiceRegistration<?>> replace(
      List<ServiceRegistration<?>> old, List<DeviceView> devices) {
    List<ServiceRegistration<?>> now = new ArrayList<>();
    try {
      old.forEach(ServiceRegistration::unregister);
      devices.forEach(device -> now.add(register(device)));
    } catch (IllegalStateException e) {
      LOG.debug("The framework has taken the device services away itself", e);
    }
    return now;
  }

  private ServiceRegistration<?> register(DeviceView device) {
    Map<Object, DeviceHandle> inUse = new ConcurrentHashMap<>();
    PerBundle<Object> factory =
        new PerBundle<>(
            client -> {
              DeviceHandle handle = handles.apply(client, device);
              inUse.put(handle.service(), handle);
              return handle.service();
            },
            service -> Optional.ofNullable(inUse.remove(service)).ifPresent(DeviceHandle::close));
    Map<String, String> properties =
        Map.of(
            Device.ID,
            device.id(),
            Device.CONTROLLER,
            device.controller(),
            Device.CHANNEL,
            device.channel(),
            Device.DRIVER,
            device.driver());
    String[] interfaces =
        DeviceHandle.interfaces(device).stream().map(Class::getName).toArray(String[]::new);
    return context.registerService(interfaces, factory, FrameworkUtil.asDictionary(properties));
  }

  /** Gives applications a moment to take in that the devices have gone. */
  void close() {
    CompletableFuture.allOf(registered.values().toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, 2, TimeUnit.SECONDS)
        .join();
    threads.shutdown();
  }
}
