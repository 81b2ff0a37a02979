package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.Bench.codes;
import static dev.armature.driver.supermodified.Bench.outcome;
import static dev.armature.driver.supermodified.Bench.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.armature.api.MoveOutcome;
import dev.armature.api.Quality;
import dev.armature.api.Servo;
import dev.armature.api.SpeedControl;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import java.util.DoubleSummaryStatistics;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The servo's sweep is 16384 ticks long, and begins where the shaft does. */
class ShaftLimitsTest {
  private final Bench bench = new Bench();
  private final DoubleSummaryStatistics places = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics speeds = new DoubleSummaryStatistics();
  private SimulatedBoard board;

  @AfterEach
  void close() {
    bench.close();
  }

  private void connect(String settings) {
    board = bench.connect(4, settings.split("[ =]"));
  }

  private Servo servo() {
    return bench.rig.servo("n4.servo");
  }

  /** Records the shaft until it shows something. */
  private void watch(Predicate<Shaft> end) {
    until(
        () -> {
          Shaft shaft = board.shaft("motor");
          places.accept(shaft.position());
          speeds.accept(Math.abs(shaft.speed()));
          return end.test(shaft);
        });
  }

  private void watchUntilAtOrPast(double place) {
    watch(
        shaft ->
            shaft.position() / place > 1.02 || (shaft.position() == place && !shaft.isDriven()));
    assertThat(board.shaft("motor").position()).isEqualTo(place);
  }

  /** With polls held, nothing but the node can end the run. */
  @ParameterizedTest
  @CsvSource({
    "motor.maxPosition=20000, 1, 20000",
    "motor.maxPosition=20000 motor.invert=true profiledMoves=false, 0.3, -20000",
    "motor.minPosition=-9000 motor.maxPosition=20000 profiledSpeed=true, -0.1, -9000",
    "servo.maxPosition=0.5 motor.maxPower=0.9, 0.5, 8192",
    "servo.minPosition=0.25 servo.invert=true motor.maxPosition=20000, 0.5, 12288"
  })
  void theNodeEndsARunAtTheEndOfTheTravel(String settings, double power, double end) {
    connect(settings);
    bench.rig.holdPolls();
    bench.motor(4).setPower(power);
    watchUntilAtOrPast(end);
    bench.rig.resumePolls();
    until(() -> bench.encoder(4).position() != 0 && !bench.motor(4).reading().moving());
    assertThatThrownBy(() -> bench.motor(4).setPower(power))
        .hasMessageContaining("end of its travel");
    assertThat(board.shaft("motor").position()).isEqualTo(end);
  }

  @Test
  void aStreamOfSpeedsReachesItsSpeedAndEndsAtTheLimit() {
    connect("motor.maxPosition=30000 profileAcceleration=100000");
    SpeedControl motor = bench.rig.device("n4.motor", SpeedControl.class);
    watch(
        shaft -> {
          motor.setRpm(60);
          return shaft.position() > 20_000;
        });
    watchUntilAtOrPast(30_000);
    assertThat(speeds.getMax()).isBetween(20_000.0, 40_000.0);
    assertThat(places.getMax()).isLessThan(30_600);
  }

  @Test
  void aReversalKeepsToTheRate() {
    connect(
        "motor.minPosition=-9000 motor.maxPosition=9000 motor.maxRate=6000 profileAcceleration=10000 profiledSpeed=true");
    bench.motor(4).setPower(0.018);
    watch(shaft -> shaft.speed() > 5000);
    bench.motor(4).setPower(-0.018);
    watchUntilAtOrPast(-9000);
    assertThat(speeds.getMax()).isLessThan(7500);
  }

  @Test
  void aRunAboveTheProfileVelocitySaysThatItIsSlower() {
    connect("motor.maxPosition=100000000");
    bench.motor(4).setPower(1);
    until(() -> codes(bench.motor(4)).contains("speed-capped"));
  }

  @Test
  void theMotorKeepsToTheServosTravel() {
    connect("servo.maxPosition=0.5 motor.maxPower=0.9");
    assertThatThrownBy(() -> bench.mover(4).moveTo(8193)).hasMessageContaining("servo.maxPosition");
    assertThatThrownBy(() -> bench.mover(4).moveBy(32_768))
        .hasMessageContaining("servo.maxPosition");
    assertThat(board.shaft("motor").drive()).isEqualTo(Shaft.Drive.RELEASED);
    assertThat(outcome(bench.mover(4).moveTo(8192))).isEqualTo(MoveOutcome.ARRIVED);
  }

  @Test
  void theServoKeepsToTheMotorsTravelAndRate() {
    connect(
        "servo.maxPosition=0.9 motor.maxPosition=5000 motor.maxRate=4000 profileAcceleration=10000");
    assertThatThrownBy(() -> servo().setPosition(0.5)).hasMessageContaining("motor.maxPosition");
    servo().setPosition(0.25);
    watchUntilAtOrPast(4096);
    assertThat(speeds.getMax()).isCloseTo(3000, within(1600.0));
  }

  @Test
  void theServoNeedsASurePositionToKeepTheMotorsTravel() {
    connect("servo.maxPosition=0.9 motor.maxPosition=10000");
    outcome(bench.mover(4).moveTo(9000));
    board.powerCycle();
    until(() -> Bench.position(bench.encoder(4)).quality() == Quality.INEXACT);
    assertThatThrownBy(() -> servo().setPosition(0.1)).hasMessageContaining("in doubt");
  }
}
