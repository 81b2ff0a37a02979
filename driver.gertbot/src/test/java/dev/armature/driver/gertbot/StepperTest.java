package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.DeviceException;
import dev.armature.api.Homing;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Stepper;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft.Drive;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StepperTest {
  private static final String HOMING =
      "stepper2.endStopB=active-high stepper2.home=b stepper2.homeRate=2000";

  private final Bench bench = new Bench();

  @AfterEach
  void close() {
    bench.close();
  }

  private Stepper connect(String settings) {
    bench.connect("channel2=stepper stepper2.name=x", settings);
    return bench.rig.stepper("x");
  }

  private long shaft() {
    return (long) bench.shaft("stepper2").position();
  }

  @Test
  void sendsRateThenRampThenSteps() {
    Stepper stepper = connect("stepper2.rampStartRate=10 stepper2.rampPerStep=500");
    bench
        .rig
        .call(() -> stepper.moveBy(-100, 1500))
        .sends("A0 1C 0E 50 50 50 50 50 50 50 50")
        .receives("0E 1C 00 00 00 00 00 00")
        .sends("A0 1C 0E 50 50 50 50 50 50 50 50")
        .receives("0E 1C 00 00 00 00 00 00")
        .sends("A0 1C 0E 50 50 50 50 50 50 50 50")
        .receives("0E 1C 00 00 00 00 00 00")
        .sends("A0 09 0E 05 DC 00 50  A0 29 0E 00 0A 00 00 96 00 50  A0 08 0E FF FF 9C 50")
        .sends("A0 14 0E 50 50 50 50 50 50")
        .receives("0E 14 02 00 00 64")
        .succeeds();
  }

  @Test
  void anEncoderOfEarlierSettingsIsTakenOffTheEndStopsPins() {
    connect("");
    assertThat(Bench.sent(bench.board())).contains("A0 23 0E 00 00 00 00 50");
  }

  /** The second stop is near the move's end, where the driver first slows the stepper. */
  @Test
  void aBoardThatFinishesItsStepIsStoppedAndCounted() {
    try (Bench slow = new Bench("finishesStep=true")) {
      slow.connect("channel2=stepper stepper2.name=x");
      Stepper stepper = slow.rig.stepper("x");
      for (double seconds : new double[] {0.9, 0.7}) {
        var move = stepper.moveBy(200, 200);
        slow.pass(seconds);
        stepper.stop();
        assertThat(slow.shaft("stepper2").drive()).isEqualTo(Drive.HOLDING);
        assertThat(slow.finish(move)).isEqualTo(MoveOutcome.STOPPED);
        assertThat(stepper.position()).isEqualTo((long) slow.shaft("stepper2").position());
      }
    }
  }

  @Test
  void holdsAtRestUntilReleased() {
    Stepper stepper = connect("");
    assertThat(bench.finish(stepper.moveBy(10))).isEqualTo(MoveOutcome.ARRIVED);
    stepper.stop();
    assertThat(bench.shaft("stepper2").drive()).isEqualTo(Drive.HOLDING);
    stepper.release();
    assertThat(bench.shaft("stepper2").drive()).isEqualTo(Drive.RELEASED);
  }

  @Test
  void powersOffAtRestIfAskedTo() {
    Stepper stepper = connect("stepper2.hold=false stepper2.waveform=pulse");
    bench.finish(stepper.moveBy(10));
    assertThat(bench.shaft("stepper2").drive()).isEqualTo(Drive.RELEASED);
    assertThat(bench.operate("read-motor-set-up", "channel=2")).containsEntry("mode", "pulse");
  }

  @Test
  void movesFartherThan24Bits() {
    Stepper stepper = connect("");
    CompletableFuture<MoveOutcome> move = stepper.moveBy(-20_000_000, 5000);
    for (int i = 0; i < 2; i++) {
      bench.pass(1700);
      assertThat(move).isNotDone();
    }
    bench.skip(700);
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(stepper.position()).isEqualTo(shaft()).isEqualTo(-20_000_000);
  }

  @Test
  void jogChangesItsRateWithoutStopping() {
    Stepper stepper = connect("");
    stepper.run(100);
    bench.pass(0.5);
    bench.board().wire().clearTraffic();
    stepper.run(1000);
    assertThat(Bench.sent(bench.board()))
        .startsWith("A0 09 0E 03 E8 00 50 A0 14")
        .doesNotContain("A0 08");
    bench.pass(0.5);
    stepper.run(-300);
    bench.pass(0.5);
    assertThat(bench.shaft("stepper2").speed()).isEqualTo(-300);
    stepper.stop();
    bench.pass(0);
    assertThat(stepper.position()).isEqualTo(shaft()).isBetween(390L, 430L);
  }

  @Test
  void homesAgainstItsEndStopAlsoFromBeyondIt() {
    Stepper stepper = connect(HOMING);
    Homing homing = bench.rig.device("x", Homing.class);
    assertThat(bench.finish(homing.home())).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(shaft()).isEqualTo(-2000);
    assertThat(stepper.position()).isZero();
    assertThat(stepper.reading().flags()).containsEntry("endStopB", true);
    assertThatThrownBy(() -> stepper.moveBy(-1)).hasMessageContaining("End-stop B");

    bench.inside(
        (board, now) -> {
          board.placeEndStop(2, -1, -1880, now);
          return board;
        });
    assertThat(bench.finish(homing.home())).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(shaft()).isEqualTo(-1880);
    assertThat(stepper.position()).isZero();
  }

  @Test
  void homingFailsOnASwitchThatIsStuckOrMissing() {
    Stepper stepper = connect(HOMING + " stepper2.homeMaxSteps=500");
    Homing homing = bench.rig.device("x", Homing.class);
    assertThat(bench.finish(homing.home())).isEqualTo(MoveOutcome.FAULT);
    assertThat(stepper.reading().faults().get(0).message()).contains("never became active");

    stepper.clearFault();
    bench.board().setFault("stepper2.end-stop-b", true);
    assertThat(bench.finish(homing.home())).isEqualTo(MoveOutcome.FAULT);
    assertThat(stepper.reading().faults().get(0).message()).contains("stayed active");
    assertThat(shaft()).isEqualTo(500);
  }

  @Test
  void tellsAStopFromAnArrivalWhenTheBoardsCountIsTheSameForBoth() {
    Stepper stepper = connect("");
    for (double seconds : new double[] {0.55, 0.55, 1.05}) {
      stepper.moveBy(10, 10);
      bench.pass(0.3);
      bench.skip(seconds - 0.3);
      stepper.stop();
      bench.pass(0);
      assertThat(stepper.position()).isEqualTo(shaft());
      assertThat(Bench.inDoubt(stepper)).isFalse();
    }
    assertThat(shaft()).isEqualTo(20);
  }

  @Test
  void doubtsAPositionThatAnEmergencyStopLeavesOpen() {
    Stepper stepper = connect("");
    for (double seconds : new double[] {0.055, 0.105}) {
      assertThat(Bench.inDoubt(stepper)).isFalse();
      stepper.moveBy(10, 100);
      bench.skip(seconds);
      bench.rig.emergencyStop().trip("test");
      bench.rig.emergencyStop().reset();
      bench.pass(0);
    }
    assertThat(Bench.inDoubt(stepper)).isTrue();
    assertThatThrownBy(() -> stepper.moveTo(0)).isInstanceOf(DeviceException.class);
  }

  @Test
  void countsAMoveThatABroadcastFromOutsideCutShort() {
    Stepper stepper = connect("");
    CompletableFuture<MoveOutcome> move = stepper.moveBy(1000, 100);
    bench.skip(0.5);
    bench.feed("A0 17 81 50");
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.FAULT);
    assertThat(stepper.position()).isEqualTo(shaft()).isEqualTo(50);
  }

  @Test
  void haltLineEndsTheMoveAndBlocksUntilCleared() {
    Stepper stepper = connect("");
    CompletableFuture<MoveOutcome> move = stepper.moveBy(1000, 100);
    bench.skip(0.3);
    bench.board().setFault("halt", true);
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.FAULT);
    assertThat(stepper.reading().flags()).containsEntry("halt", true);
    assertThat(stepper.position()).isEqualTo(shaft());

    bench.board().setFault("halt", false);
    assertThatThrownBy(() -> stepper.moveBy(1)).hasMessageContaining("HALT");
    stepper.clearFault();
    assertThat(bench.finish(stepper.moveTo(0))).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(shaft()).isZero();
  }

  @Test
  void overCurrentPutsThePositionInDoubt() {
    Stepper stepper = connect("");
    CompletableFuture<MoveOutcome> move = stepper.moveBy(1000, 100);
    bench.board().setFault("stepper2.over-current", true);
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.FAULT);
    assertThat(Bench.faults(stepper)).containsExactly("over-current");
    assertThat(Bench.inDoubt(stepper)).isTrue();
  }

  @Test
  void resetOfTheBoardPutsThePositionInDoubt() {
    Stepper stepper = connect("");
    CompletableFuture<MoveOutcome> move = stepper.moveBy(1000, 100);
    bench.skip(0.1);
    bench.board().powerCycle();
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.FAULT);
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    assertThat(Bench.inDoubt(stepper)).isTrue();
    assertThat(bench.finish(stepper.moveBy(5))).isEqualTo(MoveOutcome.ARRIVED);
  }

  @Test
  void positionSurvivesADriverSwapInMidMove() {
    connect("").moveBy(1000, 100);
    bench.skip(0.75);
    bench.rig.swapDriver(bench.driver());
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    Stepper stepper = bench.rig.stepper("x");
    bench.pass(1);
    assertThat(stepper.position()).isEqualTo(shaft()).isBetween(75L, 77L);
    assertThat(Bench.inDoubt(stepper)).isFalse();
  }

  @Test
  void positionIsInDoubtAfterASwapThatCouldNotReadTheBoard() {
    connect("").moveBy(1000, 100);
    bench.skip(0.75);
    bench.board().setMute(true);
    bench.rig.swapDriver(bench.driver());
    bench.rig.await(Bench.NAME, Rig.State.OFFLINE);
    bench.board().setMute(false);
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    assertThat(Bench.inDoubt(bench.rig.stepper("x"))).isTrue();
  }
}
