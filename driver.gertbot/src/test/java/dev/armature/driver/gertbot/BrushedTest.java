package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.armature.api.Encoder;
import dev.armature.api.Motor;
import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.SimulatedBoard;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrushedTest {
  private static final String COUNTED = "channel1=brushed-encoder encoder1.name=e";

  private final Bench bench = new Bench();

  @AfterEach
  void close() {
    bench.close();
  }

  private Motor connect(String settings) {
    bench.connect("channel1=brushed motor1.name=m", settings);
    return bench.rig.motor("m");
  }

  private long shaft() {
    return (long) Math.floor(bench.shaft("motor1").position());
  }

  private void addTicks(long ticks) {
    bench.inside(
        (board, now) -> {
          board.addTicks(1, ticks, now);
          return board;
        });
  }

  @Test
  void setsTheDutyBeforeStartingAndStartsOnlyOnce() {
    Motor motor = connect("");
    String status = "A0 14 0D 50 50 50 50 50 50";
    bench
        .rig
        .call(() -> motor.setPower(-0.25))
        .sends("A0 05 0D 00 FA 50  A0 06 0D 02 50")
        .sends(status)
        .receives("0D 14 02 00 00 00")
        .succeeds();
    bench
        .rig
        .call(() -> motor.setPower(-1))
        .sends("A0 05 0D 03 E8 50")
        .sends(status)
        .receives("0D 14 02 00 00 00")
        .succeeds();
    bench
        .rig
        .call(motor::stop)
        .sends("A0 06 0D 00 50  A0 12 0C 00 24 90 50  A0 06 0D 00 50")
        .sends(status)
        .receives("0D 14 00 00 00 00")
        .succeeds();
  }

  @Test
  void writesItsSettings() {
    connect(
        "motor1.pwmHz=1000 motor1.rampUpSeconds=1 motor1.rampDownSeconds=0.5 motor1.rampHaltSeconds=0.1"
            + " motor1.onShort=board motor1.endStopB=active-high motor1.endStopBFilterMs=20");
    assertThat(Bench.sent(bench.board()))
        .contains("A0 01 0D 01 50 A0 04 0D 03 E8 50 A0 05 0D 00 00 50 A0 1D 0D 35 01 50")
        .contains("A0 1F 0D 0A 00 14 50 A0 21 0D 30 50");
    assertThat(bench.operate("read-motor-set-up", "channel=1"))
        .containsEntry("mode", "brushed")
        .containsEntry("onShort", "board")
        .containsEntry("endStopA", "off")
        .containsEntry("endStopB", "active-high")
        .containsEntry("frequency", 1000.0)
        .containsEntry("rampDownSeconds", 0.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReversalToAHigherPowerDoesNotSurgeTheOldWay(boolean byAMove) {
    Motor motor = connect(COUNTED + " motor1.rampDownSeconds=2");
    motor.setPower(0.2);
    bench.pass(0.5);
    double before = bench.shaft("motor1").speed();
    assertThat(before).isPositive();
    if (byAMove) {
      bench.rig.device("m", PositionControl.class).moveBy(-100_000, 1000);
    } else {
      motor.setPower(-1);
    }
    bench.pass(0.1);
    assertThat(bench.shaft("motor1").speed()).isLessThan(before);
    bench.pass(1);
    assertThat(bench.shaft("motor1").speed()).isLessThan(-4 * before);
  }

  @Test
  void stopAndReversalFollowTheRampAndReleaseDoesNot() {
    Motor motor = connect("motor1.rampDownSeconds=2");
    motor.setPower(1);
    bench.pass(0.1);
    motor.setPower(-1);
    bench.pass(1);
    assertThat(bench.shaft("motor1").speed()).isPositive();
    bench.pass(1.5);
    assertThat(bench.shaft("motor1").speed()).isNegative();
    motor.stop();
    bench.pass(0.5);
    assertThat(bench.shaft("motor1").drive()).isEqualTo(Drive.HOLDING);
    assertThat(motor.reading().moving()).isTrue();
    motor.release();
    assertThat(bench.shaft("motor1").drive()).isEqualTo(Drive.RELEASED);
    assertThat(Bench.faults(motor)).isEmpty();
  }

  @Test
  void aReleaseWhoseDutyIsLostDoesNotPassForARamp() {
    Motor motor = connect("motor1.rampDownSeconds=7");
    motor.setPower(1);
    bench.pass(0.1);
    bench.misdirect(0x05, 2);
    motor.release();
    assertThat(bench.shaft("motor1").drive()).isEqualTo(Drive.RELEASED);
  }

  @Test
  void aHoldingEmergencyStopTakesTheHaltRampAndLeavesTheDownRampAsItWas() {
    Motor motor = connect("estop=hold motor1.rampDownSeconds=7 motor1.rampHaltSeconds=0.1");
    motor.setPower(1);
    bench.pass(0.1);
    bench.rig.emergencyStop().trip("test");
    bench.pass(0.2);
    assertThat(bench.shaft("motor1").drive()).isEqualTo(Drive.RELEASED);

    bench.rig.emergencyStop().reset();
    motor.setPower(1);
    bench.pass(0.1);
    motor.stop();
    bench.pass(1);
    assertThat(bench.shaft("motor1").drive()).isEqualTo(Drive.HOLDING);
  }

  @Test
  void endStopEndsTheRunButAGlitchWithinItsFilterDoesNot() {
    Motor motor = connect("motor1.endStopA=active-low motor1.endStopAFilterMs=50");
    motor.setPower(1);
    bench.board().setFault("motor1.end-stop-a", true);
    bench.skip(0.02);
    bench.board().setFault("motor1.end-stop-a", false);
    bench.pass(0.1);
    assertThat(motor.reading().moving()).isTrue();

    bench.pass(3);
    assertThat(motor.reading().moving()).isFalse();
    assertThat(motor.reading().flags()).containsEntry("endStopA", true);
    assertThat(Bench.faults(motor)).isEmpty();
    assertThatThrownBy(() -> motor.setPower(0.5)).hasMessageContaining("End-stop A");
    motor.setPower(-0.5);
    assertThat(bench.shaft("motor1").isDriven()).isTrue();
  }

  @Test
  void overCurrentIsAFaultOfItsOwnChannel() {
    Motor motor = connect("channel0=brushed");
    Motor other = bench.rig.motor("bot.motor0");
    motor.setPower(1);
    other.setPower(1);
    bench.board().setFault("motor1.over-current", true);
    bench.pass(0.1);
    assertThat(Bench.faults(motor)).containsExactly("over-current");
    assertThat(Bench.faults(other)).isEmpty();
    assertThat(bench.shaft("motor0").isDriven()).isTrue();
    assertThat(bench.operate("read-errors")).containsEntry("errors", "001C over-current");
  }

  @Test
  void otherErrorsAreWarningsThatPass() {
    Motor motor = connect("");
    bench.feed("A0 05 0D 7F FF 50");
    bench.pass(0.3);
    assertThat(Bench.faults(motor)).containsExactly("bad-duty");
    motor.setPower(1);
    bench.pass(11);
    assertThat(Bench.faults(motor)).isEmpty();
    assertThat(bench.shaft("motor1").isDriven()).isTrue();
  }

  @Test
  void noticesAResetWhileIdleAndSetsTheBoardUpAgain() {
    Motor motor = connect("motor1.pwmHz=1234");
    bench.board().powerCycle();
    bench.pass(0.3);
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    assertThat(bench.operate("read-motor-set-up", "channel=1")).containsEntry("frequency", 1234.0);
    assertThat(bench.shaft("motor1").isDriven()).isFalse();
    assertThat(Bench.faults(motor)).isEmpty();
  }

  @Test
  void idlePollIsOneExchange() {
    connect("channel2=stepper");
    bench.pass(0.3);
    bench
        .rig
        .call(() -> bench.rig.poll(Bench.NAME))
        .sends("A0 03 0C 50 50 50 50 50")
        .receives("0C 03 00 20 00")
        .succeeds();
  }

  @Test
  void encoderCountsPast24Bits() {
    Motor motor = connect(COUNTED);
    Encoder encoder = bench.rig.encoder("e");
    encoder.reset(8_388_500);
    motor.setPower(1);
    bench.pass(0.5);
    bench.pass(0.5);
    assertThat(encoder.velocity()).isCloseTo(946, within(15.0));
    motor.stop();
    bench.pass(0.5);
    assertThat(encoder.position()).isEqualTo(8_388_500 + shaft()).isGreaterThan(1 << 23);
    for (int i = 0; i < 5; i++) {
      addTicks(8_000_000);
      bench.pass(0.1);
    }
    assertThat(encoder.position()).isEqualTo(48_388_500 + shaft());
  }

  @Test
  void goesToAPositionBeyondTheBoardsCounterSlowingNearIt() {
    connect(COUNTED + " encoder1.slowTicks=100 encoder1.slowPower=0.1");
    PositionControl motor = bench.rig.device("m", PositionControl.class);
    motor.reset(8_388_400);
    CompletableFuture<MoveOutcome> move = motor.moveTo(8_389_000, 1000);
    bench.pass(1);
    assertThat(bench.shaft("motor1").speed()).isBetween(1.0, 100.0);
    assertThat(bench.finish(move)).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(motor.position()).isEqualTo(8_388_400 + shaft()).isCloseTo(8_389_000, within(2L));
    assertThat(bench.finish(motor.moveBy(-200))).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(shaft()).isCloseTo(400, within(3L));
    assertThatThrownBy(() -> motor.moveBy(9_000_000)).hasMessageContaining("Make several");
  }

  @Test
  void theBoardItselfKeepsAnInvertedMotorInItsTravelRange() {
    connect(COUNTED + " motor1.invert=true motor1.minPosition=-100 motor1.maxPosition=500")
        .setPower(1);
    bench.skip(5);
    assertThat(shaft()).isCloseTo(-500, within(15L));
    bench.pass(0);
    assertThat(Bench.faults(bench.rig.motor("m"))).isEmpty();
  }

  @Test
  void encoderErrorsPutThePositionInDoubtUntilAReset() {
    connect(COUNTED);
    Encoder encoder = bench.rig.encoder("e");
    bench.board().setFault("encoder1.glitch", true);
    bench.pass(0.1);
    assertThat(Bench.inDoubt(encoder)).isTrue();
    assertThat(Bench.faults(encoder)).containsExactly("encoder-errors");
    assertThat(((Number) bench.operate("read-encoder", "channel=1").get("errors")).intValue())
        .isOne();
    encoder.reset(7);
    assertThat(Bench.inDoubt(encoder)).isFalse();
    assertThat(encoder.position()).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResetBetweenControllersLosesThePositionOnlyOfAShaftThatTurned(boolean turns) {
    Motor motor = connect(COUNTED);
    motor.setPower(1);
    if (!turns) {
      motor.stop();
      bench.pass(3);
      bench.pass(1);
    }
    SimulatedBoard board = bench.board();
    bench.rig.remove(Bench.NAME);
    bench.skip(1);
    board.powerCycle();

    connect(COUNTED);

    assertThat(Bench.inDoubt(bench.rig.encoder("e"))).isEqualTo(turns);
  }

  @Test
  void encoderKeepsCountingThroughADriverSwapButNotAReset() {
    connect(COUNTED).setPower(1);
    bench.skip(1);
    bench.rig.swapDriver(bench.driver());
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    bench.pass(1);
    Encoder encoder = bench.rig.encoder("e");
    assertThat(encoder.position()).isEqualTo(shaft()).isGreaterThan(900);
    assertThat(Bench.inDoubt(encoder)).isFalse();

    bench.board().powerCycle();
    bench.pass(0.01);
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    bench.pass(0.01);
    assertThat(encoder.position()).isEqualTo(shaft());
    assertThat(Bench.inDoubt(encoder)).isTrue();
  }
}
