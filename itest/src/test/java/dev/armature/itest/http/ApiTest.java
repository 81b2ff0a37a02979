package dev.armature.itest.http;

import static dev.armature.itest.http.Bench.RUN;
import static dev.armature.itest.http.Bench.awaitMoving;
import static dev.armature.itest.http.Bench.awaitStill;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.SystemPackages;
import dev.armature.itest.TestBundle;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The routes, on simulated boards. Every answer is held against the OpenAPI description. */
@Tag("slow")
class ApiTest {
  private static Gateway gateway;
  private static Http raw;
  private static Described api;

  @BeforeAll
  static void start() {
    gateway =
        Bench.start(
            Bench.home()
                .controller(
                    "gertbot",
                    "mount",
                    "port = sim",
                    "replyTimeoutMs = 2000",
                    "channel0 = stepper",
                    "stepper0.name = pan",
                    "channel2 = servo",
                    "servo2.name = tilt"));
    gateway.awaitState("mount", "online");
    raw = gateway.api();
    api = new Described(raw);
  }

  @AfterEach
  void calm() {
    Bench.calm(gateway);
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void itListsWhatIsThere() {
    assertThat(api.get("/drivers").findValuesAsText("type")).contains("motormindc", "gertbot");
    assertThat(api.get("/controllers").findValuesAsText("state")).containsOnly("online");
    assertThat(api.get("/devices").findValuesAsText("id")).contains("left", "right", "pan", "tilt");
    gateway.awaitReading("pan", reading -> reading.has("position"));
    assertThat(api.get("/devices/pan").at("/reading/units/position").asText()).isEqualTo("steps");
    assertThat(api.get("/ports").isArray() && api.get("/chips").isArray()).isTrue();
    assertThat(api.get("/me").path("client").asText()).isEqualTo("http:admin");
  }

  @Test
  void aDeviceDescribesTheVerbsThatItTakes() {
    JsonNode stepper = api.get("/devices/pan/verbs");
    assertThat(stepper.findValuesAsText("name"))
        .contains("move", "steps", "speed", "rate")
        .doesNotContain("power", "rpm");
    assertThat(api.get("/devices/tilt/verbs").findParents("name"))
        .filteredOn(verb -> verb.path("name").asText().equals("position"))
        .singleElement()
        .satisfies(
            verb -> {
              assertThat(verb.path("effect").asText()).isEqualTo("moves");
              assertThat(verb.findValuesAsText("required")).containsExactly("false", "false");
            });
    assertThat(api.get("/devices/pan").at("/units/velocity").asText()).isEqualTo("steps/s");
  }

  @Test
  void plainCurlDrivesAMotorAndTheRecordAndTheTraceShowIt() {
    SystemPackages.require("curl");
    Program.succeed(
        "curl",
        "--fail",
        "--noproxy",
        "*",
        "-u",
        "admin:" + gateway.home().password(),
        "-d",
        "{\"value\": -0.5, \"untilStopped\": true}",
        gateway.address() + "api/v1/devices/left/power");

    gateway.awaitReading("left", reading -> Math.abs(reading.path("power").asDouble() + .5) < .01);
    assertThat(api.get("/devices/left").path("owner").asText()).isEqualTo("http:admin");
    assertThat(api.get("/controllers/rover/trace").findValuesAsText("hex"))
        .anyMatch(hex -> hex.startsWith("D0 01 04 FE"));
    JsonNode entries = api.get("/record");
    assertThat(entries.findValuesAsText("subject")).contains("left");

    long last = entries.get(entries.size() - 1).path("sequence").asLong();
    api.post("/devices/left/stop", "");
    JsonNode since = api.get("/record?after=" + last);
    assertThat(since.findValues("sequence")).allMatch(sequence -> sequence.asLong() > last);
    assertThat(since.findValuesAsText("kind")).contains("stop");
  }

  @Test
  void motionEndsByItselfUnlessItOptsOut() {
    api.post("/devices/right/power", RUN);
    api.post("/devices/left/power", Map.of("value", 0.5));

    gateway.await("/devices/left", device -> !device.has("owner"));
    awaitStill(gateway, "left");
    assertThat(api.post("/devices/right/keepalive", "").has("owner")).isTrue();
  }

  @Test
  void aMoveThatIsWaitedForSaysHowItEnded() {
    api.post("/devices/pan/reset", Map.of("position", 100));
    JsonNode moved = api.post("/devices/pan/move", Map.of("steps", 40, "rate", 400, "wait", true));
    assertThat(moved.path("outcome").asText()).isEqualTo("arrived");
    assertThat(moved.at("/reading/position").asText()).isEqualTo("140");

    Map<String, Object> far = Map.of("position", 100_000, "rate", 100, "wait", true);
    var waiting = CompletableFuture.supplyAsync(() -> api.post("/devices/pan/move-to", far));
    awaitMoving(gateway, "pan");
    api.post("/devices/pan/stop", "");
    assertThat(waiting.join().path("outcome").asText()).isEqualTo("stopped");
  }

  @Test
  void aServoTakesDegreesAndAStepperARate() {
    api.post("/devices/tilt/position", Map.of("degrees", 45));
    api.post("/devices/pan/speed", Map.of("rate", -100, "untilStopped", true));

    gateway.awaitReading("tilt", at -> Math.abs(at.path("position").asDouble() - 0.25) < 0.01);
    awaitMoving(gateway, "pan");
  }

  @Test
  void aRefusedBatchStartsNothingAndItsStopsAreCarriedOut() {
    String both =
        """
        [{"device": "left", "verb": "power", "value": 0.5, "untilStopped": true},
         {"device": "right", "verb": "power", "value": %s, "untilStopped": true}]
        """;
    api.refused(raw.post("/commands", both.formatted(7)), 400, "invalid");
    assertThat(api.get("/devices/left").has("owner")).isFalse();

    assertThat(api.post("/commands", both.formatted(-0.5))).hasSize(2);
    awaitMoving(gateway, "left");
    List<?> mistyped =
        List.of(
            Map.of("device", "right", "verb", "pwoer"), Map.of("device", "left", "verb", "stop"));
    assertThat(api.refused(raw.post("/commands", mistyped), 400, "invalid")).contains("Command 1");
    awaitStill(gateway, "left");
  }

  @Test
  void twoClientsOfOneLoginClaimApartAndEitherMayStop() {
    Http first = raw.with("Armature-Client", "tab-1");
    Http second = raw.with("Armature-Client", "tab-2");
    JsonNode claimed = new Described(first).put("/devices/left/claim", Map.of("leaseMs", 600_000));
    assertThat(claimed.path("claimedBy").asText()).isEqualTo("http:admin/tab-1");

    first.post("/devices/left/power", RUN).ok();
    api.refused(second.post("/devices/left/power", RUN), 409, "claimed");
    second.post("/devices/left/stop").ok();

    first.delete("/devices/left/claim").ok();
    second.post("/devices/left/power", RUN).ok();
  }

  @Test
  void theEmergencyStopLatchesAndTheStreamTellsOfIt() throws Exception {
    try (Events events = new Events(raw)) {
      events.await("state", controller -> controller.path("name").asText().equals("rover"));
      api.post("/devices/left/power", RUN);
      events.await("reading", event -> event.at("/reading/power").asDouble() > 0.4);

      JsonNode latched = api.put("/estop", Map.of("reason", "cat on\nthe belt"));
      assertThat(latched.path("reason").asText()).contains("cat on the belt");
      events.await("estop", stop -> stop.path("latched").asBoolean());
      api.refused(raw.post("/devices/left/power", RUN), 409, "latched");
      assertThat(gateway.http().anonymous().get("/health").ok().body()).contains("degraded");

      assertThat(api.delete("/estop").path("latched").asBoolean()).isFalse();
      assertThat(gateway.http().anonymous().get("/health").ok().body()).contains("ok");
      events.await("ping", ping -> ping.has("at"));
    }
  }

  @Test
  void anOperationTakesAndGivesValuesByName() {
    assertThat(api.post("/controllers/rover/operations/read-registers", "")).isNotEmpty();
    api.refused(
        raw.post("/controllers/rover/operations/set-tuning", Map.of("x", 1)), 400, "invalid");
    api.refused(raw.post("/controllers/rover/operations/dance"), 404, "unknown");
  }

  @Test
  void mistakesAreProblemsThatNameTheRemedy() {
    assertThat(api.refused(raw.post("/devices/left/power", "{\"value\": NaN}"), 400, "invalid"))
        .contains("finite");
    api.refused(raw.post("/devices/left/move", Map.of("steps", 1)), 400, "invalid");
    api.refused(raw.get("/devices/nobody"), 404, "unknown");
    api.refused(raw.get("/tasks/latest"), 404, "unknown");
    api.refused(raw.get("/motors"), 404, "no-route");
    api.refused(raw.get("/record?after=x"), 400, "invalid");
    assertThat(api.refused(raw.get("/devices/left/power"), 405, "wrong-method")).contains("POST");
  }

  @Test
  void aControllerIsSavedAndDeleted() {
    String nowhere = Scratch.folder("dev").resolve("tty").toString();
    Map<String, Object> settings = Map.of("port", nowhere, "motors", 1);
    api.put("/controllers/spare", Map.of("type", "motormindc", "settings", settings));
    assertThat(gateway.home().settingsFile("motormindc", "spare")).content().contains("motors = 1");
    gateway.awaitState("spare", "offline");
    api.refused(raw.post("/devices/spare.motor1/power", RUN), 503, "offline");

    Map<String, Object> wrong = Map.of("type", "motormindc", "settings", Map.of("prot", "sim"));
    assertThat(api.refused(raw.put("/controllers/spare", wrong), 400, "invalid")).contains("port");

    api.delete("/controllers/spare");
    api.refused(raw.get("/controllers/spare"), 404, "unknown");
  }

  @Test
  void anUploadedDriverServesAndABrokenJarIsRefused() {
    byte[] jar = TestBundle.withVersion(Distribution.shipped().driver("servo8"), "9.0.0");
    raw.send(raw.request("/deploy/newer.jar").PUT(BodyPublishers.ofByteArray(jar))).ok();
    gateway.await("/drivers", all -> all.findValuesAsText("version").contains("9.0.0"));

    api.refused(raw.put("/deploy/broken.jar", "no jar"), 400, "invalid");
    gateway.home().drop("armature.bmsd-x.cfg.txt", new byte[1]);
    gateway.await("/rejections", all -> !all.isEmpty());
    assertThat(api.get("/rejections").findValuesAsText("file"))
        .containsExactly("armature.bmsd-x.cfg.txt");
  }

  @Test
  void aScanShowsItsProgressAndFindsABoard() {
    Map<String, Object> where = Map.of("port", "sim:scan", "baud", 38400);
    Map<String, Object> board = Map.of("port", "sim:scan", "replyTimeoutMs", 2000);
    api.put("/controllers/found", Map.of("type", "motormindc", "settings", board));
    gateway.awaitState("found", "online");

    String task = "/tasks/" + api.post("/drivers/motormindc/scan", where).path("id");
    gateway.await(task, scan -> scan.path("state").asText().equals("done"));
    JsonNode scan = api.get(task);
    assertThat(scan.path("done").asInt()).isPositive().isEqualTo(scan.path("total").asInt());
    assertThat(scan.at("/found/0/name").asText()).isEqualTo("found");
    api.delete("/controllers/found");
  }

  @Test
  void aGuidedStepSaysWhatToDoAndCanBeCancelled() {
    Map<String, Object> body = Map.of("port", "sim:new", "arguments", Map.of("address", 7));
    String task = "/tasks/" + api.post("/drivers/bmsd/procedures/assign-address", body).path("id");
    gateway.await(task, step -> step.path("message").asText().contains("Press"));

    api.delete(task);
    gateway.await(task, step -> step.path("state").asText().equals("cancelled"));
  }

  @Test
  void promtoolAcceptsTheMetrics() throws IOException {
    SystemPackages.require("prometheus");
    api.post("/devices/left/stop", "");

    String metrics = gateway.http().get("/metrics").ok().body();
    Path file = Files.writeString(Scratch.folder("metrics").resolve("scrape"), metrics);
    Program promtool =
        Program.start(
            new ProcessBuilder("promtool", "check", "metrics").redirectInput(file.toFile()));
    assertThat(promtool.awaitExit()).as(promtool.err()).isZero();
    String rover = "\\{controller=\"rover\",driver=\"motormindc\"";
    assertThat(metrics)
        .containsPattern("armature_exchanges_total" + rover + "} [1-9]")
        .containsPattern("armature_round_trip_seconds_count" + rover + "} [1-9]")
        .containsPattern("armature_controller_state" + rover + ",state=\"online\"} 1")
        .containsPattern("armature_stops_total\\{cause=\"command\"} [1-9]")
        .contains("armature_timeouts_total{", "armature_bad_frames_total{")
        .contains("armature_bus_busy_seconds_total{");
  }
}
