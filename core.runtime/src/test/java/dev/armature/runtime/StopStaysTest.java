package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Fault;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Lifetime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop is not undone by what was already on its way, and powers nothing. */
class StopStaysTest extends EngineTestBase {
  private void stream() {
    for (int i = 0; i < 3; i++) {
      pass(400);
      command("t.motor", power(0.5));
    }
  }

  private void assertStreamRefused(String cause) {
    wire.forget();
    for (int i = 0; i < 5; i++) {
      pass(900);
      assertRefused(Reason.STOPPED, cause, () -> command("t.motor", power(0.5)));
    }
    assertThat(wire.heard()).noneMatch(line -> line.contains("power"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stop", "zero", "silence"})
  void aStreamIsRefusedAfterAnothersStopUntilItRests(String rest) {
    connect("t");
    stream();
    submit(BOB, "t.motor", Action.STOP).join();
    assertStreamRefused("a stop by test:b");
    command("t.wheel", power(1));
    switch (rest) {
      case "stop" -> command("t.motor", Action.STOP);
      case "zero" -> command("t.motor", power(0));
      default -> pass(1000);
    }
    command("t.motor", power(0.25));
    assertThat(wire.heard()).contains("1 power 0.25");
  }

  @Test
  void twoCommandsAreNoStreamAndNorIsOneThatItsOwnerStopped() {
    connect("t");
    command("t.motor", power(0.5));
    command("t.motor", power(0.5));
    submit(BOB, "t.motor", Action.STOP).join();
    stream();
    command("t.motor", Action.STOP);
    command("t.motor", power(0.25));
    assertThat(wire.heard()).endsWith("1 HOLD motor", "1 power 0.25");
  }

  @Test
  void aStreamStaysRefusedAfterTheResetOfAnEmergencyStopAndAfterAnEdit() {
    connect("t");
    stream();
    gateway.trip(ANN, "test").join();
    gateway.resetEmergencyStop(ANN);
    connect("t", "pollMs=20");
    assertStreamRefused("the emergency stop");
  }

  @Test
  void soDoesOneThatBeganWhileItWasLatched() {
    connect("t");
    gateway.trip(BOB, "test").join();
    for (int i = 0; i < 3; i++) {
      assertRefused(Reason.LATCHED, "latched", () -> command("t.motor", power(0.5)));
    }
    gateway.resetEmergencyStop(BOB);
    assertStreamRefused("the emergency stop");
  }

  @Test
  void aFaultOutlastsAnEditAndAnothersClearingItRestartsNoStream() {
    connect("t");
    stream();
    driver.samples.put(
        "motor", () -> Sample.moving(false).fault(Fault.blocking("hot", "Too hot.")));
    awaitHeard("1 RELEASE motor");
    driver.samples.clear();
    connect("t", "pollMs=20");
    assertRefused(Reason.FAULT, "hot", () -> command("t.motor", power(0.5)));
    submit(BOB, "t.motor", Action.CLEAR_FAULT).join();
    assertStreamRefused("fault hot");
  }

  @Test
  void aRequestThatBeganToArriveBeforeAStopIsDropped() {
    connect("t");
    long arrived = System.nanoTime();
    command("t.motor", Action.STOP);
    assertRefused(
        Reason.STOPPED,
        "a stop by test:a",
        () -> gateway.submit(ANN, List.of(new Command("t.motor", power(1))), arrived));
    gateway.submit(ANN, List.of(new Command("t.wheel", power(1))), arrived).join();
    gateway.trip(BOB, "test").join();
    gateway.resetEmergencyStop(BOB);
    assertRefused(
        Reason.STOPPED,
        "emergency",
        () -> gateway.operate(ANN, "t", "lamp", Map.of(), Lifetime.Fixed.DEFAULT, arrived));
  }

  @ParameterizedTest
  @ValueSource(strings = {"T.Motor", " t.motor", "t", "T", "all"})
  void aStopNeedsNoExactSpelling(String name) {
    connect("t");
    command("t.motor", power(1));
    command(name, Action.STOP);
    assertThat(wire.heard()).contains("1 HOLD motor");
    assertRefused(Reason.UNKNOWN, "no device", () -> command(name, power(1)));
  }

  @Test
  void aStopDoesNotPowerAReleasedStepperUntilItHasMovedAgain() {
    connect("t");
    command("t.stepper", Action.STOP);
    command("t.stepper", moveBy(5));
    command("t.stepper", Action.STOP);
    command("t.stepper", Action.RELEASE);
    command("t.stepper", Action.STOP);
    assertThat(wire.heard())
        .containsExactly(
            "1 RELEASE stepper",
            "1 by 5 100.0",
            "1 HOLD stepper",
            "1 RELEASE stepper",
            "1 RELEASE stepper");
  }

  @Test
  void aHoldOfTheWholeBoardLeavesAReleasedStepperReleased() {
    connect("t", "estop=hold");
    command("t.stepper", Action.RELEASE);
    gateway.trip(BOB, "test").join();
    assertThat(wire.heard()).endsWith("1 all HOLD", "1 RELEASE stepper");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fault", "typo", "edit", "removal"})
  void oneWheelDoesNotRunOnWithoutTheOther(String mishap) {
    connect("t", "tripOnLoss=true");
    connect("u", "tripOnLoss=true", "port=toy2", "address=2");
    Stream.of("t.motor", "u.wheel")
        .forEach(id -> command(id, power(1), Lifetime.Fixed.UNTIL_STOPPED));
    switch (mishap) {
      case "fault" ->
          driver.samples.put(
              "motor", () -> Sample.moving(false).fault(Fault.blocking("hot", "Too hot.")));
      case "typo" -> configure("t", "tripOnLos=true");
      case "edit" -> configure("t", "tripOnLoss=true", "pollMs=20");
      default -> engine.remove("toy", "t");
    }
    awaitHeard("2 all RELEASE");
    assertThat(gateway.emergencyStop().reason()).startsWith("t");
  }

  @Test
  void aShutdownTripsNothing() {
    connect("t", "tripOnLoss=true");
    command("t.motor", power(1));
    restart();
    assertThat(gateway.emergencyStop().latched()).isFalse();
  }

  @Test
  void aTripThatCannotBeSavedIsShownAndSavedLaterWithItsAuthor() throws IOException {
    Path inTheWay = Files.createDirectories(state.resolve("estop.properties/in-the-way"));
    gateway.trip(BOB, "test").join();
    assertThat(gateway.concerns())
        .singleElement()
        .matches(concern -> concern.failing() && concern.message().contains("the emergency stop"));
    Files.delete(inTheWay);
    Files.delete(inTheWay.getParent());
    await().until(() -> gateway.concerns().isEmpty());
    restart();
    assertThat(gateway.emergencyStop())
        .matches(stop -> stop.latched() && stop.by().equals("test:b"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStreamStaysRefusedIfItGoesOnWhileItsControllerIsClosed(boolean stoppedWhileClosed) {
    connect("t");
    stream();
    if (!stoppedWhileClosed) {
      submit(BOB, "t.motor", Action.STOP).join();
    }
    configure("t", "pollMs=x");
    if (stoppedWhileClosed) {
      assertRefused(Reason.UNKNOWN, "no device", () -> submit(BOB, "t.motor", Action.STOP));
    }
    for (int i = 0; i < 3; i++) {
      pass(400);
      assertRefused(Reason.UNKNOWN, "no device", () -> command("t.motor", power(0.5)));
    }
    connect("t");
    assertRefused(Reason.STOPPED, "a stop by test:b", () -> command("t.motor", power(0.5)));
  }
}
