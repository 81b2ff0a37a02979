package dev.armature.runtime.osgi;

import dev.armature.runtime.Engine;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.Bundle;

/** Tells the engine which types have a driver that is installed, but stopped or disabled. */
final class StoppedDrivers {
  private final Engine engine;

  /** By type, the installed bundles whose driver has gone at some time. */
  private final Map<String, Set<Bundle>> bundles = new HashMap<>();

  StoppedDrivers(Engine engine) {
    this.engine = engine;
  }

  /** Notes a driver that is about to go. */
  synchronized void add(String type, Bundle bundle) {
    bundles.computeIfAbsent(type, unused -> new LinkedHashSet<>()).add(bundle);
    explain(type);
  }

  synchronized void stateChanged(Bundle changed) {
    for (Map.Entry<String, Set<Bundle>> each : List.copyOf(bundles.entrySet())) {
      if (each.getValue().contains(changed)) {
        each.getValue().removeIf(bundle -> bundle.getState() == Bundle.UNINSTALLED);
        explain(each.getKey());
      }
    }
  }

  private void explain(String type) {
    Optional<Bundle> bundle = bundles.getOrDefault(type, Set.of()).stream().findFirst();
    engine.explainAbsence(type, bundle.map(installed -> why(type, installed)));
  }

  private static String why(String type, Bundle bundle) {
    return bundle.getState() == Bundle.ACTIVE
        ? "The driver for %s is disabled. Enable the component of %s on the console's Components page."
            .formatted(type, bundle.getSymbolicName())
        : "The driver for %s is stopped. Start %s on the console's Bundles page."
            .formatted(type, bundle.getSymbolicName());
  }
}
