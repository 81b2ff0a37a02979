package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.Waiting;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerOutputTest extends EngineTestBase {
  private static final Lifetime BRIEF = new Lifetime.Timeout(Duration.ofMillis(500));

  private void relay(Client client, boolean on, Lifetime lifetime) {
    Waiting.result(gateway.operate(client, "t", "relay", Map.of("on", on), lifetime));
  }

  @BeforeEach
  void connect() {
    connect("t");
  }

  @Test
  void anOutputStaysOnWhenItsOwnerGoesButNotWhenItsAccessIsRevoked() {
    relay(ANN, true, Lifetime.Fixed.DEFAULT);
    pass(10_000);
    gateway.abandon(ANN::equals, "gone");
    gateway.revoke(BOB::equals, "revoked");
    awaitPolls();
    assertThat(wire.heard()).containsExactly("1 relay true");
    gateway.revoke(ANN::equals, "revoked");
    awaitHeard("1 relay false");
  }

  @Test
  void aTimeOutSwitchesOffThatOutputAloneUnlessItIsRepeated() {
    relay(ANN, true, BRIEF);
    pass(400);
    relay(ANN, true, BRIEF);
    pass(400);
    awaitPolls();
    assertThat(wire.count("1 relay false")).isZero();
    pass(100);
    awaitHeard("1 relay false");
    assertThat(wire.heard()).containsExactly("1 relay true", "1 relay true", "1 relay false");
  }

  @Test
  void anOutputThatItsDriverDoesNotNameIsEndedByAStopOfTheBoard() {
    Waiting.result(gateway.operate(ANN, "t", "lamp", Map.of(), BRIEF));
    pass(500);
    awaitHeard("1 all RELEASE");
  }

  @Test
  void switchingOffIsRefusedNeitherByAProcedureNorByTheLatch() {
    relay(ANN, true, Lifetime.Fixed.DEFAULT);
    long task = engine.commissioning().start(ANN, "toy", "toy", "await-button", Map.of()).id();
    await().until(() -> engine.commissioning().task(task).message().startsWith("Press"));
    relay(BOB, false, Lifetime.Fixed.DEFAULT);
    gateway.trip(BOB, "test").join();
    relay(BOB, false, Lifetime.Fixed.DEFAULT);
    assertThat(wire.count("1 relay false")).isEqualTo(2);
  }

  @Test
  void switchingOffDropsASwitchingOnThatStillWaits() {
    occupyBus();
    var on = gateway.operate(ANN, "t", "relay", Map.of("on", true), Lifetime.Fixed.DEFAULT);
    var off = gateway.operate(BOB, "t", "relay", Map.of("on", false), Lifetime.Fixed.DEFAULT);
    wire.resume();
    off.join();
    assertRefused(Reason.STOPPED, "switching off relay", () -> Waiting.result(on));
    assertThat(wire.heard()).containsExactly("1 relay false");
  }

  @Test
  void aBoardThatIsLostWithAnOutputOnIsOwedAStop() {
    relay(ANN, true, Lifetime.Fixed.DEFAULT);
    wire.unplugged = true;
    awaitState("t", ControllerState.OFFLINE);
    assertThat(gateway.owedStops()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void renewalsUndoNeitherAnEmergencyStopNorAnothersSwitchingOff(boolean emergency) {
    for (int i = 0; i < 3; i++) {
      pass(200);
      relay(ANN, true, BRIEF);
    }
    if (emergency) {
      gateway.trip(BOB, "test").join();
      gateway.resetEmergencyStop(BOB);
    } else {
      relay(BOB, false, Lifetime.Fixed.DEFAULT);
    }
    assertRefused(Reason.STOPPED, "Your stream", () -> relay(ANN, true, BRIEF));
    relay(ANN, false, Lifetime.Fixed.DEFAULT);
    relay(ANN, true, BRIEF);
    assertThat(wire.count("1 relay true")).isEqualTo(4);
  }

  @Test
  void aSwitchingOnThatBeganToArriveBeforeASwitchingOffIsDropped() {
    long arrived = System.nanoTime();
    relay(BOB, false, Lifetime.Fixed.DEFAULT);
    assertRefused(
        Reason.STOPPED,
        "test:b",
        () -> gateway.operate(ANN, "t", "relay", Map.of("on", true), BRIEF, arrived));
  }
}
