package dev.armature.runtime.link.serial;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import dev.armature.api.link.SerialTransport;
import dev.armature.runtime.link.Link;
import dev.armature.runtime.link.LinkAdapter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Serial ports, which boards with different addresses can share. */
public record SerialAdapter(SerialTransport transport) implements LinkAdapter {
  /** The names that the kernel hands out in the order in which it finds adapters. */
  private static final Pattern NUMBERED = Pattern.compile(".*tty(USB|ACM)\\d+");

  @Override
  public DriverType.Link kind() {
    return DriverType.Link.SERIAL;
  }

  @Override
  public boolean accepts(String port) {
    return transport.accepts(port);
  }

  @Override
  public List<Location> present() {
    return transport.ports();
  }

  @Override
  public String identify(Endpoint endpoint) {
    return transport.identify(endpoint);
  }

  @Override
  public Optional<String> lastingName(Endpoint endpoint) {
    return NUMBERED.matcher(endpoint.location()).matches()
        ? transport.adapter(endpoint)
        : Optional.empty();
  }

  @Override
  public Link link(Endpoint endpoint, Runnable onChange) {
    return new SerialWire(transport, PortSetUp.of(endpoint), onChange);
  }
}
