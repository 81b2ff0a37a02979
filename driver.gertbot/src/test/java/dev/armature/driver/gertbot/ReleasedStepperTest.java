package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.DeviceException;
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

  @Test
  void aLaterBatchDoesNotCarryOutTheHoldThatEndedAFailedOne() {
    try (Bench other = new Bench()) {
      other.connect("estop=hold channel0=stepper channel2=brushed channel3=brushed");
      other.finish(other.rig.stepper("bot.stepper0").moveBy(5));
      other.board().setMute(true);
      assertThatThrownBy(
              () -> other.rig.together().run("bot.stepper0", 100).setPower("bot.motor2", 1).send())
          .isInstanceOf(DeviceException.class);
      other.rig.resumePolls();
      other.rig.await(Bench.NAME, Rig.State.OFFLINE);
      other.board().setMute(false);
      other.rig.await(Bench.NAME, Rig.State.ONLINE);
      other.rig.stepper("bot.stepper0").release();

      other.rig.together().setPower("bot.motor2", 1).setPower("bot.motor3", 1).send();
      assertThat(other.shaft("stepper0").drive()).isEqualTo(Drive.RELEASED);
    }
  }
}
