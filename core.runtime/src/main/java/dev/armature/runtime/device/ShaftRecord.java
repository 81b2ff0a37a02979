package dev.armature.runtime.device;

import dev.armature.api.Fault;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Verb;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a shaft or a power output beyond its present motion. It outlasts edits and
 * driver swaps.
 */
final class ShaftRecord {
  record Claim(Client holder, Lease lease) {}

  final Map<String, Fault> faults = new LinkedHashMap<>();
  final StreamTracker streams;
  @Nullable Claim claim;

  /** Whether drive has been removed from a shaft that a hold would power again. */
  boolean released;

  /**
   * When it was last stopped by a client or a fault, by {@link System#nanoTime()}, and by which.
   */
  private long stoppedAt;

  private @Nullable String stoppedBy;

  ShaftRecord(LongSupplier clock) {
    streams = new StreamTracker(clock);
  }

  /** Counts an action towards its client's stream, or ends that if it asks for rest. */
  void note(Client client, Action action, EmergencyLatch latch) {
    Verb verb = action.verb();
    if (verb.stops() || verb == Verb.CLEAR_FAULT || Motion.isZero(action)) {
      streams.end(client::equals);
    } else if (verb.effect() == Verb.Effect.RUNS || verb.effect() == Verb.Effect.MOVES) {
      noteSetPoint(client, latch);
    }
  }

  void noteSetPoint(Client client, EmergencyLatch latch) {
    streams.note(client);
    if (latch.state().latched()) {
      streams.stop(EmergencyLatch.NAME);
    }
  }

  void markStopped(String by) {
    stoppedAt = System.nanoTime();
    stoppedBy = by;
    streams.stop(by);
  }

  void refuseIfStopped(Client client, String name, long arrived) {
    streams.refuseIfStopped(client, name);
    if (stoppedBy != null && stoppedAt - arrived > 0) {
      throw QueuedCall.stopped(stoppedBy);
    }
  }

  void endClaimOf(Predicate<Client> clients) {
    if (claim != null && clients.test(claim.holder)) {
      claim = null;
    }
  }
}
