package dev.armature.itest.http;

import static dev.armature.itest.http.Bench.RUN;
import static dev.armature.itest.http.Bench.awaitMoving;
import static dev.armature.itest.http.Bench.awaitStill;
import static dev.armature.itest.http.Bench.token;
import static dev.armature.itest.http.Connection.admin;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Gateway;
import dev.armature.itest.Http;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Logins, roles, other sites and limits, and that none of them gets in the way of a stop. */
@Tag("slow")
class AccessTest {
  private static final int SERVER_THREADS = 24;
  private static final int MANY = SERVER_THREADS + 16;
  private static final String WRONG = "Authorization: Basic YWRtaW46YWRtaW4="; // admin:admin

  private static Gateway gateway;
  private static Http api;
  private static Described described;
  private final List<Connection> open = new ArrayList<>();

  @BeforeAll
  static void start() {
    gateway = Bench.start(Bench.home().gatewaySettings("http.hostNames = rover.example"));
    api = gateway.api();
    described = new Described(api);
  }

  @AfterEach
  void calm() throws IOException {
    for (Connection connection : open) {
      connection.close();
    }
    Bench.calm(gateway);
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  private Connection connect(String request, String... headers) throws IOException {
    return keep(new Connection(gateway, request, headers));
  }

  private Connection keep(Connection connection) {
    open.add(connection);
    return connection;
  }

  /**
   * Jetty keeps a thread in reserve for open connections. A new one needs a thread that is free.
   */
  private void stopOnANewConnection() throws IOException {
    assertThat(connect("POST /api/v1/devices/left/stop", admin(gateway)).status()).isEqualTo(200);
  }

  /** Counts the connections that have had an answer with this status so far. */
  private static int answered(List<Connection> connections, int status) throws IOException {
    int count = 0;
    for (Connection each : connections) {
      count += each.isAnswered() && each.status() == status ? 1 : 0;
    }
    return count;
  }

  @Test
  void everyRouteRefusesWhoeverIsBelowItsRole() {
    Map<String, Http> below =
        Map.of(
            "operator", api.bearer(token(gateway, "reads", "viewer")),
            "admin", api.bearer(token(gateway, "drives", "operator")));
    JsonNode paths = api.get("/openapi.json").json().path("paths");
    for (Map.Entry<String, JsonNode> path : paths.properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        String role = method.getValue().path("x-role").asText();
        String verb = method.getKey().toUpperCase(Locale.ROOT);
        String target = path.getKey().replaceAll("\\{\\w+}", "left");
        if (!role.equals("anyone")) {
          described.refused(send(api.anonymous(), verb, target), 401, "unauthorized");
        }
        if (below.containsKey(role)) {
          described.refused(send(below.get(role), verb, target), 403, "forbidden");
        }
      }
    }
  }

  private static Http.Response send(Http who, String method, String path) {
    return who.send(
        who.request("")
            .uri(gateway.address().resolve(path))
            .method(method, BodyPublishers.noBody()));
  }

  @Test
  void theConsoleIsForAdminsAlone() {
    String page = "/system/console/bundles";
    Http http = gateway.http();

    assertThat(http.get(page).ok().header("X-Frame-Options")).isEqualTo("SAMEORIGIN");
    http.as("anyone", token(gateway, "second-admin", "admin")).get(page).ok();
    assertThat(http.bearer(token(gateway, "driver", "operator")).get(page).status()).isEqualTo(403);
    assertThat(http.anonymous().get(page).header("WWW-Authenticate")).startsWith("Basic");
  }

  @Test
  void aViewerMayStopAndStartsNothing() {
    Http viewer = api.bearer(token(gateway, "watcher", "viewer"));
    api.post("/devices/left/power", RUN).ok();
    viewer.post("/devices/left/stop").ok();

    api.post("/devices/left/power", RUN).ok();
    awaitMoving(gateway, "left");
    List<?> mixed =
        List.of(
            Map.of("device", "right", "verb", "power", "value", 1),
            Map.of("device", "left", "verb", "stop"));
    described.refused(viewer.post("/commands", mixed), 403, "forbidden");
    awaitStill(gateway, "left");
    assertThat(api.get("/devices/right").json().has("owner")).isFalse();
    assertThat(viewer.put("/estop").ok().json().path("reason").asText()).contains("watcher");
  }

  @Test
  void revokingATokenEndsItsMotionClaimsAndStreamsAndNobodyElses() throws Exception {
    JsonNode made = described.post("/tokens", Map.of("name", "script", "role", "operator"));
    Http script = api.bearer(made.path("token").asText()).with("Armature-Client", "loop");
    assertThat(described.get("/tokens").findValuesAsText("name")).contains("script");
    script.put("/devices/left/claim").ok();
    script.post("/devices/left/power", RUN).ok();
    api.post("/devices/right/power", RUN).ok();
    awaitMoving(gateway, "left");

    try (Events events = new Events(script)) {
      described.delete("/tokens/script");
      events.awaitEnd();
    }
    awaitStill(gateway, "left");
    assertThat(api.get("/devices/left").json().has("claimedBy")).isFalse();
    assertThat(api.get("/devices/right").json().has("owner")).isTrue();
    described.refused(script.get("/me"), 401, "unauthorized");
  }

  @Test
  void otherSitesAreRefusedOnTheApiAndTheConsole() throws IOException {
    Http http = gateway.http();
    for (Http other :
        List.of(
            http.with("Origin", "http://other.example"),
            http.with("Sec-Fetch-Site", "same-site"))) {
      described.refused(other.post("/api/v1/devices/left/power", RUN), 403, "cross-site");
      described.refused(other.post("/system/console/bundles?action=install"), 403, "cross-site");
    }
    String disguised = "/system/console/configMgr/some.pid?p%6Fst=true&apply=true&delete=true";
    described.refused(http.get(disguised), 403, "cross-site");

    String bundles = "GET /system/console/bundles";
    assertThat(connect(bundles, admin(gateway), "Host: other.example").status()).isEqualTo(403);
    assertThat(connect(bundles, admin(gateway), "Host: rover.example").status()).isEqualTo(200);
  }

  @Test
  void aStopIsNotRefusedOverWhatComesWithIt() throws IOException {
    api.with("Armature-Client", "not a name").post("/devices/left/stop", "{{{").ok();
    api.post("/devices/left/release", "[1]").ok();
    api.put("/estop", "reason=none").ok();

    for (String length : List.of("Content-Length: 10", "Content-Length: 99999999")) {
      api.delete("/estop").ok();
      assertThat(connect("POST /api/v1/devices/left/stop", admin(gateway), length).status())
          .isEqualTo(200);
      assertThat(connect("PUT /api/v1/estop", admin(gateway), length).status()).isEqualTo(200);
      assertThat(api.get("/estop").json().path("latched").asBoolean()).isTrue();
    }
  }

  @Test
  void aStopPassesStalledBodiesAndIdleStreams() throws IOException {
    List<String> readers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      readers.add("Authorization: Bearer " + token(gateway, "idle" + i, "viewer"));
    }
    api.post("/devices/left/power", RUN).ok();
    for (int i = 0; i < MANY; i++) {
      assertThat(connect("GET /api/v1/events", readers.get(i % 4)).status()).isEqualTo(200);
    }
    List<Connection> stalled = new ArrayList<>();
    for (int i = 0; i < MANY; i++) {
      stalled.add(connect("POST /api/v1/devices/right/power", admin(gateway), "Content-Length: 9"));
    }

    stopOnANewConnection();

    assertThat(MANY - answered(stalled, 408)).isGreaterThan(SERVER_THREADS);
    assertThat(stalled.get(MANY - 1).status()).isEqualTo(408);
  }

  @Test
  void aStopPassesRequestsThatWaitForASlowBoard() throws IOException {
    SimulatedBoard board =
        new Simulator().addFromClassPath().wire("slow").add("motormindc", Map.of());
    Path port = Scratch.folder("dev").resolve("tty");
    Terminal terminal = board.wire().openTerminal(port);
    try (terminal) {
      gateway.home().controller("motormindc", "slow", "port = " + port, "replyTimeoutMs = 5000");
      gateway.awaitState("slow", "online");
      board.setDelay(Duration.ofSeconds(1));
      List<Connection> waiting = new ArrayList<>();
      for (int i = 0; i < 2 * MANY; i++) {
        waiting.add(
            connect("POST /api/v1/controllers/slow/operations/read-registers", admin(gateway)));
      }
      Wait.patiently().until(() -> answered(waiting, 200) > 0);

      stopOnANewConnection();

      assertThat(waiting.size() - answered(waiting, 200)).isGreaterThan(SERVER_THREADS);
      board.setDelay(Duration.ZERO);
      for (Connection each : waiting) {
        assertThat(each.status()).isEqualTo(200);
      }
      api.delete("/controllers/slow").ok();
    }
  }

  @Test
  void wrongLoginsTakeTurnsAcrossConnectionsAndAStopFromTheirAddressPasses() throws IOException {
    String guesser = "127.0.0.2"; // So that no other test's wrong login waits in this line.
    long start = System.nanoTime();
    List<Connection> wrong = new ArrayList<>();
    for (int i = 0; i < MANY; i++) {
      wrong.add(keep(new Connection(guesser, gateway, "GET /api/v1/me", WRONG)));
    }
    Wait.patiently().until(() -> answered(wrong, 429) > 0);

    for (String stop : List.of("POST /api/v1/devices/left/stop", "PUT /api/v1/estop")) {
      assertThat(keep(new Connection(guesser, gateway, stop, admin(gateway))).status())
          .isEqualTo(200);
    }
    assertThat(answered(wrong, 401) + answered(wrong, 429)).as("some still wait").isLessThan(MANY);

    // A slow machine can only make this longer: 0.25 s, 0.5 s, 1 s and 2 s, one after another.
    Wait.patiently().until(() -> answered(wrong, 401) >= 4);
    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofMillis(3750));
    assertThat(answered(wrong, 429)).isGreaterThan(SERVER_THREADS);
  }

  @Test
  void aResetThatHasWaitedDoesNotUndoALaterEmergencyStop() throws IOException {
    api.put("/estop").ok();
    List<Connection> uploads = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      String upload = "PUT /api/v1/deploy/stalled" + i + ".jar";
      uploads.add(connect(upload, admin(gateway), "Content-Length: 1", "Expect: 100-continue"));
      assertThat(uploads.get(i).status()).as("it has a worker").isEqualTo(100);
    }
    // Once one is turned away, the other 64 are known to be waiting for a worker.
    List<Connection> resets = new ArrayList<>();
    for (int i = 0; i < 65; i++) {
      resets.add(connect("DELETE /api/v1/estop", admin(gateway)));
    }
    Wait.patiently().until(() -> answered(resets, 429) == 1);

    api.put("/estop").ok();
    for (Connection upload : uploads) {
      upload.send("x");
    }

    Wait.patiently().untilAsserted(() -> assertThat(answered(resets, 409)).isEqualTo(64));
    assertThat(api.get("/estop").json().path("latched").asBoolean()).isTrue();
  }

  @Test
  void bodiesAndUploadsHaveLimits() throws IOException {
    String power = "POST /api/v1/devices/left/power";
    assertThat(connect(power, admin(gateway), "Content-Length: 65537").status()).isEqualTo(413);
    api.post("/devices/left/power", "%-65536s".formatted("{\"value\": 0}")).ok();

    Connection chunked = connect(power, admin(gateway), "Transfer-Encoding: chunked");
    chunked.send("10001\r\n" + " ".repeat(0x10001));
    assertThat(chunked.status()).isEqualTo(413);

    for (String upload : List.of("PUT /api/v1/deploy/big.jar", "POST /system/console/bundles")) {
      assertThat(connect(upload, admin(gateway), "Content-Length: 16777217").status())
          .isEqualTo(413);
    }
    Connection endless =
        connect("PUT /api/v1/deploy/big.jar", admin(gateway), "Transfer-Encoding: chunked");
    endless.send("1000001\r\n" + " ".repeat(0x1000001));
    assertThat(endless.status()).isEqualTo(413);
    Wait.patiently()
        .untilAsserted(() -> assertThat(gateway.home().deploy().toFile().list()).hasSize(1));
  }

  @Test
  void streamsAreLimitedAndAClosedOneFreesItsPlace() throws IOException {
    String login = "Authorization: Bearer " + token(gateway, "dashboard", "viewer");
    for (int i = 0; i < 16; i++) {
      assertThat(connect("GET /api/v1/events", login).status()).isEqualTo(200);
    }
    assertThat(connect("GET /api/v1/events", login).status()).isEqualTo(429);

    open.get(0).close();
    Wait.patiently().until(() -> connect("GET /api/v1/events", login).status() == 200);
  }
}
