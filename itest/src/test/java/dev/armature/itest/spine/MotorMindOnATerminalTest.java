package dev.armature.itest.spine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.spine.app.LeftWheel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The main job, from the unpacked tar.gz with real jSerialComm: drop in a driver, and a motor
 * turns.
 */
@Tag("slow")
class MotorMindOnATerminalTest {
  private static final Path DRIVER = Distribution.shipped().driver("motormindc");

  private static Rover rover;
  private static Gateway gateway;

  @BeforeAll
  static void start() throws IOException {
    rover = new Rover();
    gateway = Gateway.start(Distribution.withoutDrivers(), rover.home().drop(DRIVER));
  }

  @AfterAll
  static void stop() {
    gateway.close();
    rover.close();
  }

  @BeforeEach
  void awaitOnline() {
    gateway.awaitState("rover", "online");
  }

  @AfterEach
  void release() {
    gateway.api().post("/devices/left/release");
    gateway.api().post("/devices/right/release");
  }

  @Test
  void halfPowerEachWayPutsTheManualsFrameOnTheWire() {
    gateway.api().post("/devices/left/power", Map.of("value", -0.5, "untilStopped", true)).ok();
    gateway.api().post("/devices/right/power", Map.of("value", 0.5, "untilStopped", true)).ok();

    Wait.patiently()
        .untilAsserted(
            () -> assertThat(rover.framesFromHost()).contains("D0 01 04 FE 00 02 00 D5"));
  }

  @Test
  void takingTheDriverAwayStopsTheMotorAndDroppingItInResumesNothing() {
    rover.setRunning(gateway);

    gateway.home().remove(DRIVER.getFileName().toString());
    gateway.awaitState("rover", "no-driver");
    assertThat(rover.isDriven()).isFalse();

    gateway.home().drop(DRIVER);
    gateway.awaitState("rover", "online");
    assertThat(rover.isDriven()).isFalse();
  }

  @Test
  void aComponentDrivesTheMotorThatItNamesUntilItsBundleGoes() {
    gateway.home().drop("app.jar", TestBundle.ofPackage(LeftWheel.class).build());
    Wait.patiently().until(rover::isDriven);

    gateway.home().remove("app.jar");
    Wait.patiently().until(() -> !rover.isDriven());
  }

  @Test
  void anUnpluggedBoardIsOfflineWithAReasonAndComesBackStopped() throws IOException {
    rover.setRunning(gateway);

    rover.unplug();
    assertThat(gateway.awaitState("rover", "offline").path("message").asText())
        .contains("ttyRover");
    assertThat(rover.isDriven()).as("the board runs on, out of reach").isTrue();

    rover.plugIn();
    gateway.awaitState("rover", "online");
    assertThat(rover.isDriven()).isFalse();
  }

  @Test
  void theNativeLibraryIsUnpackedInsideTheHome() throws IOException {
    assertThat(Files.readAllLines(Path.of("/proc/" + gateway.program().pid() + "/maps")))
        .filteredOn(line -> line.contains("libjSerialComm"))
        .isNotEmpty()
        .allMatch(line -> line.contains(gateway.home().data().toString()));
  }
}
