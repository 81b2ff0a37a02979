package dev.armature.runtime.service;

import dev.armature.api.EmergencyStop;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import java.util.Objects;
import java.util.Optional;

/** The emergency stop as one Java client sees it. */
public record EmergencyStopHandle(Gateway gateway, Client client) implements EmergencyStop {
  @Override
  public void trip(String reason) {
    // This call must not fail, and a likely reason, an exception's message, may be null.
    gateway.trip(client, Objects.requireNonNullElse(reason, "")).join();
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
