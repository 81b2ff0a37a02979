package dev.armature.itest.safety.soak;

import java.util.Map;
import java.util.TreeMap;

/** Counts events by kind. Thread-safe. */
final class Tally {
  private final Map<String, Integer> counts = new TreeMap<>();

  synchronized void add(String kind) {
    counts.merge(kind, 1, Integer::sum);
  }

  synchronized int total() {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  @Override
  public synchronized String toString() {
    return counts.toString();
  }
}
