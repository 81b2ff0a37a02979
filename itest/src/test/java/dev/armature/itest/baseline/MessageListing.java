package dev.armature.itest.baseline;

import static dev.armature.itest.mqtt.MqttOperator.property;

import dev.armature.itest.Http;
import dev.armature.itest.Wait;
import dev.armature.itest.http.Events;
import dev.armature.itest.mqtt.MqttOperator;
import dev.armature.itest.mqtt.MqttOperator.Heard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Makes a gateway take and send each kind of message, and lists MQTT's topics and HTTP's events.
 */
final class MessageListing {
  private static final String ROOT = "armature/one/";

  private final BaselineGateway running;
  private final MqttOperator operator;
  private final List<String> lines = new ArrayList<>();

  private MessageListing(BaselineGateway running) {
    this.running = running;
    this.operator = running.operator();
  }

  static List<String> of(BaselineGateway running) throws IOException, InterruptedException {
    MessageListing listing = new MessageListing(running);
    listing.sendCommands();
    listing.causeEvents();
    listing.addPublished();
    return listing.lines;
  }

  private void sendCommands() {
    operator.awaitStatus("one", "online");
    // Commands are refused in the first second of a connection.
    Wait.patiently()
        .alias(ROOT + "command/devices/left/clear-fault")
        .until(
            () ->
                ask(ROOT + "command/devices/left/clear-fault", "{}").properties().contains("200"));
    SampleCommand.ALL.forEach(command -> send(ROOT + "command" + command.path(), command.body()));
    send(ROOT + "command/batch", SampleCommand.BATCH);
    send(ROOT + "command/controllers/rover/operations/set-tuning", "{\"rampStep\": 1}");
    send(ROOT + "command/devices/right/claim", "{\"leaseMs\": 60000}");
    operator.await(ROOT + "state/devices/right/reading", heard -> heard.json().has("claimedBy"));
    send(ROOT + "command/devices/right/unclaim", "{}");
    for (String topic : List.of("armature/estop", ROOT + "command/estop")) {
      send(topic, "{\"reason\": \"Door\"}");
      running.gateway().await("/estop", stop -> stop.path("reason").asText().contains("Door"));
      send(ROOT + "command/estop/reset", "{}");
    }
  }

  private Heard ask(String topic, String payload) {
    return operator.ask(topic, payload, property("id", UUID.randomUUID()));
  }

  private void send(String topic, String payload) {
    lines.add("sent " + topic + " " + payload + " and got " + ask(topic, payload).properties());
  }

  private void causeEvents() throws IOException, InterruptedException {
    Http api = running.api();
    try (Events events = new Events(api)) {
      for (String name : List.of("estop", "state", "reading", "ping")) {
        addEvent(events, name);
      }
      api.put("/controllers/brief", Map.of("type", "motormindc", "settings", Map.of("port", "sim")))
          .ok();
      events.await("state", controller -> controller.path("name").asText().equals("brief"));
      api.delete("/controllers/brief").ok();
      addEvent(events, "removed");

      running.gateway().home().drop(ReleasedFiles.DRIVER);
      addEvent(events, "drivers");
      running.gateway().home().remove(ReleasedFiles.DRIVER.getFileName().toString());

      running.rover().setFault("motor2.over-current", true);
      api.post("/devices/right/power", Map.of("value", 0.5, "untilStopped", true)).ok();
      addEvent(events, "fault");
      running.rover().setFault("motor2.over-current", false);
      api.post("/devices/right/clear-fault").ok();

      api.post("/devices/left/power", Map.of("value", 0.5, "untilStopped", true)).ok();
      operator.await(
          ROOT + "state/devices/left/reading",
          heard -> heard.json().has("owner") && heard.json().path("moving").asBoolean());
      running.unplugRover();
      addEvent(events, "alarm");
      running.plugRoverIn();
    }
    operator.publish(ROOT + "command/devices/left/power", "{\"value\": 7}");
    for (String topic : List.of("events/fault", "events/alarm", "events/refusal", "heartbeat")) {
      operator.await(ROOT + topic, heard -> true);
    }
  }

  private void addEvent(Events events, String name) {
    lines.addAll(Fields.of("event " + name, events.await(name, data -> true), 1));
  }

  private void addPublished() {
    for (Heard heard : operator.heard()) {
      boolean state = heard.topic().matches(ROOT + "(?!command/).*");
      boolean discovery =
          heard.topic().matches("homeassistant/.*/(left|slide|shoulder|[^_]*estop)[^/]*/config");
      if (state || discovery) {
        String topic =
            heard
                .topic()
                .replaceFirst("/controllers/[^/]+", "/controllers/{name}")
                .replaceFirst("/devices/[^/]+", "/devices/{id}");
        lines.add("topic " + topic + (heard.retained() ? " retained" : " not retained"));
        if (state && heard.text().startsWith("{")) {
          lines.addAll(Fields.of("topic " + topic + " json", heard.json(), 1));
        }
      }
    }
  }
}
