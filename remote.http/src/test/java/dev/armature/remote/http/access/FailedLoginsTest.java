package dev.armature.remote.http.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FailedLoginsTest {
  private Duration now = Duration.ZERO;
  private final FailedLogins failures = new FailedLogins(() -> now.toNanos());

  @Test
  void eachFailureFromAnAddressWaitsTwiceAsLongUpToALimit() {
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 7; i++) {
      Duration wait = failures.add("a").orElseThrow();
      waits.add(wait.toMillis());
      now = now.plus(wait);
    }

    assertThat(waits).containsExactly(250L, 500L, 1000L, 2000L, 4000L, 8000L, 8000L);
  }

  @Test
  void failuresThatComeTogetherTakeTurnsUntilTheLineIsFull() {
    assertThat(Stream.generate(() -> failures.add("a")).limit(100).flatMap(Optional::stream))
        .map(Duration::toMillis)
        .containsExactly(250L, 750L, 1750L, 3750L, 7750L, 15_750L);
    assertThat(failures.add("b")).contains(Duration.ofMillis(250));

    now = now.plusSeconds(8);
    assertThat(failures.add("a")).contains(Duration.ofMillis(15_750));
    assertThat(failures.add("a")).isEmpty();
  }

  @Test
  void failuresAreForgottenAfterFiveQuietMinutes() {
    failures.add("a");
    now = now.plusSeconds(301);

    assertThat(failures.add("a")).contains(Duration.ofMillis(250));
  }

  @Test
  void onlyTheNewestAddressesAreRemembered() {
    for (int i = 0; i <= 1024; i++) {
      failures.add("address " + i);
    }

    assertThat(failures.add("address 1")).contains(Duration.ofMillis(750));
    assertThat(failures.add("address 0")).contains(Duration.ofMillis(250));
  }
}
