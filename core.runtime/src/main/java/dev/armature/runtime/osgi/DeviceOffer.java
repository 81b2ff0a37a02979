package dev.armature.runtime.osgi;

import dev.armature.api.Device;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.runtime.service.DeviceHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** One controller's devices, as services for one audience, from its opening to its closing. */
final class DeviceOffer {
  private final List<DeviceView> devices;
  private final BiFunction<Client, DeviceView, DeviceHandle> handles;
  private final Map<Object, DeviceHandle> inUse = new HashMap<>();
  private volatile boolean closed;

  /** Used only by {@link #register} and {@link #unregister}, which the caller runs in turn. */
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  DeviceOffer(List<DeviceView> devices, BiFunction<Client, DeviceView, DeviceHandle> handles) {
    this.devices = devices;
    this.handles = handles;
  }

  /** Runs the audience's code. */
  void register(BundleContext context, long audience) {
    for (DeviceView device : devices) {
      if (closed) {
        return;
      }
      Map<String, Object> properties =
          Map.of(
              Device.ID, device.id(),
              Device.CONTROLLER, device.controller(),
              Device.CHANNEL, device.channel(),
              Device.DRIVER, device.driver(),
              AudienceFilter.PROPERTY, audience);
      registrations.add(
          context.registerService(
              DeviceHandle.interfaces(device).stream().map(Class::getName).toArray(String[]::new),
              new PerBundle<>(client -> lend(client, device), this::takeBack),
              FrameworkUtil.asDictionary(properties)));
    }
  }

  /** Runs the audience's code. */
  void unregister() {
    registrations.forEach(ServiceRegistration::unregister);
  }

  private synchronized Object lend(Client client, DeviceView device) {
    DeviceHandle handle = handles.apply(client, device);
    inUse.put(handle.service(), handle);
    if (closed) {
      handle.close();
    }
    return handle.service();
  }

  private synchronized void takeBack(Object service) {
    Optional.ofNullable(inUse.remove(service)).ifPresent(DeviceHandle::close);
  }

  /** Ends the motion that was started through these services, and refuses more. Does not block. */
  synchronized void close() {
    closed = true;
    inUse.values().forEach(DeviceHandle::close);
  }
}
