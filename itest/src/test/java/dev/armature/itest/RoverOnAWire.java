package dev.armature.itest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A gateway with one Motor Mind C in the tests' JVM, so that a test can look at its shafts. */
public final class RoverOnAWire implements AutoCloseable {
  private final SimulatedBoard board =
      new Simulator().addFromClassPath().wire("rover").add("motormindc", Map.of());
  private final Terminal terminal;
  private final Gateway gateway;

  /** Starts the controller {@code rover}, with these names for its two motors. */
  public RoverOnAWire(String motor1, String motor2) throws IOException {
    Path port = Scratch.folder("dev").resolve("tty");
    terminal = board.wire().openTerminal(port);
    Home home =
        Home.empty()
            .controller(
                "motormindc",
                "rover",
                "port = " + port,
                "replyTimeoutMs = 2000",
                "motor1.name = " + motor1,
                "motor2.name = " + motor2);
    gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home);
    gateway.awaitState("rover", "online");
  }

  public Gateway gateway() {
    return gateway;
  }

  /** Resets the emergency stop, and runs both motors with no time-out. */
  public void runBoth() {
    gateway.api().delete("/estop").ok();
    // A new client each time, so that a series of tests does not count as one stream of set-points.
    Http driver = gateway.api().with("Armature-Client", UUID.randomUUID().toString());
    for (String id : gateway.api().get("/devices").json().findValuesAsText("id")) {
      driver.post("/devices/" + id + "/power", Map.of("value", 0.5, "untilStopped", true)).ok();
    }
    awaitDriven(true, true);
  }

  public void awaitDriven(boolean motor1, boolean motor2) {
    Wait.patiently()
        .untilAsserted(
            () ->
                assertThat(
                        List.of(board.shaft("motor1").isDriven(), board.shaft("motor2").isDriven()))
                    .containsExactly(motor1, motor2));
  }

  @Override
  public void close() {
    try (terminal) {
      gateway.close();
    }
  }
}
