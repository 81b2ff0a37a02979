package dev.armature.itest.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.simulator.BoardType;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Today's gateway on a home that release 1.0.0 wrote. It is also the quick set's smoke test. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleasedHomeTest {
  private static final List<String> CONTROLLERS =
      List.of("arm", "bench", "conveyor", "pan", "pump", "rover");

  /** For the tests that reset the emergency stop, and so come last. */
  private static final int AFTER_THE_OTHERS = Order.DEFAULT + 1;

  private static Gateway gateway;

  @BeforeAll
  static void start() {
    Home home = Home.empty();
    Program.succeed("cp", "-R", ReleasedFiles.HOME + "/.", home.root().toString());
    // Git keeps no modes.
    Program.succeed("chmod", "-R", "go=", home.data().toString());
    gateway = Gateway.start(home);
    CONTROLLERS.forEach(name -> gateway.awaitState(name, "online"));
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  private static JsonNode get(String path) {
    return gateway.api().get(path).ok().json();
  }

  private static JsonNode readingWithPosition(String device) {
    return gateway.awaitReading(device, reading -> reading.has("position"));
  }

  @Test
  void everyFileIsInUseAndUnchanged() throws IOException {
    assertThat(get("/rejections")).isEmpty();
    assertThat(get("/controllers")).hasSameSizeAs(CONTROLLERS);
    assertThat(get("/devices/right").at("/ranges/power/max").asDouble()).isEqualTo(0.6);
    assertThat(gateway.log()).doesNotContain("ERROR", "Exception");
    try (var files = Files.list(ReleasedFiles.HOME.resolve("deploy"))) {
      assertThat(files)
          .allSatisfy(
              file ->
                  assertThat(gateway.home().deploy().resolve(file.getFileName()))
                      .hasSameBinaryContentAs(file));
    }
  }

  @Test
  void thePasswordAndTheTokensLogIn() throws IOException {
    Http anyone = gateway.api().anonymous();
    anyone.as("admin", new Home(ReleasedFiles.HOME).password()).get("/me").ok();

    assertThat(Files.readAllLines(ReleasedFiles.TOKENS))
        .hasSize(3)
        .allSatisfy(
            line -> {
              String[] token = line.split(" ");
              JsonNode me = anyone.bearer(token[2]).get("/me").ok().json();
              assertThat(me.path("name").asText()).isEqualTo(token[0]);
              assertThat(me.path("role").asText()).isEqualTo(token[1]);
            });
  }

  @Test
  void theEmergencyStopIsStillLatched() {
    JsonNode stop = get("/estop");
    assertThat(stop.path("reason").asText()).isEqualTo("Tür offen: belt = stuck");
    assertThat(Instant.parse(stop.path("since").asText())).isEqualTo("2026-12-24T19:18:25.836Z");

    Http.Response refused = gateway.api().post("/devices/left/power", Map.of("value", 0.5));
    assertThat(refused.json().path("code").asText()).isEqualTo("latched");
  }

  @Test
  void countedPositionsAreStillSure() {
    JsonNode slide = readingWithPosition("slide");
    assertThat(slide.path("position").asInt()).isEqualTo(120);
    assertThat(slide.at("/quality/position").asText()).isEqualTo("commanded");

    JsonNode winch = readingWithPosition("winch-encoder");
    assertThat(winch.path("position").asInt()).isEqualTo(77);
    assertThat(winch.at("/quality/position").asText()).isEqualTo("measured");
  }

  /** The chip cannot be asked, and a driver that remembers nothing says 0.5. */
  @Test
  void aDriverStillRemembersItsOwnValues() {
    assertThat(readingWithPosition("shoulder").path("position").asDouble())
        .isCloseTo(0.25, within(0.01));
  }

  @Test
  @Order(AFTER_THE_OTHERS)
  void theCommandLineMovesOnFromTheStoredPosition() {
    gateway.api().delete("/estop").ok();
    String home = gateway.home().root().toString();

    Program move = Distribution.shipped().run("move-to", "slide", "130", "--home", home);

    assertThat(move.awaitExit()).as("%s", move).isZero();
    gateway.awaitReading("slide", reading -> reading.path("position").asInt() == 130);
  }

  /** The jar's simulated board runs in this JVM, behind a pseudo-terminal. */
  @Test
  @Order(AFTER_THE_OTHERS)
  void aDriverBuiltAgainstTheReleaseTurnsAShaft() throws Exception {
    gateway.api().delete("/estop").ok();
    Path link = Scratch.folder("dev").resolve("ttyAcme");
    try (var jar = new URLClassLoader(new URL[] {ReleasedFiles.DRIVER.toUri().toURL()})) {
      Object type = jar.loadClass("com.example.acme.AcmeBoardType").getConstructor().newInstance();
      Wire wire = new Simulator().add((BoardType) type).wire("acme");
      SimulatedBoard board = wire.add("acme", Map.of());
      try (Terminal terminal = wire.openTerminal(link)) {
        gateway
            .home()
            .controller("acme", "fan", "port = " + terminal.path(), "replyTimeoutMs = 2000");
        gateway.awaitState("fan", "online");

        gateway
            .api()
            .post("/devices/fan.motor/power", Map.of("value", 0.5, "untilStopped", true))
            .ok();
        Wait.patiently()
            .until(() -> board.shaft("motor").isDriven() && board.shaft("motor").speed() > 0);

        gateway.api().post("/devices/fan.motor/stop").ok();
        Wait.patiently().until(() -> !board.shaft("motor").isDriven());
      }
    }
  }
}
