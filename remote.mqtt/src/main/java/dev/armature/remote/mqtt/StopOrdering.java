package dev.armature.remote.mqtt;

import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Pairs the two copies of each stop: the one from the connection for stops, which has no commands
 * before it, and the one that comes in order with the commands.
 *
 * <p>Commands that come between an early copy and its twin were published before the stop, and must
 * not undo it. A late copy is dropped, or it would end what was commanded after the stop. A copy
 * whose twin never comes is forgotten after the time-out. Thread-safe; times are from {@link
 * System#nanoTime}.
 */
final class StopOrdering {
  private static final int MAX_TOPICS = 256;

  /** By how many stops the connection for stops is ahead, and since when they have differed. */
  private record Lead(int stops, long since) {}

  private final long timeout;
  private final Map<String, Lead> leads = new HashMap<>();

  StopOrdering(Duration timeout) {
    this.timeout = timeout.toNanos();
  }

  /** Notes a stop from the connection for stops, and returns whether it is still to be obeyed. */
  synchronized boolean express(IncomingMessage stop, long now) {
    // On this connection only a stop that the broker had stored is marked retained. It has no twin.
    return stop.retained() || add(stop.topic(), 1, now) >= 0;
  }

  /**
   * Notes a stop that came in order. That one is always obeyed, and gets the reply. One that the
   * broker had stored has no twin, but is forgotten when the session begins to take commands.
   */
  synchronized void inOrder(IncomingMessage stop, long now) {
    add(stop.topic(), -1, now);
  }

  /** Returns whether a stop on this topic has overtaken the command that comes now. */
  synchronized boolean isAhead(String topic, long now) {
    return current(topic, now).stops() > 0;
  }

  /** Starts afresh. Call it when either connection may have missed a stop. */
  synchronized void forget() {
    leads.clear();
  }

  /** Returns the lead as it was before. */
  private int add(String topic, int change, long now) {
    Lead before = current(topic, now);
    leads.remove(topic);
    if (before.stops() + change != 0 && leads.size() < MAX_TOPICS) {
      leads.put(topic, new Lead(before.stops() + change, before.since()));
    }
    return before.stops();
  }

  private Lead current(String topic, long now) {
    leads.values().removeIf(lead -> now - lead.since() > timeout);
    return leads.getOrDefault(topic, new Lead(0, now));
  }
}
