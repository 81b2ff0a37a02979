package dev.armature.itest.serial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Wait;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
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
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged gateway, with real jSerialComm or ser2net between it and a Motor Mind C. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class MotorMindCTest {
  private static Gateway gateway;

  private final Wire wire = new Simulator().addFromClassPath().wire("bench");
  private final SimulatedBoard board = wire.add("motormindc", Map.of());
  private Terminal terminal;
  private String name;

  @BeforeAll
  static void start() {
    gateway = Gateway.start(Home.empty());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @BeforeEach
  void plugIn(@TempDir Path folder, TestInfo test) throws IOException {
    terminal = wire.openTerminal(folder.resolve("tty"));
    name = "rover" + Integer.toHexString(test.getDisplayName().hashCode());
  }

  @AfterEach
  void unplug() {
    if (Files.exists(gateway.home().settingsFile("motormindc", name))) {
      gateway.api().delete("/controllers/" + name).ok();
    }
    terminal.close();
  }

  @Test
  void halfPowerEachWayPutsTheManualsFrameOnTheWire() {
    connect(gateway, terminal.path());
    power(gateway, "motor1", -0.5);
    power(gateway, "motor2", 0.5);

    assertThat(wire.traffic()).map(Traffic::hex).contains("D0 01 04 FE 00 02 00 D5");
    gateway.awaitReading(name + ".motor1", reading -> reading.path("power").asDouble() < -0.49);
  }

  @Test
  void unpluggingShowsOfflineAndPluggingInComesBackStopped() {
    connect(gateway, terminal.path());
    power(gateway, "motor1", 1);

    wire.unplug();
    assertThat(gateway.awaitState(name, "offline").path("message").asText())
        .contains(terminal.path().toString(), "Plug");
    assertThat(board.shaft("motor1").isDriven()).isTrue();

    wire.plugIn();
    gateway.awaitState(name, "online");
    assertThat(board.shafts().values()).noneMatch(Shaft::isDriven);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "rfc2217"})
  void aSerialServerThatRestartsComesBackStopped(String scheme) throws IOException {
    try (Ser2net server = new Ser2net(scheme, terminal.path(), 38_400)) {
      connect(gateway, server.url());
      power(gateway, "motor1", 1);

      server.kill();
      assertThat(gateway.awaitState(name, "offline").path("message").asText())
          .contains(server.url());
      assertThat(board.shaft("motor1").isDriven()).isTrue();

      server.start();
      gateway.awaitState(name, "online");
      assertThat(board.shafts().values()).noneMatch(Shaft::isDriven);
    }
  }

  /** Loading jSerialComm makes a process ignore SIGHUP, and close its ports as it shuts down. */
  @Test
  void sighupStillEndsTheGatewayAndStopsTheMotorFirst() {
    try (Gateway own = Gateway.start(Home.empty())) {
      connect(own, terminal.path());
      power(own, "motor1", 1);

      own.program().signal("HUP");
      own.program().awaitExit();
      Wait.patiently().until(() -> !board.shaft("motor1").isDriven());
    }
  }

  private void connect(Gateway to, Object port) {
    to.home().controller("motormindc", name, "port = " + port, "replyTimeoutMs = 2000");
    to.awaitState(name, "online");
  }

  private void power(Gateway through, String channel, double value) {
    through
        .api()
        .post(
            "/devices/" + name + "." + channel + "/power",
            Map.of("value", value, "untilStopped", true))
        .ok();
  }
}
