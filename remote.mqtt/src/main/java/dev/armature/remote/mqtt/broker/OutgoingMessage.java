package dev.armature.remote.mqtt.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.json.Json;
import java.util.Map;
import java.util.Optional;

/** A message for the broker, with its user properties. */
public record OutgoingMessage(
    String topic,
    byte[] payload,
    boolean retained,
    Optional<byte[]> correlation,
    Map<String, String> properties) {

  public static OutgoingMessage state(String topic, byte[] payload) {
    return new OutgoingMessage(topic, payload, true, Optional.empty(), Map.of());
  }

  /** Makes a retained message. Empty text clears the topic. */
  public static OutgoingMessage state(String topic, String text) {
    return state(topic, text.getBytes(UTF_8));
  }

  public static OutgoingMessage event(String topic, byte[] payload) {
    return new OutgoingMessage(topic, payload, false, Optional.empty(), Map.of());
  }

  public static OutgoingMessage reply(
      String topic, Object json, int status, IncomingMessage request) {
    Map<String, String> properties = Map.of("status", Integer.toString(status));
    return new OutgoingMessage(topic, Json.write(json), false, request.correlation(), properties);
  }

  /** Returns roughly its size in memory, in bytes. */
  int size() {
    return topic.length() + payload.length + correlation.map(data -> data.length).orElse(0);
  }
}
