package dev.armature.remote.mqtt.broker;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Notices a broker that gives both of the gateway's connections one client identifier, so that each
 * ends the other. Mosquitto gives no reason when it does so, which leaves only the timing to go by.
 * Thread-safe; times are from {@link System#nanoTime}.
 */
final class EvictionDetector {
  private static final Duration SAME_MOMENT = Duration.ofSeconds(1);

  // By client identifier: when the connections that are open were opened, and when the others
  // ended.
  private final Map<String, Long> opened = new HashMap<>();
  private final Map<String, Long> ended = new HashMap<>();

  private final Set<String> evicted = new HashSet<>();

  /** Judges how the last connection ended. It was evicted if the other opened then, and lasted. */
  synchronized void connecting(String identifier) {
    opened.remove(identifier);
    Long end = ended.remove(identifier);
    if (end != null
        && opened.values().stream()
            .anyMatch(start -> Math.abs(start - end) < SAME_MOMENT.toNanos())) {
      evicted.add(identifier);
    } else {
      evicted.clear();
    }
  }

  synchronized void opened(String identifier, long now) {
    opened.put(identifier, now);
  }

  synchronized void ended(String identifier, long now) {
    if (opened.remove(identifier) != null) {
      ended.put(identifier, now);
    }
  }

  /** Returns whether each connection was last ended by the other. */
  synchronized boolean evictEachOther() {
    return evicted.size() > 1;
  }
}
