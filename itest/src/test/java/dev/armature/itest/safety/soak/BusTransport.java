package dev.armature.itest.safety.soak;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import dev.armature.simulator.Simulator;
import java.io.IOException;
import java.util.List;
import org.osgi.framework.ServiceRegistration;

/** The transport of one simulated wire. It comes and goes as a transport's bundle does. */
final class BusTransport implements SerialTransport, GpioTransport {
  private final GatewayHost host;
  private final Simulator simulator;
  private final String wire;
  private List<ServiceRegistration<?>> services = List.of();

  BusTransport(GatewayHost host, Simulator simulator, String wire) {
    this.host = host;
    this.simulator = simulator;
    this.wire = wire;
  }

  void start() {
    if (services.isEmpty()) {
      services =
          List.of(
              host.register(SerialTransport.class, this), host.register(GpioTransport.class, this));
    }
  }

  void stop() {
    services.forEach(ServiceRegistration::unregister);
    services = List.of();
  }

  @Override
  public boolean accepts(String location) {
    return location.equals(wire);
  }

  @Override
  public String identify(Endpoint endpoint) {
    return wire;
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    return simulator.serial().open(endpoint, baud);
  }

  @Override
  public GpioChip open(Endpoint endpoint) throws IOException {
    return simulator.gpio().open(endpoint);
  }
}
