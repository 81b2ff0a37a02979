package dev.armature.itest.baseline;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.itest.mqtt.Mosquitto;
import dev.armature.itest.mqtt.MqttOperator;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The gateway that the listings are taken from: all five types, a broker, and a token a role. */
final class BaselineGateway implements AutoCloseable {
  static final List<String> CONTROLLERS = List.of("arm", "bench", "conveyor", "pan", "rover");
  static final List<String> ROLES = List.of("viewer", "operator", "admin");

  private final Mosquitto broker = new Mosquitto();
  private final MqttOperator operator = new MqttOperator(broker);
  private final Wire wire = new Simulator().addFromClassPath().wire("rover");
  private final SimulatedBoard rover = wire.add("motormindc", Map.of());
  private final Path link = Scratch.folder("dev").resolve("ttyRover");
  private final Map<String, String> tokens = new HashMap<>();
  private final Gateway gateway;
  private Terminal terminal = wire.openTerminal(link);

  BaselineGateway() throws IOException {
    gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home());
    for (String role : ROLES) {
      Http.Response made = api().post("/tokens", Map.of("name", "some-" + role, "role", role)).ok();
      tokens.put(role, made.json().path("token").asText());
    }
  }

  private Home home() {
    String patient = "replyTimeoutMs = 2000";
    return Home.empty()
        .gatewaySettings(
            "mqtt.broker = mqtt://127.0.0.1:" + broker.port(),
            "mqtt.name = one",
            "mqtt.admin = yes",
            "mqtt.timeoutMs = 8000",
            "mqtt.readingMs = 50",
            "mqtt.homeAssistant = true")
        .controller(
            "motormindc",
            "rover",
            "port = " + link,
            patient,
            "motor1.name = left",
            "motor2.name = right")
        .controller("motormindc", "unplugged", "port = " + link + "-missing")
        .controller("servo8", "arm", "chip = sim", "reset = 23", "servo0.name = shoulder")
        .controller("supermodified", "pan", "port = sim", patient, "address = 4")
        .controller(
            "bmsd",
            "conveyor",
            "port = sim",
            patient,
            "address = 1",
            "pulsesPerRevolution = 3",
            "motor.name = conveyor")
        .controller(
            "gertbot",
            "bench",
            "port = sim",
            patient,
            "channel0 = stepper",
            "stepper0.name = slide",
            "stepper0.endStopB = active-high",
            "stepper0.home = b");
  }

  /** Undoes what an earlier test did, and waits until commands are taken. */
  void reset() {
    api().put("/estop").ok();
    api().delete("/estop").ok();
    CONTROLLERS.forEach(name -> gateway.awaitState(name, "online"));
    Wait.patiently()
        .until(() -> api().post("/devices/left/power", "{\"value\": 0}").status() == 200);
  }

  Gateway gateway() {
    return gateway;
  }

  Http api() {
    return gateway.api();
  }

  MqttOperator operator() {
    return operator;
  }

  SimulatedBoard rover() {
    return rover;
  }

  void unplugRover() {
    terminal.close();
  }

  void plugRoverIn() throws IOException {
    terminal = wire.openTerminal(link);
  }

  String token(String role) {
    return tokens.get(role);
  }

  @Override
  public void close() {
    gateway.close();
    terminal.close();
    operator.close();
    broker.close();
  }
}
