package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.armature.api.Homing;
import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import dev.armature.simulator.gertbot.GertbotBoard;
import dev.armature.transport.serial.LocalTransport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several boards on one port. */
class CascadeTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final List<String> BOARDS =
      List.of(
          "channel0=brushed channel1=brushed-encoder channel2=stepper",
          "channel0=stepper stepper0.endStopB=active-high stepper0.home=b stepper0.homeRate=5000 channel2=stepper",
          "channel0=servo channel1=servo channel2=brushed channel3=dcc",
          "channel0=brushed channel1=brushed channel2=brushed channel3=brushed");

  @Test
  void aLaterBatchStartsNothingOfOneThatFailedAsThePortWent() {
    try (Rig rig = Rig.of(new GertbotDriver())) {
      Map<String, String> second = Bench.settings(BOARDS.get(3), "address=3 port=sim:bus");
      rig.connect("b0", Bench.settings(BOARDS.get(0), "address=0 port=sim:bus"));
      SimulatedBoard board = rig.connect("b3", second);
      rig.holdPolls();
      board.wire().unplug();
      assertThatThrownBy(
          () -> rig.together().setPower("b3.motor1", 1).moveBy("b0.motor1", 100, 500).send());
      rig.resumePolls();
      rig.remove("b3");
      board.wire().plugIn();
      rig.connect("b3", second);
      rig.await("b0", Rig.State.ONLINE);

      rig.together().setPower("b3.motor0", 1).setPower("b0.motor0", 1).send();

      assertThat(board.shaft("motor0").isDriven()).isTrue();
      assertThat(board.shaft("motor1").isDriven()).isFalse();
    }
  }

  @Test
  void fourMixedBoardsRunThroughAPseudoTerminal(@TempDir Path folder) throws IOException {
    Wire wire = new Simulator().addFromClassPath().wire("bench");
    List<SimulatedBoard> boards = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      boards.add(
          wire.add(
              "gertbot",
              Bench.settings(BOARDS.get(i), "address=" + i, "needsFillers=" + (i % 2 == 0))));
    }
    try (Terminal terminal = wire.openTerminal(folder.resolve("tty"));
        Rig rig = Rig.of(new GertbotDriver()).withSerial(new LocalTransport())) {
      for (int i = 0; i < 4; i++) {
        Map<String, String> settings =
            Bench.settings(BOARDS.get(i), "address=" + i, "replyTimeoutMs=5000");
        settings.put("port", terminal.path().toString());
        rig.configure("b" + i, settings);
        rig.await("b" + i, Rig.State.ONLINE);
      }
      List<CompletableFuture<MoveOutcome>> moves =
          new ArrayList<>(
              rig.together()
                  .moveBy("b0.stepper2", 500, 2000)
                  .moveBy("b1.stepper2", -700, 2000)
                  .setPower("b3.motor3", -1)
                  .setPosition("b2.servo1", 0.75)
                  .send()
                  .values());
      moves.add(rig.device("b1.stepper0", Homing.class).home());
      moves.add(rig.device("b0.motor1", PositionControl.class).moveTo(200));
      rig.operate("b2", "dcc-power", Map.of("on", true));
      assertThat(moves)
          .hasSize(4)
          .allSatisfy(
              move -> assertThat(move).succeedsWithin(PATIENCE).isEqualTo(MoveOutcome.ARRIVED));

      assertThat(boards.get(0).shaft("stepper2").position()).isEqualTo(500);
      assertThat(boards.get(0).shaft("motor1").position()).isCloseTo(200, within(10.0));
      assertThat(boards.get(1).shaft("stepper0").position()).isEqualTo(-2000);
      assertThat(rig.stepper("b1.stepper2").position()).isEqualTo(-700);
      assertThat(boards.get(2).shaft("servo1").position()).isEqualTo(0.75);
      assertThat(boards.get(3).shaft("motor3").speed()).isNegative();

      rig.emergencyStop().trip("test");
      for (int i = 0; i < 4; i++) {
        assertThat(boards.get(i).shafts().values())
            .allMatch(shaft -> shaft.drive() == Shaft.Drive.RELEASED);
        assertThat(rig.operate("b" + i, "read-errors", Map.of())).containsEntry("errors", "");
      }
      boolean track = boards.get(2).with(GertbotBoard.class, (board, now) -> board.powersTrack(3));
      assertThat(track).isFalse();
    }
  }

  private static SimulatedBoard connectThree(Rig rig, String together) {
    rig.connect(
        "b0", Bench.settings("port=sim:bus address=0 channel0=brushed channel2=stepper", together));
    rig.connect("b1", Bench.settings("port=sim:bus address=1 channel0=stepper channel3=brushed"));
    SimulatedBoard last =
        rig.connect("b3", Bench.settings("port=sim:bus address=3 channel1=brushed", together));
    rig.motor("b1.motor3").setPower(1);
    rig.holdPolls();
    last.wire().clearTraffic();
    rig.together().setPower("b0.motor0", 1).setPower("b3.motor1", -1).send();
    assertThat(rig.board("b0").shaft("motor0").isDriven()).isTrue();
    assertThat(rig.board("b1").shaft("motor3").isDriven()).isTrue();
    assertThat(last.shaft("motor1").isDriven()).isTrue();
    return last;
  }

  @Test
  void syncStartsMotorsAcrossBoardsInOneWriteThatLeavesSyncMode() {
    try (Rig rig = Rig.of(new GertbotDriver())) {
      assertThat(connectThree(rig, "").wire().traffic().get(0).hex())
          .isEqualTo(
              "A0 05 00 03 E8 50 A0 05 0D 03 E8 50 A0 12 00 00 48 91 50 A0 12 0C 00 24 91 50"
                  + " A0 06 00 01 50 A0 06 0D 02 50 A0 15 18 50 A0 12 00 00 48 90 50 A0 12 0C 00 24 90 50");
    }
  }

  @Test
  void directCommandStartsMotorsAcrossBoards() {
    try (Rig rig = Rig.of(new GertbotDriver())) {
      assertThat(connectThree(rig, "together=direct").wire().traffic().get(0).hex())
          .isEqualTo("A0 05 00 03 E8 50 A0 05 0D 03 E8 50 A4 8D F8 00 FB");
    }
  }

  @Test
  void scanFindsEachBoardByItsVersion() {
    try (Rig rig = Rig.of(new GertbotDriver())) {
      Wire wire = rig.simulator().wire("sim:bus");
      wire.add("gertbot", Map.of("address", "1", "firmware", "2.6"));
      wire.add("gertbot", Map.of("address", "3"));
      assertThat(rig.scan("sim:bus", 57600).found())
          .extracting(found -> found.settings().get("address") + ": " + found.description())
          .containsExactly("1: Gertbot, firmware 2.6", "3: Gertbot, firmware 2.8");
    }
  }
}
