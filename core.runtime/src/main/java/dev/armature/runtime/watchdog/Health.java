package dev.armature.runtime.watchdog;

import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.runtime.events.Events;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Collects what is wrong with the safeguards, and logs each change. Thread-safe. */
public final class Health {
  private final Events events;
  private final Map<Object, Safeguard> safeguards = new ConcurrentHashMap<>();
  private List<Concern> reported = List.of();

  public Health(Events events) {
    this.events = events;
  }

  /** Adds a safeguard, in the place of any under the same key. */
  public void put(Object key, Safeguard safeguard) {
    safeguards.put(key, safeguard);
  }

  public void remove(Object key) {
    safeguards.remove(key);
  }

  public List<Concern> concerns() {
    return safeguards.values().stream()
        .flatMap(each -> each.concerns().stream())
        .sorted(Comparator.comparing(Concern::safeguard).thenComparing(Concern::message))
        .toList();
  }

  /** Tells of what has changed since the last call. */
  public synchronized void report() {
    List<Concern> now = concerns();
    if (!now.equals(reported)) {
      now.stream()
          .filter(each -> !reported.contains(each))
          .forEach(each -> events.warn(each.message()));
      List<String> still = now.stream().map(Concern::safeguard).toList();
      reported.stream()
          .map(Concern::safeguard)
          .distinct()
          .filter(each -> !still.contains(each))
          .forEach(
              each -> events.info("Nothing is wrong with the safeguard '" + each + "' any more."));
      reported = now;
    }
  }
}
