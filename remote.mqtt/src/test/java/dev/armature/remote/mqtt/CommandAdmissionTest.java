package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.internal.json.Problem;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CommandAdmissionTest {
  private static final long UNIX = 1_800_000_000_000L;
  private static final String OBEYED = "obeyed";

  private CommandAdmission admission = new CommandAdmission(false, false);
  private Optional<Duration> delay = Optional.of(Duration.ofMillis(1500));
  private Duration clock = Duration.ZERO;

  private String verdict(IncomingMessage request) {
    try {
      admission.admit(request, delay, clock.toNanos(), UNIX);
      return OBEYED;
    } catch (RuntimeException refusal) {
      return String.valueOf(Problem.of(refusal).json().get("code"));
    }
  }

  private String verdict(Map<String, String> properties) {
    return verdict(request("{}", Optional.empty(), Optional.empty(), properties));
  }

  private static IncomingMessage request(
      String body, Optional<Duration> expiry, Optional<byte[]> data, Map<String, String> more) {
    return new IncomingMessage(
        "t", body.getBytes(UTF_8), 1, false, expiry, Optional.empty(), data, more);
  }

  private static IncomingMessage expiringIn(int seconds) {
    return request("{}", Optional.of(Duration.ofSeconds(seconds)), Optional.empty(), Map.of());
  }

  private static IncomingMessage correlated(String body) {
    return request(body, Optional.empty(), Optional.of(new byte[] {1}), Map.of());
  }

  @Test
  void anExpiryIntervalThatMayHaveRunOutOnTheWayIsHonoured() {
    assertThat(verdict(expiringIn(1))).isEqualTo("expired");
    assertThat(verdict(expiringIn(2))).isEqualTo(OBEYED);
  }

  @Test
  void aDeadlineMustBeWithinTheNextMinute() {
    assertThat(verdict(Map.of("deadline", "" + (UNIX - 1)))).isEqualTo("expired");
    assertThat(verdict(Map.of("deadline", "" + UNIX))).isEqualTo(OBEYED);
    assertThat(verdict(Map.of("deadline", "" + (UNIX + 60_000)))).isEqualTo(OBEYED);
    assertThat(verdict(Map.of("deadline", "" + (UNIX + 60_001)))).isEqualTo("invalid");
    assertThat(verdict(Map.of("deadline", "9".repeat(30)))).isEqualTo("invalid");
    assertThat(verdict(Map.of("deadline", "soon"))).isEqualTo("invalid");
  }

  @Test
  void aCopyIsKnownForTenMinutes() {
    assertThat(verdict(Map.of("id", "1"))).isEqualTo(OBEYED);
    clock = Duration.ofMinutes(10);
    assertThat(verdict(Map.of("id", "1"))).isEqualTo("duplicate");
    assertThat(verdict(Map.of("id", "1", "client", "other"))).isEqualTo(OBEYED);
    clock = clock.plusMillis(1);
    assertThat(verdict(Map.of("id", "1"))).isEqualTo(OBEYED);
  }

  @Test
  void correlationDataServesAsAnId() {
    assertThat(verdict(correlated("{\"steps\": 1}"))).isEqualTo(OBEYED);
    assertThat(verdict(correlated("{\"steps\": 1}"))).isEqualTo("duplicate");
    assertThat(verdict(correlated("{\"steps\": 2}"))).isEqualTo(OBEYED);
  }

  @Test
  void whatCameBeforeTheConnectionHadSettledStaysRefused() {
    delay = Optional.empty();
    assertThat(verdict(Map.of("id", "1"))).isEqualTo("unavailable");
    delay = Optional.of(Duration.ZERO);
    assertThat(verdict(Map.of("id", "1"))).isEqualTo("duplicate");
  }

  @Test
  void aFloodCannotPushOutAnIdWhoseDeadlineMayStillHold() {
    for (int i = 0; i < CommandAdmission.MAX_IDS; i++) {
      assertThat(verdict(Map.of("id", "" + i))).isEqualTo(OBEYED);
    }
    clock = CommandAdmission.MAX_DEADLINE;
    assertThat(verdict(Map.of("id", "new"))).isEqualTo("busy");
    assertThat(verdict(Map.of("id", "0"))).isEqualTo("duplicate");
    clock = clock.plusMillis(1);
    assertThat(verdict(Map.of("id", "new"))).isEqualTo(OBEYED);
  }

  @Test
  void aStrictGatewayWantsAnIdAndADeadline() {
    admission = new CommandAdmission(false, true);
    String soon = "" + (UNIX + 1000);
    assertThat(verdict(Map.of("id", "1"))).isEqualTo("invalid");
    assertThat(verdict(Map.of("deadline", soon))).isEqualTo("invalid");
    assertThat(verdict(Map.of("id", "2", "deadline", soon))).isEqualTo(OBEYED);
  }
}
