package dev.armature.runtime.link;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import java.util.List;

/** A controller's endpoint, and the transport for each of its links. */
public record Wiring(Endpoint endpoint, List<LinkAdapter> adapters) {
  /** Returns an endpoint as one of its links sees it. */
  static Endpoint on(DriverType.Link kind, Endpoint endpoint) {
    String location = endpoint.settings().getOrDefault(kind.setting(), "");
    return new Endpoint(endpoint.controller(), endpoint.type(), location, endpoint.settings());
  }

  /**
   * Names each link as it is right now: device names change with replugging. Asks the transports.
   */
  public List<String> identities() {
    return adapters.stream()
        .map(each -> each.kind() + " " + each.identify(on(each.kind(), endpoint)))
        .toList();
  }
}
