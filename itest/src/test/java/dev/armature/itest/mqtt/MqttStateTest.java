package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.itest.mqtt.MqttOperator.Heard;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the broker holds as gateways and their devices come and go. */
@Tag("slow")
class MqttStateTest {
  private static final String STATE = "armature/lab/state/";
  private static final String NODE = "/armature_2flab/";

  @Test
  void homeAssistantIsToldOfDevicesAndWhatIsRemovedIsCleared() throws IOException {
    try (Mosquitto broker = new Mosquitto();
        MqttOperator operator = new MqttOperator(broker)) {
      String othersDevice = "armature/other/state/devices/gone";
      List<String> leftOver =
          List.of(STATE + "devices/gone", "homeassistant/button" + NODE + "gone__stop/config");
      leftOver.forEach(topic -> operator.publish(topic, "{}", "-r"));
      operator.publish(othersDevice, "{}", "-r");
      Home home =
          Rovers.home("lab", broker.port(), Rovers.PATIENT, "mqtt.homeAssistant = true")
              .controller("servo8", "arm", "chip = sim", "servo0.name = épaule");

      try (Gateway gateway = Rovers.start(home)) {
        gateway.awaitState("arm", "online");
        operator.awaitStatus("lab", "online");
        useEntities(operator, gateway);
        operator.retained().values().stream()
            .filter(it -> it.topic().startsWith("homeassistant/") && !leftOver.contains(it.topic()))
            .forEach(it -> assertFollowsTheSchema(it, operator.retained()));

        gateway.api().delete("/controllers/arm").ok();
        Wait.patiently()
            .untilAsserted(
                () ->
                    assertThat(operator.retained().keySet())
                        .doesNotContainAnyElementsOf(leftOver)
                        .noneMatch(topic -> topic.matches(".*(paule|/arm\\b|/arm_2e).*")));
        assertThat(operator.retained()).containsKeys(othersDevice, STATE + "devices/left");

        gateway.close();
        operator.awaitStatus("lab", "offline");
        assertThat(operator.retained()).containsKey(STATE + "devices/left");
        assertThat(gateway.log()).doesNotContain("Offline at", "ERROR", "Exception");
      }
    }
  }

  /** Does what Home Assistant would, by what the discovery messages say. */
  private static void useEntities(MqttOperator operator, Gateway gateway) {
    JsonNode slider = config(operator, "number", "_c3_a9paule__target");
    operator.publish(
        slider.path("command_topic").asText(),
        slider.path("command_template").asText().replace("{{ value }}", "0.25"));
    operator.await(
        slider.path("state_topic").asText(),
        it -> Math.abs(it.json().path("position").asDouble() - 0.25) < 0.01);
    assertThat(config(operator, "sensor", "left__amps").path("unit_of_measurement").asText())
        .isEqualTo("A");

    gateway.api().post("/devices/left/power", RUN).ok();
    Rovers.awaitMoving(gateway, "left");
    press(operator, config(operator, "button", "left__stop"));
    Rovers.awaitStill(gateway, "left");

    press(operator, config(operator, "button", "estop"));
    Rovers.awaitLatched(gateway);
  }

  private static void press(MqttOperator operator, JsonNode button) {
    operator.publish(button.path("command_topic").asText(), button.path("payload_press").asText());
  }

  private static JsonNode config(MqttOperator operator, String component, String object) {
    return operator
        .await("homeassistant/" + component + NODE + object + "/config", Heard::retained)
        .json();
  }

  /** The rules are from Home Assistant's pages on MQTT discovery and on these four components. */
  private static void assertFollowsTheSchema(Heard config, Map<String, Heard> retained) {
    assertThat(config.topic()).matches("homeassistant/\\w+/[\\w-]+/[\\w-]+/config");
    String own =
        switch (config.topic().split("/")[1]) {
          case "sensor" ->
              "state_topic value_template device_class state_class unit_of_measurement";
          case "binary_sensor" -> "state_topic value_template device_class";
          case "button" -> "command_topic payload_press";
          case "number" ->
              "command_topic command_template state_topic value_template min max step mode retain";
          default -> throw new AssertionError(config.topic());
        };
    String common = " name unique_id device origin qos availability availability_topic";
    List<String> known = List.of((own + common + " availability_mode").split(" "));
    JsonNode json = config.json();
    assertThat(json.fieldNames())
        .toIterable()
        .isSubsetOf(known)
        .contains(known.get(0), "unique_id");
    // Home Assistant drops a press on an unavailable button, and all our buttons are stops.
    assertThat(Stream.of("availability", "availability_topic").filter(json::has))
        .hasSize(config.topic().contains("/button/") ? 0 : 1);
    assertThat(json.path("device").path("identifiers")).isNotEmpty();
    assertThat(retained.values())
        .filteredOn(it -> it.text().contains("\"unique_id\":" + json.path("unique_id")))
        .hasSize(1);
    Stream.of("state_topic", "availability_topic", "topic")
        .flatMap(field -> json.findValuesAsText(field).stream())
        .forEach(topic -> assertThat(retained).containsKey(topic));
  }

  @Test
  void faultsAndAlarmsArePublishedAndSoIsTheDeathOfTheGateway() throws IOException {
    Simulator simulator = new Simulator();
    simulator.addFromClassPath();
    Wire wire = simulator.wire("bench");
    SimulatedBoard board = wire.add("motormindc", Map.of());
    try (Mosquitto broker = new Mosquitto();
        MqttOperator operator = new MqttOperator(broker);
        Terminal terminal = wire.openTerminal(Scratch.folder("wire").resolve("tty"));
        Gateway gateway =
            Gateway.start(
                Rovers.home("lab", broker.port(), Rovers.PATIENT)
                    .controller(
                        "motormindc",
                        "real",
                        "port = " + terminal.path(),
                        "replyTimeoutMs = 1000"))) {
      gateway.awaitState("real", "online");
      operator.awaitStatus("lab", "online");

      operator.ask("armature/lab/command/devices/real.motor1/power", RUN).ok();
      board.setFault("motor1.over-current", true);
      JsonNode fault = operator.await("armature/lab/events/fault", it -> true).json();
      assertThat(fault.path("code").asText()).isEqualTo("over-current");
      assertThat(fault.path("device").asText()).isEqualTo("real.motor1");

      operator.ask("armature/lab/command/devices/real.motor2/power", RUN).ok();
      board.setSilent(true);
      operator.await("armature/lab/events/alarm", it -> it.text().contains("real"));
      operator.await(STATE + "controllers/real", it -> it.text().contains("\"offline\""));

      gateway.program().signal("KILL");
      operator.awaitStatus("lab", "offline");
    }
  }

  @Test
  void withNoBrokerNothingOfTheClientIsLoaded() throws IOException {
    Path classes = Scratch.folder("log").resolve("classes");
    Home home = Rovers.home();
    ProcessBuilder run =
        Distribution.shipped().command("run", "--home", home.root().toString(), "--port", "0");
    run.environment().put("ARMATURE_JAVA_OPTS", "-Xlog:class+load:file=" + classes);
    try (Gateway gateway = new Gateway(Program.start(run), home)) {
      gateway.awaitState("rover", "online");
      Wait.patiently()
          .until(() -> Files.readString(classes).contains("remote.mqtt.MqttComponent "));
    }
    assertThat(Files.readAllLines(classes))
        .noneMatch(line -> line.matches(".* (com.hivemq|io.netty|io.reactivex).*"));
  }
}
