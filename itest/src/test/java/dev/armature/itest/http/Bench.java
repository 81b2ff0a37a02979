package dev.armature.itest.http;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import java.util.Map;

/** A gateway with the motors {@code left} and {@code right}, and what tests often ask of it. */
final class Bench {
  static final Map<String, Object> RUN = Map.of("value", 0.5, "untilStopped", true);

  private Bench() {}

  static Home home() {
    return Home.withRover();
  }

  static Gateway start(Home home) {
    Gateway gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home);
    gateway.awaitState("rover", "online");
    return gateway;
  }

  /** Stops everything, and leaves it ready to move. */
  static void calm(Gateway gateway) {
    gateway.api().put("/estop").ok();
    gateway.api().delete("/estop").ok();
    // A client whose stream was stopped must send a stop of its own before it moves again.
    for (var device : gateway.api().get("/devices").json()) {
      gateway.api().post("/devices/" + device.path("id").asText() + "/stop");
    }
    gateway.await("/devices", all -> !all.findValuesAsText("moving").contains("true"));
  }

  static void awaitMoving(Gateway gateway, String device) {
    gateway.awaitReading(device, reading -> reading.path("moving").asBoolean());
  }

  static void awaitStill(Gateway gateway, String device) {
    gateway.awaitReading(device, reading -> !reading.path("moving").asBoolean());
  }

  /** Makes a token, and returns its secret. */
  static String token(Gateway gateway, String name, String role) {
    Http.Response made = gateway.api().post("/tokens", Map.of("name", name, "role", role));
    return made.ok().json().path("token").asText();
  }
}
