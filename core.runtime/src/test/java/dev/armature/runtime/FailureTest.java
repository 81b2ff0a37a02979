package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.Lifetime;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class FailureTest extends EngineTestBase {
  @Test
  void aSilentBoardGoesOfflineWithAnAlarmAndComesBackStopped() {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    wire.silent.add("1");
    assertThat(awaitState("t", ControllerState.OFFLINE))
        .contains("no reply within", "Check its power");
    awaitHeard("raw 1 RELEASE");
    await().until(() -> events.stream().anyMatch(GatewayEvent.Alarm.class::isInstance));
    assertThat(reading("t.motor").stopUnconfirmed()).isTrue();
    assertThat(reading("t.motor").stale()).isTrue();
    assertRefused(Reason.OFFLINE, "t is offline", () -> command("t.motor", power(1)));
    assertRefused(Reason.OFFLINE, "is being retried", () -> command("t.motor", Action.STOP));
    assertThat(gateway.emergencyStop().latched()).isFalse();

    wire.silent.clear();
    awaitState("t", ControllerState.ONLINE);
    awaitPolls();
    assertThat(wire.heard()).endsWith("1 all RELEASE", "1 set-up").containsOnlyOnce("1 power 1.0");
    assertThat(reading("t.motor").stopUnconfirmed()).isFalse();
  }

  @Test
  void losingARunningControllerCanTripTheEmergencyStop() {
    connect("t");
    connect("u", "port=toy2", "address=2", "tripOnLoss=yes");
    command("u.motor", power(1));
    wire.silent.add("2");
    awaitHeard("1 all RELEASE");
    assertThat(gateway.emergencyStop().reason()).contains("u was lost");
  }

  @Test
  void anUnpluggedPortEndsAMoveAndShowsTheTransportsReason() {
    connect("t");
    driver.samples.put("stepper", () -> Sample.moving(true));
    var ending = command("t.stepper", moveBy(100)).ending().orElseThrow();
    wire.unplugged = true;
    assertThat(ending.join()).isEqualTo(MoveOutcome.FAULT);
    assertThat(awaitState("t", ControllerState.OFFLINE)).isEqualTo("The toy is unplugged.");
    wire.unplugged = false;
    awaitState("t", ControllerState.ONLINE);
  }

  @Test
  void aBoardThatWasResetIsStoppedAndSetUpAgain() {
    connect("t");
    driver.onNextPoll.set(
        () -> {
          throw new BoardResetException("registers at their defaults");
        });
    awaitHeard("1 set-up");
    assertThat(wire.heard()).containsExactly("1 all RELEASE", "1 set-up");
  }

  @Test
  void aBlockingFaultStopsItsShaftUntilItIsClearedWhichStartsNothing() {
    connect("t");
    command("t.motor", power(1));
    driver.samples.put(
        "motor", () -> Sample.moving(false).fault(Fault.blocking("stall", "Free it.")));
    awaitHeard("1 RELEASE motor");
    driver.samples.clear();
    awaitPolls();
    assertRefused(Reason.FAULT, "stall: Free it.", () -> command("t.motor", power(1)));
    assertThat(reading("t.encoder").faults()).map(Fault::code).containsExactly("stall");
    command("t.wheel", power(1));

    wire.forget();
    command("t.motor", Action.CLEAR_FAULT);
    assertThat(reading("t.motor").faults()).isEmpty();
    assertThat(wire.heard()).isEmpty();
    command("t.motor", power(1));
  }

  @Test
  void aMoveEndsAsTheDriverSays() {
    connect("t");
    driver.samples.put("stepper", () -> Sample.moving(false).ended(MoveOutcome.END_STOP));
    assertThat(command("t.stepper", moveBy(5)).ending().orElseThrow().join())
        .isEqualTo(MoveOutcome.END_STOP);
  }

  @Test
  void aDriverThatThrowsIsStoppedWithItsRawFramesAndStartsAgainOnClearFault() {
    connect("t");
    driver.onPower =
        () -> {
          throw new ArithmeticException("oops");
        };
    assertRefused(Reason.OFFLINE, "oops", () -> command("t.motor", power(1)));
    awaitHeard("raw 1 RELEASE");
    assertThat(wire.heard()).startsWith("1 power 1.0", "* resync", "raw 1 RELEASE");
    await("the frames to be repeated").until(() -> wire.count("raw 1 RELEASE") >= 2);
    assertThat(gateway.controller("t").state()).isEqualTo(ControllerState.FAULT);

    command("t.motor", Action.CLEAR_FAULT);
    awaitState("t", ControllerState.ONLINE);
  }

  @Test
  void onlyTheHolderOfAClaimStartsABrokenDriverAgain() {
    connect("t");
    gateway.claim(ANN, "t.motor", Duration.ofSeconds(30));
    driver.onPower =
        () -> {
          throw new ArithmeticException("oops");
        };
    assertRefused(Reason.OFFLINE, "oops", () -> command("t.motor", power(1)));
    awaitState("t", ControllerState.FAULT);

    assertRefused(Reason.CLAIMED, "test:a", () -> submit(BOB, "t.motor", Action.CLEAR_FAULT));
    command("t.motor", Action.CLEAR_FAULT);
    awaitState("t", ControllerState.ONLINE);
  }

  @Test
  void aHungDriverThatReturnsWhenInterruptedCostsItsNeighboursNoReconnect() {
    connect("u", "address=2");
    connect("t");
    driver.onPower =
        () -> {
          while (!Thread.currentThread().isInterrupted()) {
            Thread.onSpinWait();
          }
          throw new IllegalStateException("interrupted");
        };
    assertRefused(Reason.OFFLINE, "did not return", () -> command("t.motor", power(1)));
    awaitHeard("raw 1 RELEASE");
    command("u.wheel", power(1));
    assertThat(wire.closed).isEmpty();
  }

  @Test
  void aDriverThatHangsLosesTheLinkAndItsNeighboursCarryOn() {
    connect("u", "address=2");
    connect("v", "port=toy2", "address=3");
    connect("t");
    CompletableFuture<Void> wakeUp = new CompletableFuture<>();
    CompletableFuture<Throwable> lateWrite = new CompletableFuture<>();
    driver.onPower =
        () -> {
          wakeUp.join();
          try {
            driver.lastContext.serial().send("1 zombie\n".getBytes(StandardCharsets.ISO_8859_1));
          } catch (RuntimeException e) {
            lateWrite.complete(e);
          }
        };
    command("v.wheel", power(1));
    assertRefused(Reason.OFFLINE, "did not return", () -> command("t.motor", power(1)));
    awaitHeard("raw 1 RELEASE");
    command("u.wheel", power(1));

    wakeUp.complete(null);
    assertThat(lateWrite).succeedsWithin(Duration.ofSeconds(30));
    assertThat(wire.heard())
        .doesNotContain("1 zombie")
        .filteredOn(line -> line.startsWith("3"))
        .containsExactly("3 wheel 1.0");
  }

  @Test
  void aDriverThatIgnoresAStopAndTalksOnIsCutOff() {
    connect("t");
    driver.onPower =
        () -> {
          while (true) {
            try {
              driver.lastContext.serial().send("* chatter\n".getBytes(StandardCharsets.ISO_8859_1));
            } catch (OvertakenException e) {
              driver.lastContext.notice("ignored");
            }
          }
        };
    submit(ANN, "t.motor", power(1));
    awaitHeard("* chatter");
    gateway.trip(ANN, "test").join();
    assertThat(wire.heard()).containsSequence("* RELEASE", "* resync", "raw 1 RELEASE");
  }

  @Test
  void aListenerThatBlocksHoldsUpNobody() {
    CompletableFuture<Void> never = new CompletableFuture<>();
    engine.addListener("slow", event -> never.join());
    connect("t");
    gateway.trip(ANN, "test").join();
    await()
        .until(() -> events.stream().anyMatch(GatewayEvent.EmergencyStopChanged.class::isInstance));
    never.complete(null);
  }

  @Test
  void aDriverThatNeverFinishesAStopIsReplacedByItsRawFrames() {
    connect("t");
    driver.onStop = () -> driver.lastContext.serial().pause(Duration.ofHours(1));
    command("t.motor", power(1));
    assertRefused(Reason.OFFLINE, "did not return", () -> command("t.motor", Action.STOP));
    awaitHeard("raw 1 RELEASE");
  }

  @Test
  void anUnconfirmedStopOutlivesAChangeOfSettings() {
    connect("t");
    command("t.motor", power(1));
    wire.unplugged = true;
    awaitState("t", ControllerState.OFFLINE);
    configure("t", "pollMs=20");
    assertThat(reading("t.motor").stopUnconfirmed()).isTrue();
    wire.unplugged = false;
    awaitState("t", ControllerState.ONLINE);
    assertThat(reading("t.motor").stopUnconfirmed()).isFalse();
  }

  @Test
  void timeOutsAreEnforcedAfterAnErrorInTheWatchdog() {
    connect("t");
    AtomicBoolean thrown = new AtomicBoolean();
    guard(
        plans -> {
          if (!thrown.getAndSet(true)) {
            throw new OutOfMemoryError("unable to create native thread");
          }
        });
    await().untilTrue(thrown);
    engine.setGuardian(null);
    command("t.motor", power(1));
    pass(2000);
    awaitHeard("1 HOLD motor");
  }
}
