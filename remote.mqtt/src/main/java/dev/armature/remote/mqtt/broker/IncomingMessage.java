package dev.armature.remote.mqtt.broker;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * A message from the broker.
 *
 * @param qos the QoS that it was published with
 * @param retained whether its publisher asked for it to be retained, however long ago
 * @param expiry what was left of its expiry interval when the broker sent it
 * @param properties its user properties
 */
public record IncomingMessage(
    String topic,
    byte[] payload,
    int qos,
    boolean retained,
    Optional<Duration> expiry,
    Optional<String> responseTopic,
    Optional<byte[]> correlation,
    Map<String, String> properties) {

  public Optional<String> property(String name) {
    return Optional.ofNullable(properties.get(name)).filter(value -> !value.isEmpty());
  }
}
