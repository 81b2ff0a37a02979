package dev.armature.itest.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds the example projects with nothing of Armature but its distribution, and deploys them. */
@Tag("slow")
class ExamplesTest {
  private static Gateway gateway;
  private static Path rover;

  @BeforeAll
  static void start() {
    Project project = Project.example("rover");
    project.verifyAgainstDistribution();
    rover = project.jar("rover");
    gateway = Gateway.start(Home.empty());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void theMaestroDriverPassesTheKitAndMovesAServo() {
    Project project = Project.example("maestro");
    assertThat(project.verifyAgainstDistribution().out())
        .containsPattern(
            "Tests run: 14, Failures: 0, Errors: 0, Skipped: 0.*MaestroConformanceTest");

    gateway
        .home()
        .drop(project.jar("maestro-driver"))
        .controller("maestro", "arm", "port = sim", "replyTimeoutMs = 2000", "servo2.name = wrist");
    gateway.awaitState("arm", "online");
    gateway.api().post("/devices/wrist/position", Map.of("degrees", 45)).ok();

    gateway.awaitReading("wrist", reading -> reading.path("position").asDouble() == 0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"motormindc", "gertbot"})
  void oneRoverJarDrivesEitherBoardUntilItIsRemoved(String type) throws IOException {
    String settings = "armature." + type + "-rover.cfg";
    Path example = Distribution.shipped().root().resolve("examples/rover").resolve(settings);
    gateway.home().controller(type, "rover", Files.readString(example), "replyTimeoutMs = 2000");
    gateway.awaitState("rover", "online");

    gateway.home().drop(rover);
    awaitPowers(0.5, 0.5);
    awaitPowers(0.4, -0.4);

    gateway.home().remove(rover.getFileName().toString());
    awaitPowers(0, 0);
    gateway.home().remove(settings);
    Wait.patiently().until(() -> gateway.api().get("/controllers/rover").status() == 404);
  }

  private static void awaitPowers(double left, double right) {
    Map.of("left", left, "right", right)
        .forEach(
            (wheel, power) ->
                gateway.awaitReading(
                    wheel, reading -> Math.abs(reading.path("power").asDouble(1) - power) < 0.01));
  }
}
