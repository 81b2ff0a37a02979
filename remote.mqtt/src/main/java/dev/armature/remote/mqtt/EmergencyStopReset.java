package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.Problem;
import dev.armature.internal.json.Views;
import dev.armature.internal.support.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Resets the emergency stop on a thread of its own, because a reset waits for the disk. A trip that
 * comes in the meantime, from any source, is not undone.
 */
final class EmergencyStopReset {
  private final Gateway gateway;
  private final AtomicBoolean resetting = new AtomicBoolean();

  EmergencyStopReset(Gateway gateway) {
    this.gateway = gateway;
  }

  CompletableFuture<?> start(Client client) {
    long tripsBefore = gateway.emergencyStop().trips();
    if (!resetting.compareAndSet(false, true)) {
      throw new Problem(429, "busy", "Another reset is under way. Wait for its answer.");
    }
    return CompletableFuture.supplyAsync(
        () -> resetUnlessOvertaken(client, tripsBefore),
        task -> Threads.daemon("armature-mqtt-reset", task).start());
  }

  private Object resetUnlessOvertaken(Client client, long tripsBefore) {
    try {
      gateway.resetEmergencyStop(client, tripsBefore);
    } finally {
      resetting.set(false);
    }
    return Views.emergencyStop(gateway.emergencyStop());
  }
}
