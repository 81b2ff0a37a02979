package dev.armature.internal.gateway;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to hear of events, in order, on a thread that no bus waits for. One
 * that falls 4,096 events behind loses the oldest.
 */
@ConsumerType
@FunctionalInterface
public interface GatewayListener {
  void onEvent(GatewayEvent event);
}
