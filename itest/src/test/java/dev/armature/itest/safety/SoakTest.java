package dev.armature.itest.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.TestBundle;
import dev.armature.itest.safety.soak.Soak;
import dev.armature.itest.safety.unruly.UnrulyApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs the fault soak in the packaged gateway. {@code -Dfaults=N -Dseed=N} make a longer or
 * another.
 */
@Tag("slow")
class SoakTest {
  private static final int FAULTS = Integer.getInteger("faults", 400);

  @Test
  void noShaftMovesUnwantedPassesALimitOrIsSureOfAWrongPosition() throws IOException {
    TestBundle soak =
        TestBundle.ofPackage(Soak.class)
            .with("Soak-Seed", System.getProperty("seed", "1"))
            .with("Soak-Faults", Integer.toString(FAULTS));
    // Built in, because it has to outlive the restarts of the runtime and the deploy folder.
    Distribution distribution =
        Distribution.shipped().withoutGuardian().withBundle("soak.jar", soak.build());
    Home home = Home.empty();
    Files.write(
        home.root().resolve("unruly.jar"), TestBundle.ofPackage(UnrulyApplication.class).build());
    try (Gateway gateway = Gateway.start(distribution, home)) {
      String verdict =
          await()
              .pollInterval(Duration.ofSeconds(1))
              .atMost(Duration.ofSeconds(300 + FAULTS))
              .until(gateway.program()::out, out -> out.contains("Soak "));
      Files.createFile(home.root().resolve(UnrulyApplication.RELEASE));
      System.out.println(verdict.substring(verdict.indexOf("Soak ")));
      assertThat(verdict)
          .contains("Soak passed")
          .contains("driven [bmsd, gertbot, motormindc, servo8, supermodified]", "caught true");
      assertThat(gateway.log()).doesNotContain("The driver of");
    }
  }
}
