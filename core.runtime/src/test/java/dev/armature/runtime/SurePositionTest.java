package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Measurement;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.ControllerState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A position is sure only while it is known to be this shaft's, counted this way. */
class SurePositionTest extends EngineTestBase {
  private static final String[] TRAVEL = {"stepper.minPosition=0", "stepper.maxPosition=100"};

  private Measurement position(String device) {
    return reading(device).get(Quantity.POSITION).orElseThrow();
  }

  private void connectAt(long position) {
    connect("t");
    command("t.stepper", Action.reset(position));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stepper.invert=true", "microsteps=2", "port=toy2", "address=2"})
  void anEditThatChangesWhatItMeansPutsItInDoubt(String edit) {
    connectAt(40);
    restart();
    configure("t", edit);
    awaitState("t", ControllerState.ONLINE);
    assertThat(position("t.stepper").quality()).isEqualTo(Quality.INEXACT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stepper.maxPosition=50",
        "stepper.maxRate=50",
        "pollMs=20",
        "wheel.invert=true",
        "estop=hold"
      })
  void otherEditsLeaveItSure(String edit) {
    connectAt(40);
    connect("t", edit);
    assertThat(position("t.stepper")).isEqualTo(new Measurement(40, Quality.COMMANDED));
  }

  @Test
  void aDriverCanSayThatItsSettingsDoNotMatter() {
    connect("t");
    connect("t", "microsteps=2");
    assertThat(position("t.encoder").quality()).isEqualTo(Quality.MEASURED);
  }

  @Test
  void itFollowsItsBoardThroughARenameAndBack() {
    connectAt(40);
    restart();
    connect("u");
    assertThat(position("u.stepper")).isEqualTo(new Measurement(40, Quality.COMMANDED));
    command("u.stepper", Action.reset(70));
    configure("t");
    engine.remove("toy", "u");
    awaitState("t", ControllerState.ONLINE);
    assertThat(position("t.stepper")).isEqualTo(new Measurement(70, Quality.COMMANDED));
    assertThat(state.resolve("controllers").toFile().list()).containsExactly("toy-t.properties");
  }

  @Test
  void aTravelIsNotTrustedAfterARenameTogetherWithANewPort() {
    connectAt(40);
    engine.remove("toy", "t");
    connect("u", "port=toy2", TRAVEL[0], TRAVEL[1]);
    assertRefused(Reason.REFUSED, "in doubt", () -> command("u.stepper", moveTo(80)));
  }

  @Test
  void aStageWithATravelMustBeHomedFirstAndStaysHomed() {
    driver.homes = true;
    connect("t", TRAVEL);
    assertThat(gateway.device("t.stepper").homed()).contains(false);
    assertRefused(Reason.REFUSED, "Home it", () -> command("t.stepper", moveTo(80)));
    command("t.stepper", Action.HOME).ending().orElseThrow().join();
    restart();
    connect("t", TRAVEL);
    assertThat(gateway.device("t.stepper").homed()).contains(true);
    assertThat(gateway.device("t.motor").homed()).isEmpty();
    command("t.stepper", moveTo(80));
  }

  @Test
  void aCountedShaftDoesNotMoveUntilItsStateCanBeSaved() throws Exception {
    connectAt(40);
    restart();
    try (AutoCloseable mend = breakDisk("controllers")) {
      connect("t");
      assertRefused(Reason.REFUSED, "cannot be saved", () -> command("t.stepper", moveBy(5)));
      assertThat(gateway.concerns())
          .map(Concern::message)
          .singleElement()
          .asString()
          .contains("the positions of toy-t");
      command("t.wheel", power(1));
    }
    await().until(() -> gateway.concerns().isEmpty());
    command("t.stepper", moveBy(5));
  }

  @Test
  void itIsSavedOnceTheShaftIsAtRest() {
    connectAt(40);
    await()
        .untilAsserted(
            () ->
                assertThat(state.resolve("controllers/toy-t.properties"))
                    .content()
                    .contains("position.steps=40", "closed=false"));
  }
}
