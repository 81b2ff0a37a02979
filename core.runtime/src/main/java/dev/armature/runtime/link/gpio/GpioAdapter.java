package dev.armature.runtime.link.gpio;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.Location;
import dev.armature.runtime.link.BoardPlace;
import dev.armature.runtime.link.Link;
import dev.armature.runtime.link.LinkAdapter;
import java.util.List;

/** GPIO chips. A controller has its lines, and so its bus, to itself. */
public record GpioAdapter(GpioTransport transport) implements LinkAdapter {
  @Override
  public DriverType.Link kind() {
    return DriverType.Link.GPIO;
  }

  @Override
  public boolean accepts(String chip) {
    return transport.accepts(chip);
  }

  @Override
  public List<Location> present() {
    return transport.chips();
  }

  @Override
  public String identify(Endpoint endpoint) {
    String line = endpoint.settings().get(BoardPlace.LINE);
    return transport.identify(endpoint)
        + (line == null ? " of " + endpoint.controller() : " line " + line);
  }

  @Override
  public Link link(Endpoint endpoint, Runnable onChange) {
    return new GpioLines(transport);
  }
}
