package dev.armature.internal.gateway;

import dev.armature.api.Fault;
import dev.armature.api.Reading;

/** Something that front ends pass on. */
public sealed interface GatewayEvent {
  /** A reading changed, or a second has passed. A slow listener skips to the newest. */
  record NewReading(String device, Reading reading) implements GatewayEvent {}

  /** A controller appeared, or its state, message or devices changed. */
  record ControllerChanged(ControllerView controller) implements GatewayEvent {}

  /** A controller's settings were removed. */
  record ControllerRemoved(String name) implements GatewayEvent {}

  /** A driver came, went or was replaced. */
  record DriversChanged() implements GatewayEvent {}

  /** A fault appeared in a device's reading. */
  record FaultRaised(String device, Fault fault) implements GatewayEvent {}

  /** A controller was lost while one of its motors was running. */
  record Alarm(String controller, String message) implements GatewayEvent {}

  /** The emergency stop was latched or reset. */
  record EmergencyStopChanged(EmergencyStopView state) implements GatewayEvent {}
}
