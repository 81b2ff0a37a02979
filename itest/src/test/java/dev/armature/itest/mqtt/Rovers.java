package dev.armature.itest.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import java.time.Instant;

/** Gateways with the motors {@code left} and {@code right}, and what tests often ask of them. */
final class Rovers {
  /** No time-out ends this, so whatever stops it is what a test is about. */
  static final String RUN = "{\"value\": 0.5, \"untilStopped\": true}";

  /** For tests that are not about a silent broker, on a machine that may be slow. */
  static final String PATIENT = "mqtt.timeoutMs = 20000";

  private Rovers() {}

  static Home home(String name, int port, String... settings) {
    String[] broker = {"mqtt.broker = mqtt://127.0.0.1:" + port, "mqtt.name = " + name};
    return home().gatewaySettings(MqttOperator.join(broker, settings));
  }

  static Home home() {
    return Home.withRover();
  }

  static Gateway start(Home home) {
    Gateway gateway = Gateway.start(home);
    gateway.awaitState("rover", "online");
    return gateway;
  }

  static JsonNode device(Gateway gateway, String id) {
    return gateway.api().get("/devices/" + id).ok().json();
  }

  static void awaitMoving(Gateway gateway, String device) {
    gateway.awaitReading(device, reading -> reading.path("moving").asBoolean());
  }

  static void awaitStill(Gateway gateway, String device) {
    gateway.awaitReading(device, reading -> !reading.path("moving").asBoolean());
  }

  /**
   * Stops everything, and waits for readings of rest from a second later. Older ones may miss a
   * motion's end, and a client whose stream was stopped must pause for that long.
   */
  static void calm(Gateway gateway, String... devices) {
    gateway.api().put("/estop").ok();
    Instant paused = Instant.now().plusSeconds(1);
    gateway.api().delete("/estop").ok();
    for (String device : devices) {
      gateway.awaitReading(
          device,
          reading ->
              Instant.parse(reading.path("at").asText()).isAfter(paused)
                  && !reading.path("moving").asBoolean());
    }
  }

  /** Motion has an owner from the moment that it is sent, before any poll shows it. */
  static void assertIdle(Gateway gateway, String id) {
    JsonNode device = device(gateway, id);
    assertThat(device.has("owner")).as("%s", device).isFalse();
    assertThat(device.path("reading").path("moving").asBoolean()).as("%s", device).isFalse();
  }

  static void awaitLatched(Gateway gateway) {
    gateway.await("/estop", stop -> stop.path("latched").asBoolean());
  }
}
