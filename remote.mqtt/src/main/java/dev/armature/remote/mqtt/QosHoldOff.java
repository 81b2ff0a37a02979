package dev.armature.remote.mqtt;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Recognises commands that reach the broker after a stop, but may have been published before it.
 *
 * <p>A stop can pass a command of a higher QoS on the way to the broker. A command at QoS 2 waits
 * there for a second packet from its publisher. One at QoS 1 waits in its publisher's library when
 * too many are unacknowledged, which takes a stream. So after a stop such commands are refused
 * until none has come for a second, but for no longer than the time-out.
 *
 * <p>Thread-safe; times are from {@link System#nanoTime}.
 */
final class QosHoldOff {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  /** So many commands within a second are a stream. */
  private static final int STREAM = 3;

  /** Beyond this many, the least recently used is forgotten. */
  private static final int MAX_HISTORIES = 1024;

  private record DeviceAtQos(String device, int qos) {}

  /** What is known of one device's commands at one QoS. */
  private static final class History {
    final Deque<Long> arrivals = new ArrayDeque<>();
    boolean held;
    long stopped;
    long quietSince;
  }

  private final long timeout;
  private final Map<DeviceAtQos, History> histories = new LinkedHashMap<>(16, 0.75f, true);

  QosHoldOff(Duration timeout) {
    this.timeout = Math.max(SECOND, timeout.toNanos());
  }

  synchronized void noteStop(String device, int stopQos, long now) {
    for (int qos = stopQos + 1; qos <= 2; qos++) {
      History history = history(device, qos);
      if (qos == 2 || isStream(history.arrivals, now)) {
        history.held = true;
        history.stopped = now;
        history.quietSince = now;
      }
    }
  }

  /** Notes a command, and returns whether it must be refused. */
  synchronized boolean refuses(String device, int qos, long now) {
    History history = history(device, qos);
    history.arrivals.add(now);
    if (history.arrivals.size() > STREAM) {
      history.arrivals.remove();
    }
    history.held &= now - history.quietSince < SECOND && now - history.stopped < timeout;
    history.quietSince = now;
    return history.held;
  }

  private boolean isStream(Deque<Long> arrivals, long now) {
    return arrivals.size() == STREAM
        && arrivals.getLast() - arrivals.getFirst() < SECOND
        && now - arrivals.getLast() < timeout;
  }

  private History history(String device, int qos) {
    if (histories.size() > MAX_HISTORIES) {
      histories.remove(histories.keySet().iterator().next());
    }
    return histories.computeIfAbsent(new DeviceAtQos(device, qos), unused -> new History());
  }
}
