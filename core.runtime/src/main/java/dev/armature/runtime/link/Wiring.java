package dev.armature.runtime.link;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

  /**
   * Returns the lasting names of the hardware that is there now, by the setting that leads to it.
   */
  public Map<String, String> lastingNames() {
    Map<String, String> names = new HashMap<>();
    adapters.forEach(
        each ->
            each.lastingName(on(each.kind(), endpoint))
                .ifPresent(name -> names.put(each.kind().setting(), name)));
    return names;
  }
}
