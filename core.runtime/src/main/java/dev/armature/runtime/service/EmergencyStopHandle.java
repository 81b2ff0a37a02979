package dev.armature.runtime.service;

import dev.armature.api.EmergencyStop;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.runtime.bus.BusTask;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The emergency stop as one Java client sees it. */
public record EmergencyStopHandle(Gateway gateway, Client client) implements EmergencyStop {
  @Override
  public void trip(String reason) {
    // This call must not fail, and a likely reason, an exception's message, may be null.
    CompletableFuture<Void> stopped = gateway.trip(client, Objects.requireNonNullElse(reason, ""));
    // A driver's call has to return before its own bus can send the stop.
    if (!BusTask.isOnBusThread()) {
      stopped.join();
    }
  }

  @Override
  public void reset() {
    gateway.resetEmergencyStop(client);
  }

  @Override
  public Optional<String> reason() {
    return Optional.of(gateway.emergencyStop())
        .filter(EmergencyStopView::latched)
        .map(EmergencyStopView::reason);
  }
}
