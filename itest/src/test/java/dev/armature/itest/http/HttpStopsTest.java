package dev.armature.itest.http;

import static dev.armature.itest.Wait.patiently;
import static dev.armature.itest.http.Connection.admin;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Http;
import dev.armature.itest.RoverOnAWire;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop over HTTP reaches the shaft, whatever is wrong with its request or with other clients. */
class HttpStopsTest {
  private static final String STOP_LEFT = "{\"device\": \"left\", \"verb\": \"stop\"}";
  private static final int MORE_THAN_THE_SERVERS_THREADS = 40;
  private final List<Connection> open = new ArrayList<>();
  private final Gateway gateway = rover.gateway();

  private static RoverOnAWire rover;

  @BeforeAll
  static void start() throws IOException {
    rover = new RoverOnAWire("left", "right");
  }

  @BeforeEach
  void runBoth() {
    rover.runBoth();
  }

  @AfterAll
  static void stop() {
    rover.close();
  }

  @AfterEach
  void disconnect() throws IOException {
    for (Connection connection : open) {
      connection.close();
    }
  }

  private Connection connect(String request, String... headers) throws IOException {
    String[] withLogin =
        Stream.concat(Stream.of(admin(gateway)), Stream.of(headers)).toArray(String[]::new);
    Connection connection = new Connection(gateway, request, withLogin);
    open.add(connection);
    return connection;
  }

  @ParameterizedTest
  @ValueSource(strings = {"stop", "release", "STOP", " Release"})
  void aBatchOfStopsIsNotRefusedForItsClientIdOrSpelling(String verb) {
    gateway
        .api()
        .with("Armature-Client", "my rover")
        .post("/commands", List.of(Map.of("device", "left", "verb", verb)))
        .ok();

    rover.awaitDriven(false, true);
  }

  @Test
  void aCommandWhoseBodyComesAfterAStopStartsNothing() throws IOException {
    String body = "{\"value\": 0.5}";
    Connection slow =
        connect(
            "POST /api/v1/devices/left/power",
            "Content-Length: " + body.length(),
            "Expect: 100-continue");
    assertThat(slow.status()).isEqualTo(100);
    gateway.api().post("/devices/left/stop").ok();
    slow.send(body);

    assertThat(slow.nextStatus()).isEqualTo(409);
    rover.awaitDriven(false, true);
  }

  @Test
  void aJoystickDoesNotUndoAnothersStop() {
    Http joystick = gateway.api().with("Armature-Client", "joystick");
    Map<String, Object> push = Map.of("value", 0.5, "untilStopped", true);
    // On a busy machine the requests can be too far apart to be a stream.
    Http.Response next =
        patiently()
            .until(
                () -> {
                  for (int i = 0; i < 3; i++) {
                    joystick.post("/devices/left/power", push).ok();
                  }
                  gateway.api().post("/devices/left/stop").ok();
                  return joystick.post("/devices/left/power", push);
                },
                answer -> answer.status() != 200);

    assertThat(next.json().path("code").asText()).isEqualTo("stopped");
    rover.awaitDriven(false, true);
  }

  @Test
  void aBadClientIdRefusesTheMotionInABatchButNotItsStop() {
    String batch =
        "[{\"device\": \"right\", \"verb\": \"power\", \"value\": 0}, " + STOP_LEFT + "]";

    Http.Response answer =
        gateway.api().with("Armature-Client", "my rover").post("/commands", batch);

    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.body()).contains("Armature-Client");
    rover.awaitDriven(false, true);
  }

  @Test
  void aStopInBrokenJsonIsCarriedOut() {
    assertThat(gateway.api().post("/commands", "[{\"value\": 0,5}, " + STOP_LEFT).status())
        .isEqualTo(400);

    rover.awaitDriven(false, true);
  }

  @Test
  void aStopAtTheStartOfAnOversizedBatchIsCarriedOut() throws IOException {
    Connection batch = connect("POST /api/v1/commands", "Content-Length: 65537");
    batch.send("%-65537s".formatted("[" + STOP_LEFT + ","));

    assertThat(batch.status()).isEqualTo(413);
    rover.awaitDriven(false, true);
  }

  @Test
  void aStopDoesNotWaitForTheRestOfItsBatch() throws IOException {
    Connection batch =
        connect("POST /api/v1/commands", "Content-Length: " + (STOP_LEFT.length() + 2));
    batch.send("[" + STOP_LEFT);

    rover.awaitDriven(false, true);
    batch.send("]");
    assertThat(batch.status()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "POST /api/v1/devices/left/STOP, true",
    "PUT /api/v1/devices/left/stop/, true",
    "POST /api/v1/devices/left/Release, true",
    "POST /api/v1/estop, false",
    "PUT /api/v1/E-Stop/, false"
  })
  void aStopsRouteMayBeMisspelt(String request, boolean rightRuns) throws IOException {
    assertThat(connect(request).status()).isEqualTo(200);

    rover.awaitDriven(false, rightRuns);
  }

  @Test
  void noOtherRouteMayBeMisspeltAndAGetStopsNothing() throws IOException {
    assertThat(connect("DELETE /api/v1/E-Stop").status()).isEqualTo(404);
    assertThat(connect("POST /api/v1/devices/left/POWER").status()).isEqualTo(404);
    assertThat(connect("GET /api/v1/devices/left/stop").status()).isEqualTo(405);

    rover.awaitDriven(true, true);
  }

  @Test
  void stalledUploadsToTheConsoleHoldUpNeitherTheEmergencyStopNorThePage() throws IOException {
    List<Connection> uploads = new ArrayList<>();
    for (int i = 0; i < MORE_THAN_THE_SERVERS_THREADS; i++) {
      uploads.add(
          connect(
              "POST /system/console/bundles",
              "Content-Type: application/x-www-form-urlencoded",
              "Content-Length: 22"));
    }

    assertThat(connect("GET /system/console/motors").status()).isEqualTo(200);
    assertThat(connect("PUT /api/v1/estop").status()).isEqualTo(200);
    rover.awaitDriven(false, false);

    // Those that had to wait for a thread are served in the end.
    for (Connection upload : uploads) {
      assertThat(upload.isAnswered()).isFalse();
      upload.send("action=refreshNothing&");
    }
    for (Connection upload : uploads) {
      assertThat(upload.status()).isIn(200, 302, 405);
    }
  }

  @Test
  void stalledUploadsDoNotHoldUpTheRevokingOfATokenThatDrives() throws IOException {
    Http script = gateway.api().bearer(Bench.token(gateway, "script", "operator"));
    script.post("/devices/left/power", Bench.RUN).ok();
    for (int i = 0; i < 4; i++) {
      Connection upload =
          connect(
              "PUT /api/v1/deploy/stalled" + i + ".jar",
              "Content-Length: 1",
              "Expect: 100-continue");
      assertThat(upload.status()).as("it has a worker").isEqualTo(100);
    }

    assertThat(connect("DELETE /api/v1/tokens/script").status()).isEqualTo(204);

    rover.awaitDriven(false, true);
  }
}
