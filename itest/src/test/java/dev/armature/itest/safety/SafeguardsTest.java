package dev.armature.itest.safety;

import static dev.armature.itest.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.gertbot.GertbotBoard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What an operator sees and can do when a stop cannot be delivered, or a safeguard is down. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class SafeguardsTest {
  private final Simulator simulator = new Simulator().addFromClassPath();
  private final Path port = Scratch.folder("dev").resolve("tty");
  private final Home home = Home.empty();

  private SimulatedBoard add(String type, String... settings) {
    home.controller(
        type,
        "rover",
        Stream.concat(Stream.of("port = " + port, "replyTimeoutMs = 2000"), Stream.of(settings))
            .toArray(String[]::new));
    return simulator.wire("bus").add(type, Map.of());
  }

  private Terminal plugIn() throws IOException {
    return simulator.wire("bus").openTerminal(port);
  }

  private static void run(Gateway gateway, SimulatedBoard board) {
    gateway.awaitState("rover", "online");
    gateway
        .api()
        .post("/devices/rover.motor1/power", Map.of("value", 0.5, "untilStopped", true))
        .ok();
    patiently().until(() -> board.shaft("motor1").isDriven());
  }

  private Program armature(int status, String... words) {
    Program program =
        Distribution.shipped()
            .start(
                Stream.concat(Stream.of(words), Stream.of("--home", home.root().toString()))
                    .toArray(String[]::new));
    assertThat(program.awaitExit()).as("%s", program).isEqualTo(status);
    return program;
  }

  @Test
  void aStopOwedToADeletedControllerIsShownOutlastsARestartAndIsDelivered() throws IOException {
    SimulatedBoard board = add("motormindc");
    Terminal cable = plugIn();
    try (Gateway gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home)) {
      run(gateway, board);
      cable.close();
      gateway.awaitState("rover", "offline");
      gateway.api().delete("/controllers/rover").ok();

      Http.Response trip = gateway.api().put("/estop");
      assertThat(trip.status()).isEqualTo(202);
      assertThat(trip.json().at("/unreached/0/controller").asText()).isEqualTo("rover");
      assertThat(armature(6, "estop").err()).contains("rover", "CUT THE MOTORS' POWER");
      assertThat(gateway.http().anonymous().get("/health").json().at("/failing/0").asText())
          .isEqualTo("stop");
    }
    try (Gateway gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home)) {
      assertThat(armature(0, "status").out())
          .contains("rover on " + port + " has not confirmed a stop", "by http:admin");
      assertThat(board.shaft("motor1").isDriven()).isTrue();

      try (Terminal again = plugIn()) {
        patiently().until(() -> !board.shaft("motor1").isDriven());
        gateway.await("/stops", JsonNode::isEmpty);
      }
    }
  }

  /** Kills the gateway while its running board is unplugged, and returns the guardian. */
  private ProcessHandle killWhileUnplugged(SimulatedBoard board) throws IOException {
    Terminal cable = plugIn();
    ProcessHandle guardian;
    try (Gateway gateway = Gateway.start(home)) {
      run(gateway, board);
      guardian = gateway.program().handle().children().findFirst().orElseThrow();
      cable.close();
      gateway.awaitLog("has not confirmed a stop");
      gateway.program().signal("KILL");
      patiently().until(() -> gateway.log().contains("cannot reach"));
    }
    return guardian;
  }

  private static void awaitEnd(ProcessHandle guardian) {
    patiently().until(() -> !guardian.isAlive() || guardian.info().command().isEmpty());
  }

  @Test
  void theGuardianLeavesAPortThatAnotherProgramHasLocked() throws IOException {
    ProcessHandle guardian = killWhileUnplugged(add("motormindc"));
    try (Terminal again = plugIn();
        Program other = Program.start("flock", "--no-fork", port.toString(), "sleep", "300")) {
      awaitEnd(guardian);
    }
  }

  @Test
  void theGuardianStopsABoardThatIsPluggedInAfterTheGatewayHasDied() throws IOException {
    SimulatedBoard board = add("motormindc");
    ProcessHandle guardian = killWhileUnplugged(board);
    try (Terminal again = plugIn()) {
      patiently().until(() -> !board.shaft("motor1").isDriven());
    }

    try (Gateway gateway = Gateway.start(home)) {
      awaitEnd(guardian);
      gateway.await("/stops", stops -> stops.size() == 1);
      assertThat(token(gateway, "operator").delete("/stops/rover").status()).isEqualTo(403);
      armature(0, "waive", "rover");
      assertThat(gateway.api().get("/stops").json()).isEmpty();
    }
  }

  private static Http token(Gateway gateway, String role) {
    return gateway
        .api()
        .bearer(
            gateway
                .api()
                .post("/tokens", Map.of("name", role, "role", role))
                .json()
                .path("token")
                .asText());
  }

  @Test
  void aStoppedGuardianShowsInTheHealthAndTheLogUntilItIsBack() {
    try (Gateway gateway = Gateway.start(home)) {
      Http console = gateway.http().with("Content-Type", "application/x-www-form-urlencoded");
      String bundle = "/system/console/bundles/dev.armature.guardian";
      console.post(bundle, "action=stop").ok();

      gateway.await("/safeguards", all -> all.size() == 1);
      assertThat(gateway.http().get("/health").body()).contains("degraded", "guardian");
      gateway.awaitLog("The guardian does not work");

      console.post(bundle, "action=start").ok();
      gateway.await("/safeguards", JsonNode::isEmpty);
    }
  }

  @Test
  void anOperatorCannotLoosenALimitAndItsOutputsGoOffWithItsToken() throws IOException {
    SimulatedBoard board = add("gertbot", "channel0 = dcc");
    try (Terminal cable = plugIn();
        Gateway gateway = Gateway.start(Distribution.shipped().withoutGuardian(), home)) {
      gateway.awaitState("rover", "online");
      Http operator = token(gateway, "operator");
      String operations = "/controllers/rover/operations/";
      assertThat(operator.post(operations + "dcc-set-up", Map.of()).status()).isEqualTo(403);
      gateway.api().post(operations + "dcc-set-up", Map.of()).ok();

      IntSupplier outputs =
          () -> board.with(GertbotBoard.class, (gertbot, now) -> gertbot.header().openDrains());
      gateway.api().post(operations + "set-open-drain", Map.of("output", 0, "on", true)).ok();
      operator.post(operations + "set-open-drain", Map.of("output", 1, "on", true)).ok();
      patiently().until(() -> outputs.getAsInt() == 3);
      gateway.api().delete("/tokens/operator").ok();
      patiently().until(() -> outputs.getAsInt() == 1);

      gateway
          .api()
          .post(operations + "set-open-drain", Map.of("output", 0, "on", true, "timeoutMs", 500))
          .ok();
      patiently().until(() -> outputs.getAsInt() == 0);
    }
  }
}
