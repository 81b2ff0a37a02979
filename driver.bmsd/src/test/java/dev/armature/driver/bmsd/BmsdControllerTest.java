package dev.armature.driver.bmsd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException;
import dev.armature.api.Encoder;
import dev.armature.api.Fault;
import dev.armature.api.Measurement;
import dev.armature.api.Motor;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.SpeedControl;
import dev.armature.sdk.Rig;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.bmsd.BmsdBoard;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BmsdControllerTest {
  private final Rig rig = Rig.of(new BmsdDriver());
  private final SimulatedBoard board =
      rig.connect("belt", Map.of("address", "1", "acceleration", "24", "pollMs", "20"));
  private final Motor motor = rig.motor("belt.motor");
  private final Encoder encoder = rig.encoder("belt.encoder");

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void connectingStopsThenWritesEveryParameter() {
    assertThat(sent())
        .startsWith(
            "E6 01 52 00 4D",
            "E6 01 50 1F",
            "E6 01 A2 03 36",
            "E6 01 A5 18 E5",
            "E6 01 A6 18 B0",
            "E6 01 A3 00 10",
            "E6 01 A7 00 2B");
  }

  @Test
  void powerIsAScanADirectionASpeedAndAStart() {
    rig.call(() -> motor.setPower(-0.5))
        .sends("E6 01 50 1F")
        .receives("01 20 00 00 1B")
        .sends("E6 01 A7 01 75")
        .receives("01 A7 00 01 5D")
        .sends("E6 01 A3 7D 15")
        .receives("A3 00 7D 17")
        .sends("E6 01 51 00 18")
        .receives("01 51 00 37 62")
        .succeeds();
    rig.call(motor::stop).sends("E6 01 52 00 4D").receives("52 00 00 34").succeeds();
  }

  @Test
  void speedIsRoundedDownAndReportedAsApplied() {
    SpeedControl speed = rig.device("belt.motor", SpeedControl.class);
    speed.setRpm(1010);
    until(
        () ->
            motor
                .reading()
                .get(Quantity.RPM)
                .equals(Optional.of(new Measurement(960, Quality.MEASURED))));
    assertThat(motor.reading().flags())
        .containsEntry("closedLoop", true)
        .containsEntry("setByHost", true);
    assertThat(rig.operate("belt", "read-status", Map.of()))
        .isEqualTo(Map.of("closedLoop", true, "appliedRpm", 960L, "measuredRpm", 960L));
    assertThatThrownBy(() -> speed.setRpm(30)).hasMessageContaining("steps of 60 rpm");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReversalWaitsForRestAndTheCountStaysTrue(boolean shortReplies) {
    board.setFault("short-replies", shortReplies);
    motor.setPower(0.8);
    until(() -> board.shaft("motor").speed() == 200);
    motor.setPower(-0.4);
    until(() -> board.shaft("motor").speed() == -100);
    comeToRest();
    assertThat(harshReversals(board)).isZero();
    assertThat(position()).isEqualTo(new Measurement(turns(), Quality.MEASURED));
  }

  @Test
  void withNoSensorAReversalWaitsForTheRamp() {
    SimulatedBoard plain =
        rig.connect(
            "fan", Map.of("address", "2", "pulsesPerRevolution", "0", "acceleration", "24"));
    assertThat(rig.devices("fan")).containsExactly("fan.motor");
    Motor fan = rig.motor("fan.motor");
    assertThat(fan).isNotInstanceOf(SpeedControl.class);
    fan.setPower(1);
    until(() -> plain.shaft("motor").speed() > 200);
    fan.setPower(0.01);
    fan.setPower(-1);
    until(() -> plain.shaft("motor").speed() < 0);
    assertThat(harshReversals(plain)).isZero();
  }

  @Test
  void aStopCancelsAReversal() {
    motor.setPower(1);
    until(() -> board.shaft("motor").speed() == 250);
    rig.operate("belt", "set-ramps", Map.of("deceleration", 6));
    motor.setPower(-1);
    motor.stop();
    comeToRest();
    await().during(Duration.ofMillis(300)).until(() -> !board.shaft("motor").isDriven());
    assertThat(sent()).doesNotContain("E6 01 A7 01 75");
  }

  @Test
  void anOverflowMakesThePositionInexactUntilItIsReset() {
    board.setFault("encoder.overflow", true);
    until(() -> position().quality() == Quality.INEXACT);
    encoder.reset(7);
    assertThat(position()).isEqualTo(new Measurement(7, Quality.MEASURED));
  }

  @Test
  void aLostScanMakesThePositionInexactButFailsNoCommand() {
    rig.call(() -> motor.setPower(0.1))
        .sends("E6 01 50 1F")
        .sends("E6 01 50 1F")
        .receives("01 20 00 00 1B")
        .sends("E6 01 A3 19 11")
        .receives("01 A3 00 19 9C")
        .sends("E6 01 51 00 18")
        .receives("01 51 00 00 5F")
        .succeeds();
    rig.poll("belt");
    assertThat(position().quality()).isEqualTo(Quality.INEXACT);
  }

  @Test
  void aCorruptedScanWhileConnectingMakesThePositionInexactButTheUnitOnline() {
    rig.call(
            () -> {
              rig.swapDriver(new BmsdDriver());
              rig.await("belt", Rig.State.ONLINE);
            })
        .sends("E6 01 52 00 4D")
        .receives("52 00 00 34")
        .sends("E6 01 52 00 4D")
        .receives("52 00 00 34")
        .sends("E6 01 50 1F")
        .receives("01 20 00 00 1A")
        .sends("E6 01 50 1F")
        .receives("01 20 00 00 1B")
        .sends("E6 01 A2 03 36")
        .receives("01 A2 00 03 D4")
        .sends("E6 01 A5 18 E5")
        .receives("01 A5 00 18 13")
        .sends("E6 01 A6 18 B0")
        .receives("01 A6 00 18 F7")
        .sends("E6 01 A3 00 10")
        .receives("01 A3 00 00 9D")
        .sends("E6 01 A7 00 2B")
        .receives("01 A7 00 00 03")
        .sends("E6 01 50 1F")
        .receives("01 20 00 00 1B")
        .succeeds();
    assertThat(rig.encoder("belt.encoder").reading().get(Quantity.POSITION))
        .contains(new Measurement(0, Quality.INEXACT));
  }

  @Test
  void aLateAcknowledgementIsNotCountedAsRevolutions() {
    rig.holdPolls();
    rig.poll("belt");
    rig.call(() -> rig.poll("belt")).sends("E6 01 50 1F").receives("01 A7 00 01 5D").succeeds();
    rig.poll("belt");
    assertThat(position()).isEqualTo(new Measurement(0, Quality.INEXACT));
  }

  @Test
  void afterAPowerCycleTheParametersReturnButNotTheMotion() {
    rig.operate("belt", "set-ramps", Map.of("acceleration", 20));
    motor.setPower(0.2);
    board.wire().clearTraffic();
    board.powerCycle();
    until(() -> sent().contains("E6 01 A5 14 46"));
    rig.await("belt", Rig.State.ONLINE);
    assertThat(board.shaft("motor").isDriven()).isFalse();
    until(() -> position().quality() == Quality.INEXACT && !motor.reading().moving());
  }

  @Test
  void aCommandCannotHideAPowerCycle() {
    rig.holdPolls();
    board.powerCycle();
    assertThatThrownBy(() -> motor.setPower(0.2)).isInstanceOf(DeviceException.class);
    assertThat(board.shaft("motor").isDriven()).isFalse();
  }

  @Test
  void thePositionSurvivesADriverSwapInMidRun() {
    motor.setPower(-0.6);
    until(() -> encoder.position() < -20);
    rig.swapDriver(new BmsdDriver());
    rig.await("belt", Rig.State.ONLINE);
    until(() -> board.shaft("motor").speed() == 0);
    Encoder again = rig.encoder("belt.encoder");
    until(
        () ->
            again
                .reading()
                .get(Quantity.POSITION)
                .equals(Optional.of(new Measurement(turns(), Quality.MEASURED))));
  }

  @Test
  void aDrivenMotorWithNoPulsesIsReported() {
    board.setFault("motor.no-pulses", true);
    motor.setPower(0.3);
    until(() -> !motor.reading().faults().isEmpty());
    assertThat(motor.reading().faults()).extracting(Fault::code).containsExactly("no-hall-pulses");
    assertThat(motor.reading().flags()).containsEntry("closedLoop", false);
  }

  @Test
  void aMotorWhosePulsesCeaseHasStalledAndIsStopped() {
    motor.setPower(0.3);
    until(() -> motor.reading().flags().get("closedLoop"));
    board.setFault("motor.no-pulses", true);
    until(() -> !board.shaft("motor").isDriven());
    assertThat(motor.reading().faults()).extracting(Fault::code).containsExactly("stalled");
  }

  @Test
  void aBeltThatNeverStartsStopsItsPartner() {
    SimulatedBoard jammed = rig.connect("jammed", Map.of("address", "1", "tripOnLoss", "true"));
    jammed.setFault("motor.no-pulses", true);
    motor.setPower(0.3);
    rig.motor("jammed.motor").setPower(0.3);
    until(() -> !board.shaft("motor").isDriven());
    assertThat(rig.emergencyStop().reason().orElseThrow()).contains("stalled");
  }

  private void comeToRest() {
    motor.stop();
    until(() -> board.shaft("motor").speed() == 0);
    rig.poll("belt");
  }

  private static int harshReversals(SimulatedBoard of) {
    return of.with(BmsdBoard.class, (unit, now) -> unit.harshReversals());
  }

  private double turns() {
    return (double) Math.round(board.shaft("motor").position());
  }

  private Measurement position() {
    return encoder.reading().get(Quantity.POSITION).orElseThrow();
  }

  private List<String> sent() {
    return board.wire().traffic().stream().filter(Traffic::fromHost).map(Traffic::hex).toList();
  }

  private static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(30)).until(condition);
  }
}
