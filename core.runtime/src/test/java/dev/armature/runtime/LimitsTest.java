package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Measurement;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.ControllerState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest extends EngineTestBase {
  private Odometer odometer(String name) {
    return driver.lastContext.memory().odometer(name);
  }

  private double value(String device, Quantity quantity) {
    return reading(device).get(quantity).orElseThrow().value();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.0001, -1.0001, Double.NaN, Double.POSITIVE_INFINITY})
  void aValueOutOfRangeSendsNothing(double bad) {
    connect("t");
    assertRefused(Reason.INVALID, "power of t.motor", () -> command("t.motor", power(bad)));
    assertRefused(
        Reason.INVALID, "position of t.servo", () -> command("t.servo", Action.position(bad)));
    assertRefused(Reason.INVALID, "rate", () -> command("t.stepper", Action.run(bad * 1000)));
    assertRefused(Reason.INVALID, "takes no power", () -> command("t.servo", power(bad)));
    assertThat(wire.heard()).isEmpty();
  }

  @Test
  void aTopSpeedAlsoBoundsThePowerThatWouldExceedIt() {
    connect("t", "motor.maxRpm=150");
    assertRefused(
        Reason.INVALID, "-150 to 150 within the limits", () -> command("t.motor", Action.rpm(151)));
    assertRefused(Reason.INVALID, "-0.5 to 0.5", () -> command("t.motor", power(0.51)));
    command("t.motor", Action.rpm(-150));
    assertThat(wire.heard()).containsExactly("1 rpm -150.0");
  }

  @Test
  void aLimitThatCannotBeKeptIsRefusedRatherThanIgnored() {
    configure("t", "wheel.maxRpm=100");
    assertThat(awaitState("t", ControllerState.MISCONFIGURED))
        .contains("wheel.maxRpm cannot be kept");
  }

  @Test
  void invertTurnsCommandsAndReadingsAroundForTheWholeShaft() {
    driver.samples.put(
        "motor",
        () -> Sample.moving(false).measured(Quantity.POWER, -0.5).measured(Quantity.AMPS, 2));
    driver.samples.put("servo", () -> Sample.moving(false).commanded(Quantity.POSITION, 0.75));
    connect("t", "motor.invert=yes", "servo.invert=yes", "stepper.invert=yes");
    odometer("ticks").advance(-40);
    command("t.motor", power(0.5));
    command("t.servo", Action.degrees(45));
    command("t.stepper", moveTo(9));
    awaitPolls();
    assertThat(wire.heard()).containsExactly("1 power -0.5", "1 servo 0.75", "1 to -9 100.0");
    assertThat(value("t.motor", Quantity.POWER)).isEqualTo(0.5);
    assertThat(value("t.motor", Quantity.AMPS)).isEqualTo(2);
    assertThat(value("t.encoder", Quantity.POSITION)).isEqualTo(40);
    assertThat(value("t.servo", Quantity.DEGREES)).isEqualTo(45);
  }

  @Test
  void aStepperWithATravelRangeIsOnlyEverSentToPositionsInsideIt() {
    connect("t", "stepper.minPosition=-10", "stepper.maxPosition=100", "stepper.maxRate=50");
    command("t.stepper", Action.reset(90));
    assertRefused(Reason.INVALID, "-10 to 100", () -> command("t.stepper", moveBy(11)));
    assertRefused(Reason.INVALID, "-10 to 100", () -> command("t.stepper", moveTo(-11)));
    command("t.stepper", moveBy(10));
    command("t.stepper", Action.run(-20));
    assertThat(wire.heard()).containsExactly("1 to 100 50.0", "1 to -10 20.0");
  }

  @Test
  void aMotorIsStoppedAtTheEndOfItsTravelAndMayOnlyLeaveIt() {
    connect("t", "motor.maxPosition=100");
    command("t.motor", power(1));
    odometer("ticks").advance(100);
    awaitHeard("1 HOLD motor");
    assertRefused(Reason.REFUSED, "end of its travel", () -> command("t.motor", power(0.1)));
    command("t.motor", power(-0.1));
  }

  @Test
  void anOperationCannotMoveAChannelThatHasLimits() {
    connect("t", "servo.maxPosition=0.5");
    assertRefused(Reason.REFUSED, "past its limits", () -> operate("sweep", Map.of()));
    assertRefused(Reason.INVALID, "0 to 90", () -> command("t.servo", Action.degrees(91)));
  }

  @Test
  void anOperationsArgumentsAreCheckedBeforeItRuns() {
    connect("t");
    assertRefused(Reason.INVALID, "value", () -> operate("double", Map.of("value", 10)));
    assertRefused(Reason.INVALID, "needs the argument value", () -> operate("double", Map.of()));
    assertRefused(
        Reason.INVALID, "Did you mean value?", () -> operate("double", Map.of("valeu", 1)));
    assertRefused(Reason.UNKNOWN, "Did you mean double?", () -> operate("doubel", Map.of()));
  }

  @Test
  void aPositionInDoubtRefusesMoveToUntilItIsReset() {
    connect("t");
    odometer("steps").doubt();
    assertRefused(Reason.REFUSED, "in doubt", () -> command("t.stepper", moveTo(5)));
    assertThat(command("t.stepper", moveBy(5)).ending().orElseThrow().join())
        .isEqualTo(MoveOutcome.ARRIVED);
    assertThat(reading("t.stepper").get(Quantity.POSITION).orElseThrow().quality())
        .isEqualTo(Quality.INEXACT);

    command("t.stepper", Action.reset(3));
    assertThat(reading("t.stepper").get(Quantity.POSITION))
        .contains(new Measurement(3, Quality.COMMANDED));
    command("t.stepper", moveTo(5));
  }

  @Test
  void aPositionSurvivesASwapAndARestartButIsDoubtedAfterACrash(@TempDir Path crashed)
      throws IOException {
    connect("t");
    command("t.stepper", Action.reset(42));
    engine.addDriver(new ToyDriver("toy"), "1.1.0");
    awaitState("t", ControllerState.ONLINE);
    assertThat(value("t.stepper", Quantity.POSITION)).isEqualTo(42);

    Path file = state.resolve("controllers/toy-t.properties");
    Path asACrashLeavesIt = Files.copy(file, crashed.resolve("copy"));
    close();
    start();
    connect("t");
    assertThat(reading("t.stepper").get(Quantity.POSITION))
        .contains(new Measurement(42, Quality.COMMANDED));

    close();
    Files.write(file, Files.readAllBytes(asACrashLeavesIt));
    start();
    connect("t");
    assertRefused(Reason.REFUSED, "in doubt", () -> command("t.stepper", moveTo(5)));
  }

  @Test
  void aMemoryFileOfFormatOneOpensWhole() throws IOException {
    Files.createDirectories(state.resolve("controllers"));
    Files.writeString(
        state.resolve("controllers/toy-t.properties"),
        "format=1\nclosed=true\nposition.steps=-7\ndoubt.steps=false\nvalue.last=12\n");
    connect("t");
    assertThat(reading("t.stepper").get(Quantity.POSITION))
        .contains(new Measurement(-7, Quality.COMMANDED));
    assertThat(driver.lastContext.memory().get("last")).hasValue(12);
  }

  @Test
  void aChannelCannotTurnAShaftPastAnothers() {
    driver.servoShaft = "motor";
    connect("t", "motor.maxPosition=100", "servo.maxPosition=0.9");
    assertRefused(
        Reason.REFUSED,
        "whose limits it could pass",
        () -> command("t.servo", Action.position(0.5)));
    assertThat(wire.heard()).isEmpty();
  }

  /** The driver reports a rate, or counts 2 steps with each poll. */
  @ParameterizedTest
  @CsvSource({
    "stepper.maxRate=50, 100, faster",
    "stepper.maxRate=2, 0, faster",
    "stepper.maxPosition=6, 0, farther"
  })
  void homingByADriverThatIgnoresTheLimitsIsStopped(String limit, double rate, String how) {
    driver.homes = true;
    connect("t", limit, "stepper.minPosition=" + (how.equals("faster") ? -9999 : 0));
    driver.samples.put(
        "stepper",
        () -> {
          odometer("steps").advance(2);
          return Sample.moving(true).commanded(Quantity.VELOCITY, rate);
        });
    command("t.stepper", Action.HOME);
    await()
        .until(
            () ->
                wire.heard().contains("1 RELEASE stepper")
                    && !reading("t.stepper").faults().isEmpty());
    assertThat(reading("t.stepper").faults().get(0).message()).contains(how);
    assertThat(odometer("steps").inDoubt()).isTrue();
  }
}
