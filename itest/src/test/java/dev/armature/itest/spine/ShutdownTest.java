package dev.armature.itest.spine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.spine.exit.Exit;
import dev.armature.itest.spine.hang.Hang;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However the gateway is asked to end, the motor has stopped by the time that it has. */
@Tag("slow")
class ShutdownTest {
  @ParameterizedTest
  @ValueSource(strings = {"TERM", "INT", "HUP"})
  void aSignalStopsTheRunningMotor(String signal) throws IOException {
    try (Rover rover = new Rover();
        Gateway gateway = Gateway.start(rover.home())) {
      rover.setRunning(gateway);

      gateway.program().signal(signal);

      assertThat(gateway.program().awaitExit()).isZero();
      assertThat(rover.isDriven()).isFalse();
      assertThat(gateway.log()).contains("Stopping: SIG" + signal).doesNotContain("WARN", "ERROR");
    }
  }

  @Test
  void aBundleThatHangsAsItStartsDoesNotHoldUpTheStopOfTheMotor() throws IOException {
    try (Rover rover = new Rover();
        Gateway gateway = Gateway.start(rover.home())) {
      rover.setRunning(gateway);
      gateway.home().drop("hang.jar", TestBundle.ofPackage(Hang.class).build());
      gateway.program().awaitOutput(Hang.MESSAGE);

      gateway.program().signal("TERM");

      Wait.patiently().until(() -> !rover.isDriven());
      assertThat(gateway.program().isAlive()).as("still waiting for that bundle").isTrue();
      gateway.program().signal("KILL");
    }
  }

  @Test
  void aBundleThatCallsSystemExitStopsTheRunningMotor() throws IOException {
    try (Rover rover = new Rover();
        Gateway gateway = Gateway.start(rover.home())) {
      rover.setRunning(gateway);

      gateway.home().drop("exit.jar", TestBundle.ofPackage(Exit.class).build());

      assertThat(gateway.program().awaitExit()).isEqualTo(Exit.STATUS);
      assertThat(rover.isDriven()).isFalse();
    }
  }
}
