package dev.armature.itest.gpio;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.armature.itest.Checkout;
import dev.armature.itest.Program;
import dev.armature.itest.SystemPackages;
import dev.armature.itest.Wait;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The checks themselves are in {@code itest/qemu/scenario}. */
@Tag("slow")
class QemuTest {
  private static final int CANNOT_RUN_HERE = 77;

  @Test
  void thePackagedGatewayMovesServosAndObeysItsButtonOnARealKernel() {
    String script = Checkout.root().resolve("itest/qemu/run").toString();
    String archive =
        Checkout.root()
            .resolve("launcher/target/armature-" + Checkout.version() + ".tar.gz")
            .toString();
    Program qemu = Program.start(script, "amd64", archive);
    Wait.patiently().atMost(Duration.ofMinutes(45)).until(() -> !qemu.isAlive());
    if (qemu.awaitExit() == CANNOT_RUN_HERE) {
      SystemPackages.unavailable(qemu.err().strip());
    }
    assertEquals(0, qemu.awaitExit(), qemu::toString);
  }
}
