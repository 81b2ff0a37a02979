package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.MqttOperator.join;
import static dev.armature.itest.mqtt.MqttOperator.property;
import static dev.armature.itest.mqtt.Rovers.RUN;
import static dev.armature.itest.mqtt.Rovers.assertIdle;
import static dev.armature.itest.mqtt.Rovers.awaitMoving;
import static dev.armature.itest.mqtt.Rovers.awaitStill;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Scratch;
import dev.armature.itest.mqtt.MqttOperator.Heard;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class MqttCommandsTest {
  private static final String COMMAND = "armature/one/command/";
  private static final String LEFT = COMMAND + "devices/left/";
  private static final String SLIDE = COMMAND + "devices/slide/";
  private static final String STATE = "armature/one/state/";

  private static Mosquitto broker;
  private static StallingProxy network;
  private static MqttOperator operator;
  private static Gateway gateway;

  @BeforeAll
  static void start() throws IOException {
    broker = new Mosquitto();
    network = new StallingProxy(broker.port());
    operator = new MqttOperator(broker);
    Home home =
        Rovers.home("one", network.port(), Rovers.PATIENT, "mqtt.readingMs = 400")
            .controller(
                "gertbot",
                "rig",
                "port = sim",
                "replyTimeoutMs = 2000",
                "channel0 = stepper",
                "stepper0.name = slide",
                "stepper0.rate = 400");
    gateway = Rovers.start(home);
    gateway.awaitState("rig", "online");
    operator.awaitStatus("one", "online");
  }

  @AfterEach
  void calm() {
    Rovers.calm(gateway, "left", "right", "slide");
  }

  @AfterAll
  static void stop() throws IOException {
    if (gateway != null) {
      gateway.close();
      operator.close();
      network.close();
      broker.close();
    }
  }

  @Test
  void aNewSubscriberIsToldOfEverything() {
    operator.await(STATE + "controllers/rover", it -> it.text().contains("online"));
    try (MqttOperator newcomer = new MqttOperator(broker)) {
      var held = newcomer.retained();
      assertThat(held.get("armature/one/status").text()).isEqualTo("online");
      assertThat(held.get(STATE + "estop").json().has("latched")).isTrue();
      assertThat(held.get(STATE + "controllers/rover").json().path("devices").toString())
          .isEqualTo("[\"left\",\"right\"]");
      assertThat(held.get(STATE + "devices/slide").json().path("kind").asText())
          .isEqualTo("stepper");
      assertThat(held.get(STATE + "devices/left/reading").json().has("at")).isTrue();
      assertThat(held.keySet()).noneMatch(topic -> topic.startsWith("homeassistant/"));
    }
  }

  @Test
  void aCommandIsAnsweredWithItsCorrelationDataAndOwnedByItsClient() {
    String[] correlation = {"-D", "publish", "correlation-data", "abc"};
    Heard reply = operator.ask(LEFT + "power", RUN, join(correlation, property("client", "plc")));

    assertThat(reply.ok().correlation()).isEqualTo("abc");
    assertThat(reply.json().path("owner").asText()).isEqualTo("mqtt:plc");
    operator.await(STATE + "devices/left/reading", it -> it.json().path("moving").asBoolean());
  }

  @Test
  void powerEndsByItselfAsOverHttp() {
    operator.ask(LEFT + "power", "{\"value\": 0.5, \"timeoutMs\": 1500}").ok();

    gateway.await("/record", record -> record.toString().contains("time-out of mqtt:anonymous"));
    awaitStill(gateway, "left");
  }

  @Test
  void readingsComeOnChangeAndNoFasterThanTheirInterval() {
    String topic = STATE + "devices/slide/reading";
    int before = operator.heard(topic).size();
    Instant begun = Instant.now();
    String move = "{\"steps\": 1000, \"wait\": true}";
    Heard reply = operator.ask(SLIDE + "move", move, property("id", "readings")).ok();
    int count = operator.heard(topic).size() - before;

    assertThat(reply.json().path("outcome").asText()).isEqualTo("arrived");
    assertThat(count)
        .isBetween(1, 2 + (int) Duration.between(begun, Instant.now()).toMillis() / 400);
    List<String> resting =
        operator.heard(STATE + "devices/right/reading").stream()
            .map(it -> it.text().replaceFirst("\"at\":\"[^\"]+\"", ""))
            .toList();
    for (int i = 1; i < resting.size(); i++) {
      assertThat(resting.get(i)).isNotEqualTo(resting.get(i - 1));
    }
  }

  @Test
  void badCommandsAreRefusedWithTheCause() throws IOException {
    assertThat(operator.ask(LEFT + "power", "{\"value\": 2}").properties()).isEqualTo("status:400");
    assertThat(operator.ask(LEFT + "power", "fast").text()).contains("not JSON");
    assertThat(operator.ask(LEFT + "fly", "{}").text()).contains("no verb");
    assertThat(operator.ask(COMMAND + "devices/nobody/stop", "").code()).isEqualTo("unknown");
    assertThat(operator.ask(COMMAND + "left/power", RUN).code()).isEqualTo("no-route");
    assertThat(operator.ask(LEFT + "power", padded(RUN)).code()).isEqualTo("too-large");
    assertThat(operator.ask(LEFT + "power", RUN, property("client", "a b")).code())
        .isEqualTo("invalid");
    assertIdle(gateway, "left");
  }

  @Test
  void aClientOfMqtt3CanCommandAndFindsRefusalsAmongTheEvents() {
    operator.publish(LEFT + "power", "{\"valeu\": 1}", "-V", "311");
    Heard refusal =
        operator.await("armature/one/events/refusal", it -> it.text().contains("valeu"));
    assertThat(refusal.json().path("topic").asText()).isEqualTo(LEFT + "power");

    operator.publish(LEFT + "power", RUN, "-V", "311");
    awaitMoving(gateway, "left");
  }

  @Test
  void aCommandThatIsRetainedWhileTheGatewayListensIsRefused() {
    assertThat(operator.ask(LEFT + "power", RUN, "-r").code()).isEqualTo("retained");
    assertIdle(gateway, "left");
  }

  @Test
  void aCommandPastItsDeadlineIsRefused() {
    long now = System.currentTimeMillis();
    assertThat(operator.ask(LEFT + "power", RUN, property("deadline", now - 1)).code())
        .isEqualTo("expired");
    assertIdle(gateway, "left");

    operator.ask(LEFT + "power", RUN, property("deadline", now + 59_000)).ok();
  }

  @Test
  void aRelativeMoveNeedsAnIdAndIsMadeOnce() {
    operator.ask(SLIDE + "reset", "").ok();
    String move = "{\"steps\": 40, \"wait\": true}";
    String batch = "[{\"device\": \"slide\", \"verb\": \"move\", \"steps\": 40}]";
    String step = COMMAND + "controllers/rig/operations/direct-step";

    assertThat(operator.ask(SLIDE + "move", move).text()).contains("user property id");
    assertThat(operator.ask(COMMAND + "batch", batch).text()).contains("user property id");
    assertThat(operator.ask(step, "{\"stepper0\": 1}").text()).contains("user property id");
    operator.ask(SLIDE + "move", move, property("id", 1)).ok();
    assertThat(operator.ask(SLIDE + "move", move, property("id", 1)).code()).isEqualTo("duplicate");
    operator.ask(SLIDE + "move", move, property("id", 2)).ok();

    gateway.awaitReading("slide", reading -> reading.path("position").asLong() == 80);
    assertIdle(gateway, "slide");
  }

  @Test
  void aStopIsObeyedWhateverIsWrongWithIt() throws IOException {
    String[] wrong =
        join(
            new String[] {"-r"},
            property("id", 7),
            property("deadline", 1),
            property("client", "?"));
    for (String payload : List.of("{{{", "{{{", padded("{}"))) {
      gateway.api().post("/devices/right/power", RUN).ok();
      awaitMoving(gateway, "right");
      operator.ask(COMMAND + "devices/right/stop", payload, wrong).ok();
      awaitStill(gateway, "right");
    }
  }

  @Test
  void aStopOvertakesTheCommandsBeforeItAndTheyDoNotUndoIt() {
    operator.ask(LEFT + "power", RUN).ok();
    awaitMoving(gateway, "left");

    network.withSessionStalled(
        () -> {
          operator.publish(LEFT + "power", RUN, "-D", "publish", "response-topic", "overtaken");
          operator.publish(LEFT + "stop", "");
          awaitStill(gateway, "left");
        });

    assertThat(operator.await("overtaken", it -> true).code()).isEqualTo("stopped");
    assertIdle(gateway, "left");
    operator.ask(LEFT + "power", RUN).ok();
  }

  @Test
  void aStopOvertakesAnOperationThatMoves() {
    gateway.api().post("/devices/slide/move", "{\"steps\": 100000}").ok();
    awaitMoving(gateway, "slide");
    String[] replyTo = {"-D", "publish", "response-topic", "operation"};

    network.withSessionStalled(
        () -> {
          operator.publish(
              COMMAND + "controllers/rig/operations/direct-step",
              "{\"stepper0\": 1}",
              join(replyTo, property("id", "overtaken")));
          operator.publish(SLIDE + "stop", "");
          awaitStill(gateway, "slide");
        });

    assertThat(operator.await("operation", it -> true).code()).isEqualTo("stopped");
  }

  /** An empty retained message is passed on as retained, and leaves nothing in the broker. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFleetsStopOvertakesAResetAndIsNotUndoneByIt(boolean retained) {
    String reply = "reset-" + retained;
    network.withSessionStalled(
        () -> {
          operator.publish(COMMAND + "estop/reset", "", "-D", "publish", "response-topic", reply);
          operator.publish("armature/estop", "", retained ? new String[] {"-r"} : new String[0]);
          Rovers.awaitLatched(gateway);
        });

    assertThat(operator.await(reply, it -> true).code()).isEqualTo("stopped");
    assertThat(operator.ask(LEFT + "power", RUN).code()).isEqualTo("latched");
  }

  @Test
  void theStopsInARefusedBatchAreCarriedOut() {
    operator.ask(LEFT + "power", RUN).ok();
    awaitMoving(gateway, "left");
    String batch =
        "[{\"device\": \"right\", \"verb\": \"power\", \"value\": 1, \"untilStopped\": true},"
            + " {\"device\": \"left\", \"verb\": \"release\"}]";

    assertThat(operator.ask(COMMAND + "batch", batch, property("deadline", 1)).code())
        .isEqualTo("expired");
    awaitStill(gateway, "left");
    assertIdle(gateway, "right");
  }

  @Test
  void claimsAndOperationsWorkAsOverHttp() {
    operator.ask(LEFT + "claim", "{\"leaseMs\": 600000}", property("client", "a")).ok();
    assertThat(operator.ask(LEFT + "power", RUN, property("client", "b")).code())
        .isEqualTo("claimed");
    operator.ask(LEFT + "unclaim", "", property("client", "a")).ok();
    operator.ask(LEFT + "power", RUN, property("client", "b")).ok();

    String read = COMMAND + "controllers/rig/operations/read-adc";
    assertThat(operator.ask(read, "{\"input\": 0}").ok().json().has("volts")).isTrue();
  }

  @Test
  void theEmergencyStopLatchesUntilAFreshReset() {
    JsonNode tripped = operator.ask(COMMAND + "estop", "{\"reason\": \"smoke\"}").ok().json();
    assertThat(tripped.path("reason").asText()).contains("smoke");
    operator.await(STATE + "estop", it -> it.json().path("latched").asBoolean());

    assertThat(operator.ask(COMMAND + "estop/reset", "{}", "-r").code()).isEqualTo("retained");
    assertThat(operator.ask(LEFT + "power", RUN).code()).isEqualTo("latched");

    operator.ask(COMMAND + "estop/reset", "").ok();
    operator.await(STATE + "estop", it -> !it.json().path("latched").asBoolean());
  }

  @Test
  void aReplyNeverGoesToOneOfTheFleetsOwnTopics() {
    List<Heard> before = operator.heard("armature/estop");
    operator.publish(LEFT + "stop", "", "-D", "publish", "response-topic", "armature/estop");
    operator.ask(LEFT + "stop", "").ok();

    assertThat(operator.heard("armature/estop")).isEqualTo(before);
  }

  /** Returns a file that holds valid JSON, but more of it than the limit. */
  private static String padded(String json) throws IOException {
    return "@"
        + Files.writeString(Scratch.folder("payload").resolve("big"), json + " ".repeat(65_536));
  }
}
