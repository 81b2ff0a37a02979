package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static dev.armature.itest.mqtt.Rovers.assertIdle;
import static dev.armature.itest.mqtt.Rovers.awaitMoving;
import static dev.armature.itest.mqtt.Rovers.awaitStill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Three gateways on one broker. */
@Tag("slow")
class MqttFleetTest {
  private static final String BOTH_WHEELS =
      """
      [{"device": "left", "verb": "power", "value": 0.5, "untilStopped": true}, \
      {"device": "right", "verb": "power", "value": -0.5, "untilStopped": true}]\
      """;

  private static final Map<String, Gateway> FLEET = new LinkedHashMap<>();
  private static Mosquitto broker;
  private static MqttOperator operator;

  @BeforeAll
  static void start() throws IOException {
    broker = new Mosquitto();
    operator = new MqttOperator(broker);
    for (String name : List.of("a", "b", "c")) {
      FLEET.put(name, Rovers.start(Rovers.home(name, broker.port(), Rovers.PATIENT)));
    }
    FLEET.keySet().forEach(name -> operator.awaitStatus(name, "online"));
  }

  @AfterEach
  void calm() {
    FLEET.values().forEach(gateway -> Rovers.calm(gateway, "left", "right"));
  }

  @AfterAll
  static void stop() {
    FLEET.values().forEach(Gateway::close);
    if (operator != null) {
      operator.close();
      broker.close();
    }
  }

  @Test
  void threeGatewaysAreDrivenAndOneMessageStopsThemAll() {
    FLEET.keySet().forEach(name -> operator.ask(command(name, "batch"), BOTH_WHEELS).ok());
    FLEET.values().forEach(gateway -> awaitMoving(gateway, "left"));
    FLEET.values().forEach(gateway -> awaitMoving(gateway, "right"));

    operator.publish("armature/estop", "not even JSON");

    FLEET.forEach(
        (name, gateway) -> {
          operator.await(
              "armature/" + name + "/state/estop", it -> it.json().path("latched").asBoolean());
          awaitStill(gateway, "left");
          awaitStill(gateway, "right");
          assertThat(operator.ask(command(name, "batch"), BOTH_WHEELS).code()).isEqualTo("latched");
        });
  }

  @Test
  void aCommandReachesOnlyItsOwnGateway() {
    operator.ask(command("b", "devices/left/power"), RUN).ok();

    awaitMoving(FLEET.get("b"), "left");
    assertIdle(FLEET.get("a"), "left");
    assertIdle(FLEET.get("c"), "left");
  }

  @Test
  void aBrokerThatIsKilledInMidMotionStopsItAndNothingResumes() {
    FLEET.forEach(
        (name, gateway) -> {
          operator.ask(command(name, "devices/left/power"), RUN).ok();
          operator.publish(command(name, "devices/left/power"), RUN, "-r");
          gateway.api().post("/devices/right/power", RUN).ok();
          awaitMoving(gateway, "left");
        });
    broker.save();
    operator.close();

    broker.kill();
    FLEET.values().forEach(gateway -> awaitStill(gateway, "left"));

    broker.start();
    operator = new MqttOperator(broker);
    FLEET.forEach(
        (name, gateway) -> {
          // The broker's file still says "online", so the log is asked.
          gateway.program().awaitOutput("(?s)Offline at the MQTT.*Online at the MQTT");
          operator.await(
              "armature/" + name + "/state/devices/left/reading",
              it -> !it.json().path("moving").asBoolean());
          assertThat(operator.retained()).containsKey(command(name, "devices/left/power"));
          assertIdle(gateway, "left");
          assertThat(Rovers.device(gateway, "right").path("owner").asText())
              .isEqualTo("http:admin");

          operator.ask(command(name, "devices/left/power"), RUN).ok();
          awaitMoving(gateway, "left");
        });
  }

  private static String command(String gateway, String path) {
    return "armature/" + gateway + "/command/" + path;
  }
}
