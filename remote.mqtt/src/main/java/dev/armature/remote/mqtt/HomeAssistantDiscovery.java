package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.api.DeviceKind;
import dev.armature.api.Quantity;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.JsonObject;
import dev.armature.internal.settings.MqttSettings;
import dev.armature.internal.support.Labels;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The devices as Home Assistant's MQTT discovery describes them: one message for each entity. */
final class HomeAssistantDiscovery {
  /**
   * An id may hold only letters, digits, hyphens and underscores, and we escape with the
   * underscore.
   */
  private static final Pattern ESCAPED = Pattern.compile("[^A-Za-z0-9-]");

  private static final String SEPARATOR = "__";

  private static final String PRESSED = "{\"reason\": \"Home Assistant\"}";

  private final MqttSettings settings;
  private final MqttTopics topics;
  private final String node;

  /** One entity: its component, its key within its device, and its own options. */
  private record Entity(String component, String key, JsonObject options) {}

  HomeAssistantDiscovery(MqttSettings settings, MqttTopics topics) {
    this.settings = settings;
    this.topics = topics;
    this.node = id(topics.gateway());
  }

  boolean isOn() {
    return settings.homeAssistant();
  }

  /** Returns the filter for this gateway's discovery messages. */
  String allConfigs() {
    return topic("+", "+");
  }

  boolean isReserved(String topic) {
    return topic.startsWith(settings.homeAssistantPrefix() + "/") && topic.endsWith("/config");
  }

  /** Returns whether a topic announces a sensor of one of the devices, with or without a value. */
  boolean isSensorOf(String topic, List<DeviceView> devices) {
    String sensors = settings.homeAssistantPrefix() + "/sensor/" + node + "/";
    return devices.stream()
        .anyMatch(device -> topic.startsWith(sensors + id(device.id()) + SEPARATOR));
  }

  /** Returns the discovery messages by topic; none if discovery is off. */
  Map<String, JsonObject> configs(List<DeviceView> devices) {
    Map<String, JsonObject> configs = new LinkedHashMap<>();
    if (isOn()) {
      JsonObject gateway = deviceInfo(node, settings.name(), "Armature gateway");
      add(configs, "", gateway, button("estop", "Emergency stop", topics.trip(), PRESSED));
      add(configs, "", gateway, latch());
      devices.forEach(device -> addDevice(configs, device));
    }
    return configs;
  }

  private void addDevice(Map<String, JsonObject> configs, DeviceView device) {
    String owner = id(device.id()) + SEPARATOR;
    JsonObject info =
        deviceInfo(
                node + SEPARATOR + id(device.id()),
                settings.name() + " " + device.id(),
                device.driver() + " " + Labels.of(device.kind()))
            .with("via_device", node);
    for (Quantity quantity : Quantity.values()) {
      if (device.reading().get(quantity).isPresent()) {
        add(configs, owner, info, sensor(device, quantity));
      }
    }
    add(configs, owner, info, flag(device, "moving", "Moving", "moving", "value_json.moving"));
    add(configs, owner, info, flag(device, "fault", "Fault", "problem", "value_json.faults"));
    if (device.kind() != DeviceKind.ENCODER) {
      add(configs, owner, info, button("stop", "Stop", topics.stop(device.id()), "{}"));
    }
    // Home Assistant sends no user properties, which a strict gateway asks for.
    if (device.abilities().contains(Verb.POSITION.label())
        && !settings.readOnly()
        && !settings.strict()) {
      add(configs, owner, info, slider(device));
    }
  }

  private void add(Map<String, JsonObject> configs, String owner, JsonObject info, Entity entity) {
    String object = owner + entity.key();
    configs.put(
        topic(entity.component(), object),
        entity
            .options()
            .with("unique_id", node + SEPARATOR + object)
            .with("device", info)
            .with("origin", Map.of("name", "Armature")));
  }

  private static JsonObject deviceInfo(String identifier, String name, String model) {
    return new JsonObject()
        .with("identifiers", List.of(identifier))
        .with("name", name)
        .with("model", model);
  }

  private Entity latch() {
    return new Entity(
        "binary_sensor",
        "latched",
        named("Emergency stop latched")
            .with("device_class", "problem")
            .with("state_topic", topics.emergencyStop())
            .with("value_template", onIf("value_json.latched"))
            .with("availability_topic", topics.status()));
  }

  /**
   * Has no availability topic, because Home Assistant drops a press on an unavailable button. A
   * stop works while the controller or the session is offline.
   */
  private Entity button(String key, String name, String topic, String payload) {
    return new Entity(
        "button",
        key,
        named(name).with("command_topic", topic).with("payload_press", payload).with("qos", 1));
  }

  private Entity sensor(DeviceView device, Quantity quantity) {
    String field = Labels.of(quantity);
    String unit = device.units().getOrDefault(quantity, "");
    boolean percent = unit.equals("fraction");
    String name =
        switch (quantity) {
          case POWER -> "Power";
          case RPM -> "Speed";
          case VELOCITY -> "Velocity";
          case POSITION -> "Position";
          case DEGREES -> "Angle";
          case AMPS -> "Current";
        };
    JsonObject options =
        showing(device, name, number(field, percent ? 100 : 1))
            .with("unit_of_measurement", percent ? "%" : unit.replace("degrees", "°"))
            .with("state_class", "measurement");
    if (quantity == Quantity.AMPS) {
      options.with("device_class", "current");
    }
    return new Entity("sensor", field, options);
  }

  private Entity flag(DeviceView device, String key, String name, String kind, String condition) {
    return new Entity(
        "binary_sensor", key, showing(device, name, onIf(condition)).with("device_class", kind));
  }

  private Entity slider(DeviceView device) {
    DeviceView.Range range = device.ranges().getOrDefault("position", new DeviceView.Range(0, 1));
    return new Entity(
        "number",
        "target",
        showing(device, "Target", "{{ value_json.position | default(None) }}")
            .with("command_topic", topics.command(device.id(), Verb.POSITION.label()))
            .with("command_template", "{\"value\": {{ value }} }")
            .with("min", range.min())
            .with("max", range.max())
            .with("step", 0.001)
            .with("mode", "slider")
            // At most once, and never kept: it is not sent again after a lost connection.
            .with("qos", 0)
            .with("retain", false));
  }

  /** Returns the options of an entity that shows part of a reading, unless that is stale. */
  private JsonObject showing(DeviceView device, String name, String template) {
    String reading = topics.reading(device.id());
    JsonObject fresh =
        new JsonObject()
            .with("topic", reading)
            .with("value_template", "{{ 'offline' if value_json.stale else 'online' }}");
    return named(name)
        .with("state_topic", reading)
        .with("value_template", template)
        .with("availability", List.of(Map.of("topic", topics.status()), fresh))
        .with("availability_mode", "all");
  }

  private static JsonObject named(String name) {
    return new JsonObject().with("name", name);
  }

  private static String number(String field, int factor) {
    return "{{ (value_json.%s * %d) | round(3) if value_json.%s is defined else None }}"
        .formatted(field, factor, field);
  }

  private static String onIf(String condition) {
    return "{{ 'ON' if " + condition + " else 'OFF' }}";
  }

  private String topic(String component, String object) {
    return String.join("/", settings.homeAssistantPrefix(), component, node, object, "config");
  }

  /** Returns text as an id. Different texts give different ids, and none holds the separator. */
  static String id(String text) {
    HexFormat escape = HexFormat.of().withPrefix("_");
    return ESCAPED.matcher(text).replaceAll(it -> escape.formatHex(it.group().getBytes(UTF_8)));
  }
}
