package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonCommands;
import dev.armature.internal.json.Problem;
import dev.armature.internal.json.Views;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Trips and resets the emergency stop. A reset waits for the disk, so it runs on a thread of its
 * own. A trip from any source can therefore overtake it, and must then not be undone by it.
 */
final class EmergencyStop {
  private final Gateway gateway;
  private final AtomicBoolean resetting = new AtomicBoolean();

  EmergencyStop(Gateway gateway) {
    this.gateway = gateway;
  }

  CompletableFuture<?> trip(JsonCommands commands, byte[] body) {
    return commands.trip(body.length > Json.MAX_BYTES ? new byte[0] : body);
  }

  CompletableFuture<?> reset(Client client) {
    long tripsBefore = gateway.emergencyStop().trips();
    if (!resetting.compareAndSet(false, true)) {
      throw new Problem(429, "busy", "Another reset is under way. Wait for its answer.");
    }
    return CompletableFuture.supplyAsync(
        () -> resetUnlessOvertaken(client, tripsBefore),
        task -> new Thread(task, "armature-mqtt-reset").start());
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
