package dev.armature.remote.mqtt;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * Pairs the two copies of each stop: the one from the connection for stops, which has no commands
 * before it, and the one that the session gets in order with the commands.
 *
 * <p>Commands that come between an early copy and its twin were published before the stop, and must
 * not undo it. A late copy is dropped, or it would end what was commanded after the stop.
 * Thread-safe; times are from {@link System#nanoTime}.
 */
final class StopOrdering {
  static final int MAX_UNPAIRED = 4096;

  private record Copy(String topic, List<String> devices, long arrived) {}

  private final long timeout;

  /** Stops that only the connection for stops has delivered, oldest first. */
  private final Deque<Copy> early = new ArrayDeque<>();

  /** Stops that only the session has delivered, oldest first. */
  private final Deque<Copy> late = new ArrayDeque<>();

  StopOrdering(Duration timeout) {
    this.timeout = timeout.toNanos();
  }

  /** Notes a stop from the connection for stops, and returns whether it is still to be obeyed. */
  synchronized boolean express(String topic, List<String> devices, long now) {
    return !pair(new Copy(topic, devices, now), late, early);
  }

  /** Notes a stop from the session. That one is always obeyed, and gets the reply. */
  synchronized void inOrder(String topic, long now) {
    pair(new Copy(topic, List.of(), now), early, late);
  }

  /** Returns whether a stop for this device has overtaken the command that comes now. */
  synchronized boolean isAhead(String device) {
    return early.size() == MAX_UNPAIRED
        || early.stream().anyMatch(stop -> stop.devices().contains(device));
  }

  /**
   * Notes that the session has had all that the broker passed on before a time. An earlier stop
   * that is still unpaired has no twin.
   */
  synchronized void sessionReached(long time) {
    dropBefore(early, time);
  }

  /** Notes that the connection for stops is new, and will not deliver what the session has had. */
  synchronized void expressRestarted() {
    late.clear();
  }

  /** Returns whether the twin was waiting. If it was not, this copy waits for it. */
  private boolean pair(Copy copy, Deque<Copy> twins, Deque<Copy> waiting) {
    dropBefore(early, copy.arrived() - timeout);
    dropBefore(late, copy.arrived() - timeout);
    for (Iterator<Copy> each = twins.iterator(); each.hasNext(); ) {
      if (each.next().topic().equals(copy.topic())) {
        each.remove();
        return true;
      }
    }
    if (waiting.size() < MAX_UNPAIRED) {
      waiting.add(copy);
    }
    return false;
  }

  private static void dropBefore(Deque<Copy> copies, long time) {
    while (!copies.isEmpty() && copies.element().arrived() - time < 0) {
      copies.remove();
    }
  }
}
