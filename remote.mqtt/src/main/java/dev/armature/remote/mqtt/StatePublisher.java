package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import dev.armature.internal.json.Views;
import dev.armature.remote.mqtt.broker.OutgoingMessage;
import dev.armature.remote.mqtt.broker.PublishQueue;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps the broker's retained messages equal to the gateway's state. Used only on the session's
 * thread, except for {@link #changed}, {@link #read} and {@link #found}.
 */
final class StatePublisher {
  /** The wait before a topic is cleared, so that Home Assistant keeps a device that restarts. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  /** The most obsolete topics to track. The next connection finds the rest. */
  private static final int MAX_LEFT_OVER = 4096;

  private static final int MAX_TOPIC = 1024;

  private final Gateway gateway;
  private final MqttTopics topics;
  private final HomeAssistantDiscovery homeAssistant;
  private final long interval;
  private final PublishQueue outbox;

  private final AtomicBoolean changed = new AtomicBoolean(true);
  private final Set<String> unread = ConcurrentHashMap.newKeySet();
  private final Set<String> found = ConcurrentHashMap.newKeySet();

  /** The last payload of each topic. A reading is kept without its time. */
  private final Map<String, JsonObject> published = new HashMap<>();

  /** The topics whose device or controller has gone, and since when. */
  private final Map<String, Long> leftOver = new HashMap<>();

  private final Map<String, Long> lastReading = new HashMap<>();
  private final Map<String, Object> lastUnits = new HashMap<>();
  private Set<String> wanted = Set.of();

  StatePublisher(
      Gateway gateway,
      MqttTopics topics,
      HomeAssistantDiscovery homeAssistant,
      Duration interval,
      PublishQueue outbox) {
    this.gateway = gateway;
    this.topics = topics;
    this.homeAssistant = homeAssistant;
    this.interval = interval.toNanos();
    this.outbox = outbox;
  }

  /** Notes that a description may have changed. */
  void changed() {
    changed.set(true);
  }

  /** Notes that a device has a new reading. */
  void read(String device) {
    unread.add(device);
  }

  /** Notes one of this gateway's topics that has a retained message at the broker. */
  void found(String topic) {
    if (found.size() < MAX_LEFT_OVER && topic.length() <= MAX_TOPIC) {
      found.add(topic);
    }
  }

  /** Publishes what has changed. {@code now} is from {@link System#nanoTime}. */
  void refresh(long now) {
    boolean describe = changed.getAndSet(false);
    if (!describe && unread.isEmpty() && found.isEmpty() && leftOver.isEmpty()) {
      return;
    }
    // Taken before the devices are, so that a reading which comes in between is not missed.
    Set<String> news = new HashSet<>(unread);
    unread.removeAll(news);
    List<DeviceView> devices = gateway.devices();
    if (describe) {
      devices.forEach(device -> news.add(device.id()));
    }
    for (DeviceView device : devices) {
      if (news.contains(device.id())) {
        describe |= publishReading(device, now);
      }
    }
    if (describe) {
      describe(devices);
      found.addAll(published.keySet());
    }
    clearLeftOvers(devices, now);
  }

  /** Returns whether its quantities have changed, so that its sensors must be announced again. */
  private boolean publishReading(DeviceView device, long now) {
    String topic = topics.reading(device.id());
    Long last = lastReading.get(topic);
    if (last != null && now - last < interval) {
      unread.add(device.id());
      return false;
    }
    JsonObject reading = reading(device);
    reading.remove("at");
    if (reading.equals(published.put(topic, reading))) {
      return false;
    }
    lastReading.put(topic, now);
    outbox.retain(OutgoingMessage.state(topic, Json.write(reading(device))));
    Object units = reading.getOrDefault("units", Map.of());
    return !units.equals(lastUnits.put(topic, units));
  }

  private static JsonObject reading(DeviceView device) {
    return Views.reading(device.reading(), device)
        .with("owner", device.owner())
        .with("claimedBy", device.claimedBy());
  }

  private void describe(List<DeviceView> devices) {
    Map<String, JsonObject> all = new LinkedHashMap<>();
    all.put(topics.emergencyStop(), Views.emergencyStop(gateway.emergencyStop()));
    gateway
        .controllers()
        .forEach(
            it ->
                all.put(
                    topics.controller(it.name()),
                    without(Views.controller(it, List.of()), "settings", "counters")));
    for (DeviceView device : devices) {
      all.put(
          topics.device(device.id()),
          without(Views.device(device), "reading", "owner", "claimedBy"));
    }
    all.putAll(homeAssistant.configs(devices));
    all.forEach(
        (topic, json) -> {
          if (!json.equals(published.put(topic, json))) {
            outbox.retain(OutgoingMessage.state(topic, Json.write(json)));
          }
        });
    wanted = new HashSet<>(all.keySet());
    devices.forEach(device -> wanted.add(topics.reading(device.id())));
  }

  private static JsonObject without(JsonObject json, String... fields) {
    json.keySet().removeAll(Set.of(fields));
    return json;
  }

  private void clearLeftOvers(List<DeviceView> devices, long now) {
    for (String topic : List.copyOf(found)) {
      found.remove(topic);
      if (!wanted.contains(topic) && leftOver.size() < MAX_LEFT_OVER) {
        leftOver.putIfAbsent(topic, now);
      }
    }
    leftOver.keySet().removeIf(it -> wanted.contains(it) || homeAssistant.isSensorOf(it, devices));
    for (Map.Entry<String, Long> entry : Map.copyOf(leftOver).entrySet()) {
      if (now - entry.getValue() >= GRACE.toNanos()) {
        String topic = entry.getKey();
        List.of(leftOver, published, lastReading, lastUnits).forEach(map -> map.remove(topic));
        outbox.retain(OutgoingMessage.state(topic, ""));
      }
    }
  }
}
