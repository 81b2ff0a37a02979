package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.Stepper;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft.Drive;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With {@code estop = hold}, stepper 0 is released and stepper 2 holds a load. */
class ReleasedStepperTest {
  private final Bench bench = new Bench();

  @BeforeEach
  void connect() {
    bench.connect("estop=hold channel0=stepper channel2=stepper");
    for (String name : List.of("bot.stepper0", "bot.stepper2")) {
      bench.finish(bench.rig.stepper(name).moveBy(5));
    }
    bench.rig.stepper("bot.stepper0").release();
  }

  @AfterEach
  void close() {
    bench.close();
  }

  private void assertUnchanged() {
    assertThat(bench.shaft("stepper0").drive()).isEqualTo(Drive.RELEASED);
    assertThat(bench.shaft("stepper2").drive()).isEqualTo(Drive.HOLDING);
  }

  @Test
  void theEmergencyStopPowersNothing() {
    bench.rig.emergencyStop().trip("test");
    assertUnchanged();
  }

  @Test
  void aRestartPowersNothing() {
    bench.rig.restart();
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    assertUnchanged();
  }

  @Test
  void rawStopFramesPowerNothing() {
    bench.rig.stepper("bot.stepper2").run(100);
    bench.board().setMute(true);
    bench.rig.resumePolls();
    bench.rig.await(Bench.NAME, Rig.State.OFFLINE);
    bench.board().setMute(false);
    bench.rig.await(Bench.NAME, Rig.State.ONLINE);
    assertUnchanged();
  }

  @Test
  void aStopDoesNotPowerWhatTheHaltLineReleased() {
    Stepper stepper = bench.rig.stepper("bot.stepper2");
    stepper.run(100);
    bench.board().setFault("halt", true);
    bench.board().setFault("halt", false);
    bench.pass(0.1);
    stepper.stop();
    assertThat(bench.shaft("stepper2").drive()).isEqualTo(Drive.RELEASED);
  }
}
