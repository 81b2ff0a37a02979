package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static dev.armature.itest.mqtt.Rovers.assertIdle;
import static dev.armature.itest.mqtt.Rovers.awaitMoving;
import static dev.armature.itest.mqtt.Rovers.awaitStill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Program;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Connections that stay open, but on which a command grows old. */
@Tag("slow")
class MqttDelayTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final String DEVICES = "armature/slow/command/devices/";

  private static Mosquitto broker;
  private static StallingProxy network;
  private static MqttOperator operator;
  private static Gateway gateway;

  private long connections;

  @BeforeAll
  static void start() throws IOException {
    broker = new Mosquitto();
    network = new StallingProxy(broker.port());
    operator = new MqttOperator(broker);
    gateway =
        Rovers.start(
            Rovers.home("slow", network.port(), "mqtt.timeoutMs = " + TIMEOUT.toMillis())
                .controller(
                    "motormindc",
                    "spare",
                    "port = sim",
                    "replyTimeoutMs = 2000",
                    "motor1.name = third"));
    gateway.awaitState("spare", "online");
    gateway.awaitLog("Online at the MQTT");
  }

  @BeforeEach
  void drive() {
    operator.awaitStatus("slow", "online");
    operator.ask(DEVICES + "left/power", RUN).ok();
    awaitMoving(gateway, "left");
    connections = timesOnline();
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
  void aStalledNetworkStopsMotionAndWhatItHeldIsNotObeyed() {
    network.stall();
    try {
      operator.publish(DEVICES + "right/power", RUN);
      awaitStill(gateway, "left");
      gateway.awaitLog("fell silent or behind");
      operator.awaitStatus("slow", "offline");
      operator.publish(DEVICES + "right/power", RUN); // There is no session to queue this for.
    } finally {
      network.resume();
    }
    assertNothingMovesOnceOnline();
  }

  @Test
  void aFrozenBrokerStopsMotionAndWhatItHeldIsNotObeyed() {
    String topic = DEVICES + "right/power";
    String port = Integer.toString(broker.port());
    try (Program publisher =
        Program.start(
            "mosquitto_pub", "-h", "127.0.0.1", "-p", port, "-q", "1", "-t", topic, "-l")) {
      publisher.type("{\"value\": 9}");
      operator.await("armature/slow/events/refusal", it -> it.code().equals("invalid"));
      int before = operator.heard(topic).size();

      broker.program().signal("STOP");
      try {
        publisher.type(RUN);
        awaitStill(gateway, "left");
      } finally {
        broker.program().signal("CONT");
      }
      Wait.patiently().until(() -> operator.heard(topic).size() > before);
    }
    assertNothingMovesOnceOnline();
  }

  @Test
  void aGatewayThatWakesUpDoesNotObeyWhatWaitsInItsSocket() throws InterruptedException {
    gateway.program().signal("STOP");
    try {
      operator.publish(DEVICES + "right/power", RUN);
      Thread.sleep(TIMEOUT.toMillis()); // The length of the pause is the subject.
    } finally {
      gateway.program().signal("CONT");
    }
    awaitStill(gateway, "left");
    assertNothingMovesOnceOnline();
    gateway.api().delete("/estop").ok(); // The pause itself latches it.
  }

  @Test
  void aStopThatWasHeldUpIsObeyedThoughTheSessionIsGone() {
    gateway.api().post("/devices/third/power", RUN).ok();
    awaitMoving(gateway, "third");
    network.stall();
    try {
      operator.publish(DEVICES + "third/stop", "");
      operator.awaitStatus("slow", "offline");
      assertThat(Rovers.device(gateway, "third").has("owner")).isTrue();
    } finally {
      network.resume();
    }
    awaitStill(gateway, "third");
    awaitStill(gateway, "left");
    assertNothingMovesOnceOnline();
  }

  private void assertNothingMovesOnceOnline() {
    Wait.patiently().until(() -> timesOnline() > connections);
    assertIdle(gateway, "left");
    assertIdle(gateway, "right");
    assertThat(gateway.api().get("/record").ok().json())
        .noneMatch(
            entry ->
                entry.path("subject").asText().equals("right")
                    && entry.path("client").asText().startsWith("mqtt:"))
        .anyMatch(
            entry ->
                entry.path("subject").asText().equals("left")
                    && entry.path("client").asText().startsWith("mqtt:"));
  }

  private static long timesOnline() {
    return Pattern.compile("Online at the MQTT").matcher(gateway.log()).results().count();
  }
}
