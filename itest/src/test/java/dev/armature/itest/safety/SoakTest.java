package dev.armature.itest.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.TestBundle;
import dev.armature.itest.safety.soak.Soak;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs the fault soak in the packaged gateway. {@code -Dfaults=N -Dseed=N} make a longer or
 * another.
 */
@Tag("slow")
class SoakTest {
  private static final int FAULTS = Integer.getInteger("faults", 200);

  @Test
  void nothingMovesWithoutALiveCommandWhileLatchedOrAfterAReconnect() {
    Home home =
        Home.empty()
            .controller("motormindc", "m", "port = sim")
            .controller(
                "gertbot",
                "g2",
                "port = sim:g",
                "address = 2",
                "channel0 = stepper",
                "channel2 = brushed-encoder",
                "channel3 = servo",
                "servo3.sweepSeconds = 2")
            .controller(
                "gertbot",
                "g3",
                "port = sim:g",
                "channel0 = brushed",
                "channel1 = brushed",
                "channel2 = stepper",
                "estop = hold")
            .controller("bmsd", "b1", "port = sim:b", "address = 1", "pulsesPerRevolution = 3")
            .controller("bmsd", "b2", "port = sim:b", "address = 2", "pulsesPerRevolution = 0")
            .controller("supermodified", "s4", "port = sim:s")
            .controller("supermodified", "s5", "port = sim:s", "address = 5", "estop = hold")
            .controller("servo8", "e", "chip = sim", "reset = 23");
    try (Gateway gateway = Gateway.start(home)) {
      List.of("m", "g2", "g3", "b1", "b2", "s4", "s5", "e")
          .forEach(name -> gateway.awaitState(name, "online"));
      TestBundle soak =
          TestBundle.ofPackage(Soak.class)
              .with("Soak-Seed", System.getProperty("seed", "1"))
              .with("Soak-Faults", Integer.toString(FAULTS));
      home.drop("soak.jar", soak.build());

      String verdict =
          await()
              .pollInterval(Duration.ofSeconds(1))
              .atMost(Duration.ofSeconds(300 + FAULTS))
              .until(
                  () ->
                      gateway
                          .program()
                          .out()
                          .lines()
                          .filter(line -> line.startsWith("Soak "))
                          .findFirst(),
                  Optional::isPresent)
              .orElseThrow();
      System.out.println(verdict);
      assertThat(verdict)
          .startsWith("Soak passed")
          .contains("driven [bmsd, gertbot, motormindc, servo8, supermodified]", "caught true");
      assertThat(gateway.log()).doesNotContain("The driver of");
    }
  }
}
