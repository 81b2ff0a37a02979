package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StopOrderingTest {
  private static final IncomingMessage STOP = stop(false);

  private final StopOrdering overtaking = new StopOrdering(Duration.ofNanos(100));

  private static IncomingMessage stop(boolean retained) {
    return new IncomingMessage(
        "left",
        new byte[0],
        retained,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Map.of());
  }

  @Test
  void anEarlyStopHoldsOffItsDevicesCommandsUntilItsTwinComes() {
    assertThat(overtaking.express(STOP, 0)).isTrue();
    assertThat(overtaking.isAhead("left", 1)).isTrue();
    assertThat(overtaking.isAhead("right", 1)).isFalse();

    overtaking.inOrder(STOP, 2);
    assertThat(overtaking.isAhead("left", 3)).isFalse();
  }

  @Test
  void aLateTwinIsDroppedButTheNextStopIsNot() {
    overtaking.inOrder(STOP, 0);

    assertThat(overtaking.express(STOP, 1)).isFalse();
    assertThat(overtaking.isAhead("left", 2)).isFalse();
    assertThat(overtaking.express(STOP, 3)).isTrue();
  }

  @Test
  void aLostTwinIsForgottenEvenWhileStopsKeepComing() {
    overtaking.express(STOP, 0);
    overtaking.express(STOP, 90);
    overtaking.inOrder(STOP, 91);

    assertThat(overtaking.isAhead("left", 100)).isTrue();
    assertThat(overtaking.isAhead("left", 101)).isFalse();
  }

  @Test
  void aStopPublishedAsRetainedIsPairedLikeAnyOther() {
    overtaking.express(STOP, 0);
    overtaking.inOrder(stop(true), 1);

    assertThat(overtaking.isAhead("left", 2)).isFalse();
  }

  @Test
  void aStopThatTheBrokerHeldIsObeyedAndHoldsOffNothing() {
    overtaking.inOrder(stop(true), 0);

    assertThat(overtaking.express(stop(true), 1)).isTrue();
    assertThat(overtaking.express(stop(true), 2)).isTrue();
    assertThat(overtaking.isAhead("left", 3)).isFalse();
  }
}
