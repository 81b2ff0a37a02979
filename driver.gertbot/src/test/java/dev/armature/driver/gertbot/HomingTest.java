package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.Homing;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Stepper;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Homing on a stepper with limits. The switches are 2000 steps either side of the start. */
class HomingTest {
  private final Bench bench = new Bench();

  @AfterEach
  void close() {
    bench.close();
  }

  private Stepper connect(String settings) {
    String own = " name=x endStopA=active-high endStopB=active-high homeRate=2000 " + settings;
    bench.connect("channel0=stepper" + own.replace(" ", " stepper0."));
    return bench.rig.stepper("x");
  }

  private CompletableFuture<MoveOutcome> home() {
    return bench.rig.device("x", Homing.class).home();
  }

  @Test
  void keepsToTheTopRate() {
    connect("home=b maxRate=150");
    var unused = home();
    assertThat(bench.shaft("stepper0").speed()).isEqualTo(-150);
  }

  @ParameterizedTest
  @CsvSource({"false, 1100", "true, -1000"})
  void givesUpAfterTheTravelAndAMargin(boolean stuck, double farthest) {
    Stepper stepper = connect("home=a minPosition=0 maxPosition=1000");
    bench.board().setFault("stepper0.end-stop-a", stuck);
    assertThat(bench.finish(home())).isEqualTo(MoveOutcome.FAULT);
    assertThat(bench.shaft("stepper0").position()).isEqualTo(farthest);
    assertThat(Bench.inDoubt(stepper)).isTrue();
  }

  @Test
  void backsOffNoFartherThanAShortTravel() {
    connect("home=a minPosition=0 maxPosition=30");
    bench.board().setFault("stepper0.end-stop-a", true);
    assertThat(bench.finish(home())).isEqualTo(MoveOutcome.FAULT);
    assertThat(bench.shaft("stepper0").position()).isEqualTo(-30);
  }

  @ParameterizedTest
  @CsvSource({
    "home=a, 4000, -1000",
    "home=b, 0, -1000",
    "home=a invert=true, 0, 1000",
    "home=b invert=true, 4000, 1000",
    "home=a homePosition=4100, 4100, -1100",
    "home=a invert=true homePosition=-50, -50, 950"
  })
  void theSwitchIsAtItsEndOfTheTravel(String settings, long homed, double shaftAt1000) {
    Stepper stepper = connect(settings + " minPosition=0 maxPosition=4000");
    assertThat(bench.finish(home())).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(stepper.position()).isEqualTo(homed);
    assertThat(bench.finish(stepper.moveTo(1000, 2000))).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(bench.shaft("stepper0").position()).isEqualTo(shaftAt1000);
  }
}
