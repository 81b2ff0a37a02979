package dev.armature.runtime.link;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import java.util.List;
import java.util.Optional;

/** One installed transport, in the terms that all kinds of link share. */
public interface LinkAdapter {
  DriverType.Link kind();

  /** Returns whether this port or chip is this transport's to open. */
  boolean accepts(String location);

  /** Returns the ports or chips that are present. */
  List<Location> present();

  /** Returns the same text for all endpoints that are on one link right now. */
  String identify(Endpoint endpoint);

  /**
   * Returns a name that stays with the hardware now at this place, if the place's own name does
   * not.
   */
  default Optional<String> lastingName(Endpoint endpoint) {
    return Optional.empty();
  }

  /** Makes a closed link, which runs {@code onChange} when its stop plan changes. */
  Link link(Endpoint endpoint, Runnable onChange);
}
