package dev.armature.itest.safety.soak;

import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;

/** The newest events on one bus, for the report of a failure. Thread-safe. */
final class EventLog {
  private static final int KEPT = 60;

  private final Deque<String> events = new ArrayDeque<>();

  synchronized void add(String event) {
    events.add(LocalTime.now().truncatedTo(ChronoUnit.MILLIS) + " " + event);
    if (events.size() > KEPT) {
      events.remove();
    }
  }

  @Override
  public synchronized String toString() {
    return String.join("\n", events);
  }
}
