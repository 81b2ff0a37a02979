package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Motor;
import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.api.SpeedControl;
import dev.armature.api.Stepper;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.service.DeviceHandle;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OwnershipTest extends EngineTestBase {
  /**
   * Returns once the time-out thread has seen the clock, by letting a short lease of its own lapse.
   */
  private void passAndEnforce(long millis) {
    gateway.claim(BOB, "t.servo", Duration.ofMillis(1));
    pass(millis);
    await().until(() -> gateway.device("t.servo").claimedBy().isEmpty());
    awaitPolls();
  }

  @Test
  void openMotionEndsAfterTwoSecondsUnlessItsOwnerKeepsItAlive() {
    connect("t");
    command("t.motor", power(0.5));
    passAndEnforce(1999);
    command("t.motor", Action.KEEP_ALIVE);
    passAndEnforce(1999);
    assertRefused(
        Reason.REFUSED, "no motion of test:b", () -> submit(BOB, "t.motor", Action.KEEP_ALIVE));
    assertThat(wire.heard()).containsExactly("1 power 0.5");

    pass(1);
    awaitHeard("1 HOLD motor");
    assertThat(engine.diagnostics().stops()).containsEntry("timeout", 1L);
    assertRefused(Reason.REFUSED, "it has ended", () -> command("t.motor", Action.KEEP_ALIVE));
  }

  @Test
  void untilStoppedAndMovesHaveNoTimeOutUnlessOneIsGiven() {
    connect("t");
    driver.samples.put("stepper", () -> Sample.moving(true));
    command("t.motor", power(0.5), Lifetime.Fixed.UNTIL_STOPPED);
    var endless = command("t.stepper", moveBy(5)).ending().orElseThrow();
    passAndEnforce(100_000_000);
    assertThat(wire.heard()).containsExactly("1 power 0.5", "1 by 5 100.0");

    var timed =
        command("t.stepper", moveBy(6), new Lifetime.Timeout(Duration.ofMillis(50)))
            .ending()
            .orElseThrow();
    pass(50);
    assertThat(endless.join()).isEqualTo(MoveOutcome.REPLACED);
    assertThat(timed.join()).isEqualTo(MoveOutcome.STOPPED);
    assertThat(wire.heard()).endsWith("1 HOLD stepper");
  }

  @Test
  void aCommandThatOutlivesItsTimeOutInTheQueueIsNeverSent() {
    connect("t");
    occupyBus();
    var stale = submit(ANN, "t.motor", power(0.5));
    pass(2000);
    wire.resume();
    assertRefused(Reason.STOPPED, "time-out", () -> Waiting.result(stale));
    assertThat(wire.heard()).isEmpty();
  }

  @Test
  void commandsSentTogetherAreKeptAliveAndTimeOutTogether() {
    connect("t");
    gateway
        .submit(ANN, List.of(new Command("t.motor", power(1)), new Command("t.wheel", power(1))))
        .join();
    passAndEnforce(1500);
    command("t.motor", Action.KEEP_ALIVE);
    passAndEnforce(1500);
    assertThat(wire.heard()).endsWith("1 fire");
    pass(500);
    awaitHeard("1 HOLD motor");
    awaitHeard("1 HOLD wheel");
  }

  @Test
  void aClaimKeepsOthersOffTheWholeShaftButNotFromStoppingIt() {
    connect("t");
    gateway.claim(ANN, "t.motor", Duration.ofSeconds(30));
    command("t.motor", power(0.5));
    assertRefused(Reason.CLAIMED, "test:a", () -> submit(BOB, "t.motor", power(1)));
    assertRefused(Reason.CLAIMED, "test:a", () -> submit(BOB, "t.encoder", Action.reset(0)));
    assertRefused(Reason.CLAIMED, "test:a", () -> gateway.unclaim(BOB, "t.motor"));
    submit(BOB, "t.motor", Action.STOP).join();
    assertThat(wire.heard()).containsExactly("1 power 0.5", "1 HOLD motor");
  }

  @Test
  void aKeepAliveIsToldThatItsMotionHasEndedWhileTheControllerCloses() {
    connect("t");
    command("t.motor", power(0.5));
    wire.holdAt("1 all");
    var removal = CompletableFuture.runAsync(() -> engine.remove("toy", "t"));
    awaitHeard("1 all RELEASE");

    assertRefused(Reason.REFUSED, "it has ended", () -> command("t.motor", Action.KEEP_ALIVE));
    wire.resume();
    removal.join();
  }

  @Test
  void aClaimOutlastsAnEditATypoAndARenameUntilItLapses() {
    connect("t", "motor.name=left");
    gateway.claim(BOB, "left", Duration.ofSeconds(30));
    configure("t", "motor.name=left", "address=x");
    connect("t", "motor.name=left", "pollMs=20");
    assertRefused(Reason.CLAIMED, "test:b", () -> command("left", power(1)));
    engine.remove("toy", "t");
    connect("u", "motor.name=left");
    assertRefused(Reason.CLAIMED, "test:b", () -> command("left", power(1)));
    pass(30_000);
    await().until(() -> gateway.device("left").claimedBy().isEmpty());
  }

  @Test
  void aBundleKeepsItsClaimWhenItsServiceIsReplacedButNotWhenItLetsGo() {
    connect("t");
    DeviceHandle old = engine.handle(BOB, gateway.device("t.motor"));
    gateway.claim(BOB, "t.motor", Duration.ofSeconds(30));
    connect("t", "pollMs=20");
    old.close();
    assertThat(gateway.device("t.motor").claimedBy()).contains(BOB);
    engine.handle(BOB, gateway.device("t.motor")).close();
    assertThat(gateway.device("t.motor").claimedBy()).isEmpty();
  }

  @Test
  void anOperationThatLoosensALimitRespectsAClaimOnAnyShaftOfTheBoard() {
    connect("t");
    gateway.claim(BOB, "t.stepper", Duration.ofSeconds(30));
    assertRefused(Reason.CLAIMED, "test:b", () -> operate("tune", Map.of()));
    assertThat(operate("double", Map.of("value", 1))).containsEntry("twice", 2);
    assertThat(wire.heard()).isEmpty();
  }

  @Test
  void aLapsedClaimStopsItsHoldersMotion() {
    connect("t");
    gateway.claim(ANN, "t.motor", Duration.ofSeconds(30));
    command("t.motor", power(0.5), Lifetime.Fixed.UNTIL_STOPPED);
    pass(30_000);
    awaitHeard("1 HOLD motor");
    submit(BOB, "t.motor", power(1)).join();
  }

  @Test
  void closingAHandleStopsItsMotionAndNobodyElses() {
    connect("t");
    DeviceHandle anns = engine.handle(ANN, gateway.device("t.motor"));
    DeviceHandle bobs = engine.handle(BOB, gateway.device("t.motor"));
    Motor motor = (Motor) anns.service();
    assertThat(motor).isInstanceOf(SpeedControl.class).isNotInstanceOf(PositionControl.class);
    motor.setPower(0.5);
    bobs.close();
    awaitPolls();
    assertThat(wire.heard()).containsExactly("1 power 0.5");

    anns.close();
    awaitHeard("1 HOLD motor");
    assertRefused(Reason.UNKNOWN, "gone away", () -> motor.setPower(0.5));
  }

  @Test
  void aJavaClientMayChainItsNextMoveToTheLast() {
    connect("t");
    Stepper stepper = (Stepper) engine.handle(ANN, gateway.device("t.stepper")).service();
    assertThat(stepper.moveBy(1).thenCompose(outcome -> stepper.moveBy(2)).join())
        .isEqualTo(MoveOutcome.ARRIVED);
  }

  @Test
  void anOperationThatRunsTimesOutLikeAnyCommand() {
    connect("t");
    operate("sweep", Map.of());
    pass(2000);
    awaitHeard("1 HOLD servo");
  }

  @Test
  void theRecordFoldsAStreamOfSetPointsAndSaysWhoStoppedIt() {
    connect("t");
    occupyBus();
    IntStream.rangeClosed(1, 5).forEach(i -> submit(ANN, "t.motor", power(i / 10.0)));
    submit(BOB, "t.motor", Action.STOP);
    assertThat(engine.diagnostics().journal())
        .filteredOn(entry -> entry.subject().equals("t.motor"))
        .map(
            entry ->
                entry.kind() + " " + entry.client() + " " + entry.text() + " x" + entry.repeats())
        .containsExactly("MOTION test:a power 0.5 x5", "STOP test:b stop x1");
  }

  @Test
  void aTimeOutThatWouldSwitchNothingOffIsRefused() {
    connect("t");
    Lifetime brief = new Lifetime.Timeout(Duration.ofMillis(500));

    assertRefused(
        Reason.INVALID,
        "Leave out timeoutMs",
        () -> Waiting.result(gateway.operate(ANN, "t", "double", Map.of("value", 1), brief)));
    awaitPolls();
    assertThat(wire.heard()).isEmpty();
  }
}
