package dev.armature.runtime.osgi;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import dev.armature.api.EmergencyStop;
import dev.armature.api.ReadingListener;
import dev.armature.api.driver.Driver;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.SerialTransport;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.GatewayListener;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.hosting.Configurator;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.runtime.Engine;
import dev.armature.runtime.link.LinkAdapter;
import dev.armature.runtime.link.gpio.GpioAdapter;
import dev.armature.runtime.link.serial.SerialAdapter;
import dev.armature.runtime.service.DeviceHandle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.bundle.EventHook;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the engine for as long as this bundle runs. A driver or transport is unbound before its
 * bundle stops, and unbinding returns only when its motors have been stopped on the wire.
 */
@Component(service = {})
public final class RuntimeComponent {
  private static final Logger LOG = LoggerFactory.getLogger(RuntimeComponent.class);

  private final Engine engine;
  private final DeviceServices devices;
  private final BundleHost host;
  private final ConsoleForms forms;
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  /** Starts the engine. It touches no wire until drivers, transports and settings arrive. */
  @Activate
  public RuntimeComponent(BundleContext context) {
    String home = context.getProperty("armature.home");
    Path state =
        home == null ? context.getDataFile("state").toPath() : Path.of(home, "data", "state");
    devices = new DeviceServices(context, this::handle, this::tellOfDevices);
    engine = new Engine(state, System::nanoTime, devices);
    host = new BundleHost(context, engine, devices);
    engine.health().put(host, host.faults);
    String[] hooks = {FindHook.class.getName(), EventListenerHook.class.getName()};
    registrations.add(
        context.registerService(hooks, new AudienceFilter(devices::audienceOf), null));
    registrations.add(context.registerService(EventHook.class, host, null));
    for (Bundle each : context.getBundles()) {
      if ((each.getState() & (Bundle.STARTING | Bundle.ACTIVE | Bundle.STOPPING)) != 0) {
        devices.starting(each);
      }
      if (each.getState() == Bundle.STOPPING) {
        host.stopping(each);
      }
    }
    registrations.add(context.registerService(HostedBundles.class, host, null));
    forms = new ConsoleForms(context, engine.gateway());
    engine.addListener(forms, forms);
    registrations.add(
        context.registerService(Configurator.class, new EngineConfigurator(engine), null));
    registrations.add(context.registerService(Gateway.class, engine.gateway(), null));
    registrations.add(context.registerService(Diagnostics.class, engine.diagnostics(), null));
    registrations.add(context.registerService(Commissioning.class, engine.commissioning(), null));
    registrations.add(
        context.registerService(
            EmergencyStop.class, new PerBundle<>(engine::emergencyStop, unused -> {}), null));
  }

  private DeviceHandle handle(Client client, DeviceView device) {
    return engine.handle(client, device);
  }

  private void tellOfDevices(Bundle bundle, Runnable change) {
    host.faults.run(bundle, "it gets or loses a device", change);
  }

  @Deactivate
  void deactivate() {
    engine.close();
    devices.close();
    forms.close();
    registrations.forEach(ServiceRegistration::unregister);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addDriver(Driver driver, ServiceReference<Driver> reference) {
    Bundle bundle = reference.getBundle();
    try {
      host.drivers.add(driver, reference, bundle);
    } catch (IllegalArgumentException e) {
      LOG.error("{} is not used. {}", bundle.getSymbolicName(), e.getMessage(), e);
    }
  }

  void removeDriver(ServiceReference<Driver> reference) {
    host.drivers.remove(reference);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSerialTransport(SerialTransport transport, ServiceReference<SerialTransport> reference) {
    addTransport(new SerialAdapter(transport), reference);
  }

  void removeSerialTransport(ServiceReference<SerialTransport> reference) {
    host.withdraw(reference);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addGpioTransport(GpioTransport transport, ServiceReference<GpioTransport> reference) {
    addTransport(new GpioAdapter(transport), reference);
  }

  void removeGpioTransport(ServiceReference<GpioTransport> reference) {
    host.withdraw(reference);
  }

  private void addTransport(LinkAdapter transport, ServiceReference<?> reference) {
    engine.addTransport(transport);
    host.onWithdrawal(reference, () -> engine.removeTransport(transport));
  }

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  void setGuardian(Guardian guardian) {
    engine.setGuardian(guardian);
  }

  void unsetGuardian(Guardian guardian) {
    engine.setGuardian(null);
  }

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  void setDeployment(Deployment ready) {
    engine.settingsLoaded();
  }

  void unsetDeployment(Deployment gone) {
    // Its controllers go on.
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addSafeguard(Safeguard safeguard, ServiceReference<Safeguard> reference) {
    engine.health().put(reference, safeguard);
  }

  /**
   * A safeguard that goes because its bundle is stopped counts as failing until the bundle is back.
   */
  void removeSafeguard(ServiceReference<Safeguard> reference) {
    engine.health().remove(reference);
    Bundle bundle = reference.getBundle();
    if (bundle != null && bundle.getState() != Bundle.ACTIVE) {
      String name =
          Objects.toString(reference.getProperty(Safeguard.NAME), bundle.getSymbolicName());
      Concern stopped =
          new Concern(
              name,
              true,
              "The %s does not work, since the bundle %s is stopped. Start it on the console's Bundles page."
                  .formatted(name, bundle.getSymbolicName()));
      engine
          .health()
          .put(
              bundle.getBundleId(),
              () -> bundle.getState() == Bundle.ACTIVE ? List.of() : List.of(stopped));
    }
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addGatewayListener(GatewayListener listener, ServiceReference<GatewayListener> reference) {
    engine.addListener(reference, listener);
  }

  void removeGatewayListener(ServiceReference<GatewayListener> reference) {
    engine.removeListener(reference);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addReadingListener(ReadingListener listener, ServiceReference<ReadingListener> reference) {
    Bundle bundle = reference.getBundle();
    engine.addListener(
        reference,
        event -> {
          if (event instanceof GatewayEvent.NewReading news) {
            host.faults.run(
                bundle,
                "it takes a reading",
                () -> listener.onReading(news.device(), news.reading()));
          }
        });
  }

  void removeReadingListener(ServiceReference<ReadingListener> reference) {
    engine.removeListener(reference);
  }
}
