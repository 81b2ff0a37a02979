package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.Bench.eepromWrites;
import static dev.armature.driver.supermodified.Bench.outcome;
import static dev.armature.driver.supermodified.Bench.raise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.testing.OutputRecorder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OperationsTest {
  private final Bench bench = new Bench();
  private final Rig rig = bench.rig;

  @AfterEach
  void close() {
    bench.close();
  }

  @Test
  void onlyValuesThatDifferAreWritten() {
    SimulatedBoard board = bench.connect(4, "gainP", "2000", "gainI", "7", "currentLimitMa", "900");
    assertThat(eepromWrites(board))
        .as("gain I, current limit and the two of the profile")
        .isEqualTo(4);
    rig.restart();
    rig.await("n4", Rig.State.ONLINE);
    assertThat(bench.operate(4, "set-gains", Map.of("gainI", 7, "antiWindup", 64_000)))
        .isEqualTo(Map.of("gainP", 2000L, "gainI", 7L, "gainD", 10_000L, "antiWindup", 64_000L));
    bench.operate(4, "set-error-reaction", Map.of("error", "stalled", "reaction", "release"));
    bench.operate(4, "set-baud", Map.of("baud", 115_200));
    bench.operate(4, "set-address", Map.of("address", 4));
    assertThat(eepromWrites(board)).isEqualTo(5);
  }

  @Test
  void aReactionIsSetForTheErrorNamed() {
    SimulatedBoard board = bench.connect(4);
    bench.operate(
        4, "set-error-reaction", Map.of("error", "wrong-checksum", "reaction", "release"));
    assertThat(bench.operate(4, "read-error-reactions", Map.of()))
        .hasSize(20)
        .containsAllEntriesOf(
            Map.of(
                "wrong-checksum",
                "release",
                "receive-timeout",
                "hold",
                "over-current",
                "release",
                "encoder-overflow",
                "hold",
                "i2c-wrong-length",
                "nothing"));
    CompletableFuture<MoveOutcome> move = bench.mover(4).moveBy(100_000_000);
    raise(board, 0x41);
    assertThat(outcome(move)).isEqualTo(MoveOutcome.FAULT);
    assertThat(board.shaft("motor").drive()).isEqualTo(Drive.RELEASED);
  }

  @Test
  void pinsAreConfiguredWrittenAndRead() {
    SimulatedBoard board = bench.connect(4);
    assertThatThrownBy(() -> bench.operate(4, "set-pins", Map.of("dio1", true)))
        .hasMessageContaining("set-pin-modes");
    assertThat(bench.operate(4, "set-pin-modes", Map.of("dio1", "output", "dio3", "output")))
        .isEqualTo(Map.of("dio1", "output", "dio2", "input", "dio3", "output"));
    bench.operate(4, "set-pins", Map.of("dio3", true));
    bench.operate(4, "set-pins", Map.of("dio1", false));
    board.setFault("inputs-high", true);
    assertThat(bench.operate(4, "read-pins", Map.of()))
        .isEqualTo(Map.of("dio1", false, "dio2", true, "dio3", true));
    assertThat(bench.operate(4, "read-adc", Map.of()))
        .isEqualTo(Map.of("ain1", 2.5, "ain2", 1.25, "dio1", 0.0, "dio2", 5 * 1023 / 1024.0));
  }

  @Test
  void aNewIdAndBaudRateTakeEffectAfterAPowerCycle() {
    SimulatedBoard board = bench.connect(4);
    bench.connect(5);
    assertThatThrownBy(() -> bench.operate(4, "set-address", Map.of("address", 5)))
        .hasMessageContaining("Choose another");
    assertThat(bench.operate(4, "set-address", Map.of("address", 9)).get("next").toString())
        .contains("address = 9");
    bench.operate(4, "set-baud", Map.of("baud", 57_600));
    rig.remove("n4");
    rig.remove("n5");
    board.powerCycle();
    assertThat(bench.connect(9, "baud", "57600")).isSameAs(board);
  }

  @Test
  void startingAllLeavesAloneANodeWhoseSettingsDoNotAllowIt() {
    bench.connect(4);
    SimulatedBoard other = bench.connect(5);
    assertThatThrownBy(() -> bench.operate(4, "start-all", Map.of()))
        .hasMessageContaining("nodes [5]")
        .hasMessageContaining("allowStartAll");
    assertThat(other.shaft("motor").drive()).isEqualTo(Drive.RELEASED);
  }

  @Test
  void startingAllKeepsEveryPositionAndWaitsForRest() {
    bench.connect(4);
    SimulatedBoard other = bench.connect(5, "allowStartAll", "true");
    bench.motor(5).setPower(0.1);
    assertThatThrownBy(() -> bench.operate(4, "start-all", Map.of()))
        .hasMessageContaining("moving");
    outcome(bench.mover(5).moveTo(12_345));
    bench.motor(5).release();
    bench.awaitTruePosition(5);
    bench.operate(4, "start-all", Map.of());
    assertThat(other.shaft("motor").drive()).isEqualTo(Drive.HOLDING);
    outcome(bench.mover(5).moveTo(100));
    bench.awaitTruePosition(5);
    assertThat(bench.encoder(5).position()).isEqualTo(100);
  }

  @Test
  void undoingAStartReleasesOnlyTheNodesThatHaveNotMovedSince() {
    try (Rig own = Rig.of(new OutputRecorder(new SuperModifiedDriver()))) {
      List<SimulatedBoard> boards =
          IntStream.rangeClosed(4, 6)
              .mapToObj(id -> own.connect("n" + id, Bench.settings(id, "allowStartAll", "true")))
              .toList();
      own.operate("n4", "start", Map.of());
      own.operate("n4", "off", Map.of("name", "start"));
      assertThat(boards.get(0).shaft("motor").drive()).isEqualTo(Drive.RELEASED);

      own.operate("n4", "start-all", Map.of());
      outcome(own.device("n6.motor", PositionControl.class).moveBy(100));
      own.operate("n4", "off", Map.of("name", "start-all"));
      List.of("n5", "n6").forEach(own::poll);
      assertThat(boards)
          .extracting(board -> board.shaft("motor").drive())
          .containsExactly(Drive.RELEASED, Drive.RELEASED, Drive.HOLDING);
    }
  }

  @Test
  void everyOneOfTheCommandsCanBeReachedByAUser() {
    Set<Integer> seen = new TreeSet<>();
    for (String profiled : List.of("true", "false")) {
      try (Bench own = new Bench()) {
        String estop = profiled.equals("true") ? "hold" : "release";
        for (int id = 4; id <= 5; id++) {
          own.connect(
              id,
              "allowStartAll",
              "true",
              "profiledSpeed",
              profiled,
              "profiledMoves",
              profiled,
              "estop",
              estop,
              "profileVelocity",
              "327680",
              "pollMs",
              "50");
        }
        seen.addAll(own.commands());
        moveInEveryWay(own);
        seen.addAll(own.commands());
        runEveryOperation(own);
        own.rig.emergencyStop().trip("test");
        seen.addAll(own.commands());
      }
    }
    assertThat(seen)
        .containsExactlyElementsOf(
            Arrays.stream(NodeCommand.values()).map(NodeCommand::code).toList());
  }

  private static void moveInEveryWay(Bench own) {
    double top = 327_680;
    outcome(own.mover(4).moveBy(500));
    outcome(own.mover(4).moveTo(0));
    own.awaitTruePosition(4);
    own.rig
        .together()
        .moveBy("n4.motor", 500, top)
        .moveBy("n5.motor", 500, top)
        .send()
        .values()
        .forEach(Bench::outcome);
    own.rig.together().moveTo("n4.motor", 0, top).setPower("n5.motor", 0.1).send();
    own.motor(4).setPower(0.1);
    own.motor(4).stop();
    own.motor(5).release();
  }

  private static void runEveryOperation(Bench own) {
    own.motor(4).clearFault();
    own.operate(4, "set-gains", Map.of("gainP", 1, "gainI", 1, "gainD", 1, "antiWindup", 1));
    own.operate(4, "set-profile", Map.of("profileVelocity", 5));
    own.operate(4, "set-current-limit", Map.of("currentLimitMa", 1, "currentLimitMs", 1));
    own.operate(4, "set-error-reaction", Map.of("error", "stalled", "reaction", "hold"));
    own.operate(4, "set-pin-modes", Map.of("dio1", "output"));
    own.operate(4, "set-pins", Map.of("dio1", true));
    own.operate(4, "set-address", Map.of("address", 6));
    own.operate(4, "set-baud", Map.of("baud", 9600));
    own.operate(4, "set-acceptance-mask", Map.of("mask", 0x7F));
    List.of("read-settings", "read-adc", "zero-count", "start-all")
        .forEach(name -> own.operate(4, name, Map.of()));
  }
}
