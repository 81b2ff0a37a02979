package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.Bench.codes;
import static dev.armature.driver.supermodified.Bench.isLoaded;
import static dev.armature.driver.supermodified.Bench.outcome;
import static dev.armature.driver.supermodified.Bench.raise;
import static dev.armature.driver.supermodified.Bench.relativeMoves;
import static dev.armature.driver.supermodified.Bench.settings;
import static dev.armature.driver.supermodified.Bench.stuckErrors;
import static dev.armature.driver.supermodified.Bench.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Motor;
import dev.armature.api.MoveOutcome;
import dev.armature.api.link.SerialConnection;
import dev.armature.sdk.Job;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Noise;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Terminal;
import dev.armature.transport.serial.LocalTransport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several nodes on one port. */
class BusTest {
  private final Bench bench = new Bench();
  private final Rig rig = bench.rig;

  @AfterEach
  void close() {
    bench.close();
  }

  @Test
  void aBatchIsBufferedAndStartedByOneDoMove() {
    List<SimulatedBoard> boards = List.of(bench.connect(4), bench.connect(5), bench.connect(6));
    bench.wire.clearTraffic();
    CompletableFuture<MoveOutcome> move =
        rig.together()
            .setPower("n4.motor", 0.1)
            .setRpm("n5.motor", -30)
            .moveBy("n6.motor", 100_000_000, 200_000)
            .send()
            .get("n6.motor");
    assertThat(
            bench.commands().stream()
                .filter(code -> code == 0xC8 || (code >= 0x07 && code <= 0x12)))
        .containsExactly(0x0D, 0x0D, 0x12, 0xC8);
    assertThat(boards).allMatch(board -> board.shaft("motor").isDriven());
    bench.motor(6).stop();
    assertThat(outcome(move)).isEqualTo(MoveOutcome.STOPPED);
    bench.awaitTruePosition(6);
  }

  @Test
  void aFailedBatchLeavesNothingForALaterDoMove() {
    SimulatedBoard first = bench.connect(4, "estop", "hold");
    SimulatedBoard second = bench.connect(5, "estop", "hold");
    List<SimulatedBoard> others = List.of(bench.connect(6), bench.connect(7));
    bench.operate(5, "start", Map.of());
    rig.holdPolls();
    second.setMute(true);
    // Node 5 takes its set-point, and is then cut off from every stop.
    assertThatThrownBy(
            () -> rig.together().setPower("n4.motor", 0.1).setPower("n5.motor", 0.1).send())
        .isInstanceOf(DeviceException.class);
    until(() -> !isLoaded(first));
    assertThat(isLoaded(second)).isTrue();

    rig.together().setPower("n6.motor", 0.1).setPower("n7.motor", 0.1).send();
    assertThat(others).allMatch(board -> board.shaft("motor").isDriven());
    assertThat(List.of(first, second)).noneMatch(board -> board.shaft("motor").isDriven());
    second.setMute(false);
    rig.resumePolls();
    until(() -> !isLoaded(second));
  }

  @Test
  void connectingEmptiesTheBufferThatAnotherProgramLeft() throws IOException {
    SimulatedBoard board = bench.wire.add("supermodified", settings(4));
    try (SerialConnection port = bench.wire.open(115_200)) {
      port.write(HexFormat.of().parseHex("55AA0401190019" + "55AA04010D04102700003E"));
    }
    assertThat(isLoaded(board)).isTrue();
    bench.connect(4, "estop", "hold");
    assertThat(isLoaded(board)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"release, 0xCB, RELEASED", "hold, 0xCA, HOLDING"})
  void theEmergencyStopIsABroadcastAndThenConfirmsEachNode(
      String secondMode, int broadcast, Drive second) {
    SimulatedBoard deaf = bench.connect(4);
    SimulatedBoard other = bench.connect(5, "estop", secondMode);
    SimulatedBoard idle = bench.connect(6, "estop", secondMode);
    bench.motor(4).setPower(0.1);
    bench.motor(5).setPower(0.1);
    rig.holdPolls();
    raise(deaf, 0x41);
    bench.wire.clearTraffic();
    rig.emergencyStop().trip("test");
    assertThat(bench.commands()).startsWith(broadcast);
    assertThat(deaf.shaft("motor").drive()).isEqualTo(Drive.RELEASED);
    assertThat(other.shaft("motor").drive()).isEqualTo(second);
    assertThat(stuckErrors(idle)).isEmpty();
  }

  @Test
  void motionThatOthersWouldFollowNeedsADeclaredGroup() {
    SimulatedBoard leader = bench.connect(16);
    SimulatedBoard follower = bench.connect(17);
    bench.operate(17, "set-acceptance-mask", Map.of("mask", 0xF0));
    follower.powerCycle();
    for (int id = 16; id <= 17; id++) {
      Motor motor = bench.motor(id);
      assertThatThrownBy(() -> motor.setPower(0.1)).hasMessageContaining("group setting");
      until(() -> codes(motor).contains("undeclared-group"));
    }
    assertThatThrownBy(() -> bench.operate(16, "set-address", Map.of("address", 40)))
        .hasMessageContaining("same id");

    rig.remove("n17");
    bench.connect(16, "group", "17");
    bench.motor(16).setPower(0.1);
    assertThat(List.of(leader, follower)).allMatch(board -> board.shaft("motor").isDriven());
    rig.holdPolls();
    raise(follower, 0x41);
    bench.motor(16).stop();
    assertThat(List.of(leader, follower)).noneMatch(board -> board.shaft("motor").isDriven());

    rig.resumePolls();
    bench.motor(16).setPower(0.1);
    follower.setFault("motor.stall", true);
    until(() -> codes(bench.motor(16)).contains("stalled") && !leader.shaft("motor").isDriven());
  }

  @Test
  void aFollowerThatHasReleasedItselfDoesNotMakeTheOthersLetGo() {
    List<SimulatedBoard> boards = IntStream.rangeClosed(16, 18).mapToObj(bench::connect).toList();
    for (int id = 17; id <= 18; id++) {
      bench.operate(id, "set-acceptance-mask", Map.of("mask", 0xF0));
      boards.get(id - 16).powerCycle();
    }
    List.of("n17", "n18").forEach(rig::remove);
    bench.connect(16, "group", "17, 18");
    bench.motor(16).setPower(0.1);
    rig.holdPolls();
    boards.get(1).powerCycle();

    bench.motor(16).stop();
    assertThat(boards)
        .extracting(board -> board.shaft("motor").drive())
        .containsExactly(Drive.HOLDING, Drive.RELEASED, Drive.HOLDING);
  }

  @Test
  void aScanOnlyReadsAndNamesWhatAilsANode() {
    List<SimulatedBoard> boards =
        IntStream.rangeClosed(2, 255)
            .mapToObj(id -> bench.wire.add("supermodified", settings(id)))
            .toList();
    boards.get(1).setFault("old-firmware", true);
    raise(boards.get(0), 0x32);
    raise(boards.get(2), 0x04);
    List<Job.Found> found = rig.scan(Bench.PORT, 115_200).found();
    assertThat(found)
        .as("all but A0, A1 and A4")
        .hasSize(254 - 3)
        .map(Job.Found::description)
        .startsWith(
            "SuperModified",
            "SuperModified with the old firmware, which cannot be driven",
            "SuperModified, reporting over-current");
    assertThat(bench.commands()).containsOnly(0x6F);
    rig.connect("first", found.get(0).settings());
  }

  @Test
  void nodesComeAndGoWhileAnotherRuns() {
    SimulatedBoard runner = bench.connect(4);
    bench.motor(4).setPower(0.1);
    SimulatedBoard visitor = bench.connect(5, "estop", "hold");
    bench.motor(5).setPower(0.1);
    rig.remove("n5");
    until(() -> !visitor.shaft("motor").isDriven());
    rig.configure("n6", settings(6, "baud", "9600"));
    assertThat(rig.await("n6", Rig.State.MISCONFIGURED)).contains("armature.supermodified-n4.cfg");
    assertThat(runner.shaft("motor").isDriven()).isTrue();
  }

  @Test
  void aGroupMustNameOtherNodes() {
    rig.configure("n4", settings(4, "group", "5, four"));
    assertThat(rig.await("n4", Rig.State.MISCONFIGURED)).contains("such as 17, 18");
  }

  /** Each node has a stride of its own, so a reply credited to another would show. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void thirtyTwoNodesShareANoisyEchoingPseudoTerminal(@TempDir Path folder) throws IOException {
    Map<Integer, SimulatedBoard> living = new TreeMap<>();
    IntStream.range(4, 36)
        .forEach(id -> living.put(id, bench.wire.add("supermodified", settings(id))));
    living.remove(13).setSilent(true);
    bench.wire.setEcho(true);
    bench.wire.setNoise(Noise.seeded(485).corrupting(0.01));
    try (Terminal terminal = bench.wire.openTerminal(folder.resolve("tty"))) {
      rig.withSerial(new LocalTransport());
      IntStream.range(4, 36)
          .forEach(
              id ->
                  rig.configure(
                      "n" + id, settings(id, "port", terminal.path().toString(), "pollMs", "200")));
      living.keySet().forEach(id -> rig.await("n" + id, Rig.State.ONLINE));
      for (int round = 0; round < 4; round++) {
        strideOnce(living);
      }
      rig.await("n13", Rig.State.OFFLINE);
      assertThat(living.values().stream().mapToInt(Bench::relativeMoves).sum()).isGreaterThan(60);
    }
  }

  private void strideOnce(Map<Integer, SimulatedBoard> living) {
    List<Runnable> checks = new ArrayList<>();
    living.forEach(
        (id, board) -> {
          int moves = relativeMoves(board);
          double from = board.shaft("motor").position();
          int stride = (id % 2 == 0 ? 100 : -100) * id;
          CompletableFuture<MoveOutcome> move = tryMove(id, stride);
          checks.add(
              () -> {
                boolean arrived = outcome(move) == MoveOutcome.ARRIVED;
                until(
                    () ->
                        board.shaft("motor").speed() == 0
                            && bench.encoder(id).position()
                                == Math.round(board.shaft("motor").position()));
                assertThat(relativeMoves(board)).isLessThanOrEqualTo(moves + 1);
                if (arrived) {
                  assertThat(board.shaft("motor").position() - from).isCloseTo(stride, within(1.0));
                }
              });
        });
    checks.forEach(Runnable::run);
  }

  /** A move whose reply is corrupted rightly fails. */
  private CompletableFuture<MoveOutcome> tryMove(int id, int stride) {
    try {
      return bench.mover(id).moveBy(stride);
    } catch (DeviceException failed) {
      assertThat(failed.reason()).isIn(Reason.NO_REPLY, Reason.OFFLINE);
      return CompletableFuture.completedFuture(MoveOutcome.FAULT);
    }
  }
}
