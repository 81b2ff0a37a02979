package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Client;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps a client that streams set-points, as a joystick does, from undoing a stop of one shaft. */
final class StreamTracker {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final int SET_POINTS = 3;

  private static final class SetPoints {
    final Deque<Long> times = new ArrayDeque<>();
    @Nullable String stoppedBy;

    boolean isStream() {
      return times.size() == SET_POINTS && times.getLast() - times.getFirst() <= SECOND;
    }
  }

  private final LongSupplier clock;
  private final Map<Client, SetPoints> byClient = new HashMap<>();

  StreamTracker(LongSupplier clock) {
    this.clock = clock;
  }

  /** Notes a set-point, whether or not it is carried out. */
  void note(Client client) {
    forgetSilent();
    Deque<Long> times = byClient.computeIfAbsent(client, unused -> new SetPoints()).times;
    times.addLast(clock.getAsLong());
    if (times.size() > SET_POINTS) {
      times.removeFirst();
    }
  }

  /** Forgets these clients' streams, since they have asked for rest. */
  void end(Predicate<Client> clients) {
    byClient.keySet().removeIf(clients);
  }

  /**
   * Marks the streams that are going on now as stopped. It uses no lambda, to be quick the first
   * time.
   */
  void stop(String by) {
    long now = clock.getAsLong();
    for (SetPoints each : byClient.values()) {
      if (each.stoppedBy == null && each.isStream() && now - each.times.getLast() < SECOND) {
        each.stoppedBy = by;
      }
    }
  }

  void refuseIfStopped(Client client, String shaft) {
    SetPoints own = byClient.get(client);
    if (own != null && own.stoppedBy != null) {
      throw new DeviceException(
          DeviceException.Reason.STOPPED,
          "Your stream of commands for %s was ended by %s. Send a stop or a zero, or pause for a second, before you move it again."
              .formatted(shaft, own.stoppedBy));
    }
  }

  private void forgetSilent() {
    long now = clock.getAsLong();
    byClient.values().removeIf(each -> now - each.times.getLast() >= SECOND);
  }
}
