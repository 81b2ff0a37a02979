package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class StopOrderingTest {
  private final StopOrdering order = new StopOrdering(Duration.ofNanos(100));

  private boolean express(long now) {
    return order.express("left/stop", List.of("left"), now);
  }

  @Test
  void anEarlyStopHoldsOffItsDevicesCommandsUntilItsTwinComes() {
    assertThat(express(0)).isTrue();
    assertThat(order.isAhead("left")).isTrue();
    assertThat(order.isAhead("right")).isFalse();

    order.inOrder("left/stop", 2);
    assertThat(order.isAhead("left")).isFalse();
  }

  @Test
  void aLateTwinIsDroppedButTheNextStopIsNot() {
    order.inOrder("left/stop", 0);

    assertThat(express(1)).isFalse();
    assertThat(order.isAhead("left")).isFalse();
    assertThat(express(3)).isTrue();
  }

  @Test
  void aSessionThatStaysBehindLosesNoStop() {
    express(0);
    for (long now = 50; now < 1000; now += 50) {
      assertThat(express(now)).isTrue();
      order.inOrder("left/stop", now + 25);
      assertThat(order.isAhead("left")).isTrue();
    }
  }

  @Test
  void aStopWithNoTwinIsForgottenOnceTheSessionHasPassedIt() {
    express(10);

    order.sessionReached(9);
    assertThat(order.isAhead("left")).isTrue();
    order.sessionReached(11);
    assertThat(order.isAhead("left")).isFalse();
  }

  @Test
  void aStopThatTheConnectionForStopsMissedCostsNoLaterOne() {
    order.inOrder("left/stop", 0);
    order.expressRestarted();
    assertThat(express(1)).isTrue();

    order.inOrder("right/stop", 2);
    assertThat(order.express("right/stop", List.of("right"), 103)).isTrue();
  }

  @Test
  void aFloodOfOtherStopsCannotHideOne() {
    for (int i = 0; i < StopOrdering.MAX_UNPAIRED; i++) {
      order.express(i + "/stop", List.of("" + i), 0);
    }
    assertThat(express(1)).isTrue();
    assertThat(order.isAhead("left")).isTrue();
  }
}
