package dev.armature.itest.rs485;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Wait;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The two RS-485 drivers in the packaged demo. */
@Tag("slow")
class SharedBusTest {
  private static Gateway gateway;

  @BeforeAll
  static void start() {
    gateway = Gateway.demo();
    List.of("conveyor", "feeder", "pan", "tilt")
        .forEach(name -> gateway.awaitState(name, "online"));
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void theConveyorHoldsASpeedAndCountsItsTurns() {
    gateway.api().post("/devices/conveyor/speed", Map.of("rpm", -1200, "untilStopped", true)).ok();
    gateway.awaitReading("conveyor", reading -> reading.path("rpm").asDouble() == -1200);
    gateway.awaitReading("conveyor-count", reading -> reading.path("position").asLong() < -3);
    gateway.api().post("/devices/conveyor/stop").ok();
  }

  @Test
  void bothAxesOfTheMountGoToTheirAnglesInOneCommand() {
    gateway
        .api()
        .post(
            "/commands",
            List.of(
                Map.of("device", "pan", "verb", "position", "degrees", -90),
                Map.of("device", "tilt", "verb", "position", "degrees", 45)))
        .ok();
    gateway.awaitReading("pan-angle", reading -> reading.path("position").asLong() == -8192);
    gateway.awaitReading("tilt-angle", reading -> reading.path("position").asLong() == 4096);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNewBmsdGetsItsAddressBeforeItHasASettingsFile(@TempDir Path folder) throws IOException {
    Wire wire = new Simulator().addFromClassPath().wire("bench");
    SimulatedBoard unit = wire.add("bmsd", Map.of("address", "255"));
    wire.setEcho(true);
    try (Terminal terminal = wire.openTerminal(folder.resolve("tty"))) {
      String port = terminal.path().toString();
      Map<String, Object> request = Map.of("port", port, "arguments", Map.of("address", 7));
      String task =
          "/tasks/"
              + gateway
                  .api()
                  .post("/drivers/bmsd/procedures/assign-address", request)
                  .ok()
                  .json()
                  .path("id")
                  .asText();
      gateway.await(task, now -> now.path("message").asText().contains("START/STOP"));
      Wait.patiently()
          .until(() -> wire.traffic().stream().anyMatch(frame -> frame.hex().contains("E6 FF A0")));
      unit.setFault("button", true);
      assertThat(
              gateway
                  .await(task, now -> !now.path("state").asText().equals("running"))
                  .path("result")
                  .path("address")
                  .asInt())
          .isEqualTo(7);

      gateway.home().controller("bmsd", "fresh", "port = " + port, "address = 7");
      gateway.awaitState("fresh", "online");
      gateway.api().delete("/controllers/fresh").ok();
    }
  }
}
