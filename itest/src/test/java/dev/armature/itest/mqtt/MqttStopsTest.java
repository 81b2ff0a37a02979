package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops that are out of order or badly written, judged at the shaft of a simulated board. */
class MqttStopsTest {
  private static final String COMMAND = "armature/one/command/";
  private static final String POWER = COMMAND + "devices/belt/power";
  private static final String STOP = COMMAND + "devices/belt/stop";

  private static Mosquitto broker;
  private static StallingProxy network;
  private static MqttOperator operator;
  private static RawPublisher joystick;
  private static SimulatedBoard board;
  private static Terminal terminal;
  private static Gateway gateway;

  @BeforeAll
  static void start() throws IOException {
    Simulator simulator = new Simulator();
    simulator.addFromClassPath();
    Wire wire = simulator.wire("bench");
    board = wire.add("motormindc", Map.of());
    terminal = wire.openTerminal(Scratch.folder("wire").resolve("tty"));
    broker = new Mosquitto();
    network = new StallingProxy(broker.port());
    operator = new MqttOperator(broker);
    joystick = new RawPublisher(broker);
    Home home =
        Rovers.home("one", network.port(), Rovers.PATIENT)
            .controller(
                "motormindc",
                "line",
                "port = " + terminal.path(),
                "replyTimeoutMs = 2000",
                "motor1.name = belt");
    gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home);
    gateway.awaitState("line", "online");
    operator.awaitStatus("one", "online");
  }

  @BeforeEach
  void drive() {
    gateway.api().delete("/estop").ok();
    // By HTTP, so that losing the broker does not stop it. It may be refused for a second.
    Wait.patiently()
        .pollInterval(Duration.ofMillis(1100))
        .until(() -> gateway.api().post("/devices/belt/power", RUN).status() == 200);
    Wait.patiently().until(MqttStopsTest::isDriven);
  }

  @AfterAll
  static void stop() throws IOException {
    if (gateway != null) {
      gateway.close();
      joystick.close();
      operator.close();
      network.close();
      broker.close();
      terminal.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 0", "2, 1", "0, 1", "0, 2", "1, 2"})
  void aStreamThatWasStalledDoesNotUndoTheStopAfterIt(int qos, int stopQos) {
    int before = refusals();
    network.withSessionStalled(
        () -> {
          for (int i = 0; i < 200; i++) {
            publish(qos, POWER, RUN);
          }
          publish(stopQos, STOP, "");
          awaitStopped();
        });

    assertStaysStopped();
    assertThat(refusals() - before).isEqualTo(200);
    assertIsObeyedAfterAPause(qos);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aCommandAtQos2ThatTheBrokerReleasesAfterTheStopDoesNotUndoIt(int stopQos)
      throws IOException {
    int id = joystick.publish(2, POWER, RUN);
    joystick.publish(stopQos, STOP, "");
    joystick.release(id);

    assertStaysStopped();
    assertIsObeyedAfterAPause(2);
  }

  /** A library sends a stop at QoS 0 at once, past the commands that wait for its window. */
  @Test
  void commandsThatWaitedInTheirPublisherDoNotUndoTheStop() {
    for (int i = 0; i < 35; i++) {
      if (i == 20) {
        publish(0, STOP, "");
      }
      publish(1, POWER, RUN);
    }

    assertStaysStopped();
    assertIsObeyedAfterAPause(1);
  }

  private static void publish(int qos, String topic, String payload) {
    try {
      int id = joystick.publish(qos, topic, payload);
      if (qos == 2) {
        joystick.release(id);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isDriven() {
    return board.shaft("motor1").isDriven();
  }

  private static void awaitStopped() {
    Wait.patiently().until(() -> !isDriven());
  }

  private static int refusals() {
    return (int)
        operator.heard("armature/one/events/refusal").stream()
            .filter(it -> it.code().equals("stopped"))
            .count();
  }

  /** A bad command marks the end of the joystick's messages, and a later reading the bus's. */
  private static void assertStaysStopped() {
    String last = COMMAND + "end-" + System.nanoTime();
    publish(1, last, "");
    Wait.patiently()
        .until(
            () ->
                operator.heard("armature/one/events/refusal").stream()
                    .anyMatch(it -> it.text().contains(last)));
    Instant handled = Instant.now();
    gateway.awaitReading("belt", it -> Instant.parse(it.path("at").asText()).isAfter(handled));
    assertThat(isDriven()).isFalse();
  }

  private static void assertIsObeyedAfterAPause(int qos) {
    Wait.patiently()
        .pollInterval(Duration.ofMillis(1100))
        .until(() -> operator.ask(POWER, RUN, "-q", "" + qos).properties().equals("status:200"));
    Wait.patiently().until(MqttStopsTest::isDriven);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "devices/belt/STOP",
        "devices/Belt/stop",
        "devices/belt/stop/",
        "devices/line/stop",
        "devices/Line.Motor1/stop",
        "devices/all/stop",
        "controllers/line/stop",
        "belt/stop",
        "stop",
        "ESTOP",
        "e-stop",
        "estop/"
      })
  void aStopIsObeyedHoweverItIsSpelled(String path) {
    operator.ask(COMMAND + path, "", MqttOperator.property("client", "my rover")).ok();
    awaitStopped();
  }

  @Test
  void aStopInABatchThatIsTooLargeOrMisspelledIsObeyed() throws IOException {
    String batch =
        "[{'device': 'left', 'verb': 'power', 'value': 1}, {'device': 'BELT', 'verb': 'stop'}]";
    Path file =
        Files.writeString(
            Scratch.folder("payload").resolve("big"),
            batch.replace('\'', '"') + " ".repeat(70_000));

    assertThat(operator.ask(COMMAND + "batch", "@" + file).code()).isEqualTo("too-large");
    assertStaysStopped();
  }

  @Test
  void aReleaseStopsWithoutWaitingForTheCommandsBeforeIt() {
    network.withSessionStalled(
        () -> {
          operator.publish(COMMAND + "devices/belt/release", "");
          awaitStopped();
        });
    assertStaysStopped();
  }

  @Test
  void aStopInCapitalsInABatchIsObeyed() {
    operator.ask(COMMAND + "batch", "[{\"device\": \"belt\", \"verb\": \"STOP\"}]");
    assertStaysStopped();
  }
}
