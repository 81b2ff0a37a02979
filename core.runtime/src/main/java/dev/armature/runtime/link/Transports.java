package dev.armature.runtime.link;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import dev.armature.internal.settings.Values;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The transports that are installed. Thread-safe. */
public final class Transports {
  private final List<LinkAdapter> adapters = new CopyOnWriteArrayList<>();

  public void add(LinkAdapter adapter) {
    adapters.add(adapter);
  }

  public void remove(LinkAdapter adapter) {
    adapters.remove(adapter);
  }

  /** Finds the transport for each link of an endpoint, or throws {@code INVALID}. */
  public Wiring wire(List<DriverType.Link> kinds, Endpoint endpoint) {
    return new Wiring(
        endpoint,
        kinds.stream().map(kind -> find(kind, Wiring.on(kind, endpoint).location())).toList());
  }

  private LinkAdapter find(DriverType.Link kind, String location) {
    return of(kind)
        .filter(each -> each.accepts(location))
        .findFirst()
        .orElseThrow(
            () ->
                new DeviceException(
                    DeviceException.Reason.INVALID,
                    "Nothing installed can open %s. Check its spelling, and that the transport bundles run."
                        .formatted(Values.quote(location))));
  }

  /** Returns whether two endpoints are on the same links right now. */
  public boolean areSame(List<DriverType.Link> kinds, Endpoint one, Endpoint other) {
    try {
      return wire(kinds, one).identities().equals(wire(kinds, other).identities());
    } catch (DeviceException noTransport) {
      return false;
    }
  }

  public boolean areInstalled(Wiring wiring) {
    return adapters.containsAll(wiring.adapters());
  }

  /** Returns the ports or chips that are present, real ones before simulated ones. */
  public List<Location> present(DriverType.Link kind) {
    return of(kind)
        .flatMap(each -> each.present().stream())
        .sorted(Comparator.comparing(each -> each.name().startsWith("sim")))
        .toList();
  }

  private Stream<LinkAdapter> of(DriverType.Link kind) {
    return adapters.stream().filter(each -> each.kind() == kind);
  }
}
