package dev.armature.itest.gpio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class Servo8GatewayTest {
  private static final String SERVO = "/devices/head.servo5/position";
  private static final Map<String, Double> CENTRE = Map.of("value", 0.5);

  @Test
  void aGatewayKilledWhileSendingWaitsForAPowerCycleAndOneThatWasShutDownDoesNot()
      throws IOException {
    // Polls are what end a burst, so with none the kill is sure to fall inside one.
    Home home =
        Home.empty()
            .controller("servo8", "head", "chip = sim", "replyTimeoutMs = 10000", "pollMs = 60000");
    try (Gateway gateway = Gateway.start(home)) {
      gateway.awaitState("head", "online");
      gateway.api().post(SERVO, CENTRE).ok();
      Path mapped = Path.of("/proc/" + gateway.program().pid() + "/maps");
      assertThat(Files.readString(mapped))
          .as("JNA, with no real chip in use")
          .doesNotContain("/jna");
    }
    try (Gateway gateway = Gateway.start(home)) {
      gateway.awaitState("head", "online");
      gateway.api().post(SERVO, CENTRE).ok();
      gateway.program().signal("KILL");
      gateway.program().awaitExit();
    }
    try (Gateway gateway = Gateway.start(home)) {
      assertThat(gateway.awaitState("head", "fault").path("message").asText())
          .contains("confirm-power-cycle");
      gateway.api().post("/controllers/head/operations/confirm-power-cycle").ok();
      gateway.awaitState("head", "online");
    }
  }

  @Test
  void aButtonWhoseChipIsMissingHoldsTheStop() {
    Home home = Home.empty().gatewaySettings("estop.chip = no-such-label", "estop.line = 4");
    try (Gateway gateway = Gateway.start(home)) {
      assertThat(gateway.api().get("/estop").ok().json().path("reason").asText())
          .contains("button cannot be read", "no-such-label");
      assertThat(gateway.api().delete("/estop").status()).isEqualTo(409);
    }
  }
}
