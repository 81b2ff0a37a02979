package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.Waiting;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class EmergencyStopTest extends EngineTestBase {
  @Test
  void itBroadcastsAndThenStopsEachBoardRunningOnesFirst() {
    connect("t");
    connect("u", "address=2");
    command("u.motor", power(1));
    gateway.trip(BOB, "test").join();
    assertThat(wire.heard())
        .containsExactly("2 power 1.0", "* RELEASE", "2 all RELEASE", "1 all RELEASE");
  }

  @Test
  void oneBoardThatMustHoldMakesTheBroadcastAHold() {
    connect("t");
    connect("u", "address=2", "estop=hold");
    gateway.trip(BOB, "test").join();
    assertThat(wire.heard()).containsExactly("* HOLD", "1 all RELEASE", "2 all HOLD");
  }

  @Test
  void itOvertakesWaitingCommandsAndTheRestOfAPoll() {
    connect("t");
    occupyBus();
    var waiting = submit(ANN, "t.motor", power(1));
    var tripped = gateway.trip(BOB, "test");
    wire.resume();
    tripped.join();
    assertRefused(Reason.STOPPED, "the emergency stop", () -> Waiting.result(waiting));
    assertThat(wire.everything())
        .startsWith("* RELEASE", "1 all RELEASE")
        .doesNotContain("1 power 1.0");
  }

  @Test
  void aDeadBoardDoesNotKeepTheOthersWaitingThroughItsRetries() {
    connect("t", "pollMs=60000");
    connect("u", "address=2", "pollMs=60000");
    wire.silent.add("1");
    gateway.trip(BOB, "test").join();
    assertThat(wire.heard())
        .startsWith("* RELEASE", "1 all RELEASE", "2 all RELEASE")
        .contains("raw 1 RELEASE");
  }

  @Test
  void itRefusesMotionAndPowerButNotReadsAndResetStartsNothing() {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    gateway.trip(BOB, "a hand in the belt").join();
    wire.forget();
    assertRefused(Reason.LATCHED, "a hand in the belt", () -> command("t.motor", power(1)));
    assertRefused(Reason.LATCHED, "a hand in the belt", () -> operate("lamp", Map.of()));
    assertThat(operate("double", Map.of("value", 4))).containsEntry("twice", 8);
    command("t.stepper", Action.STOP);

    gateway.resetEmergencyStop(ANN);
    awaitPolls();
    assertThat(wire.heard())
        .as("a stop does not power a released shaft")
        .containsExactly("1 RELEASE stepper");
    command("t.motor", power(1));
  }

  @Test
  void itsLatchAndReasonSurviveARestart() {
    gateway.trip(BOB, "Tür = offen\nzweite Zeile").join();
    close();
    start();
    assertThat(engine.emergencyStop(ANN).reason()).contains("Tür = offen\nzweite Zeile");
    gateway.resetEmergencyStop(ANN);
    close();
    start();
    assertThat(gateway.emergencyStop().latched()).isFalse();
  }

  @Test
  void aLatchFileOfFormatOneOpensAndAnUnreadableOneLatches() throws IOException {
    close();
    Files.writeString(
        state.resolve("estop.properties"),
        "format=1\nlatched=true\nreason=why\nsince=2026-01-02T03\\:04\\:05Z\n");
    start();
    assertThat(gateway.emergencyStop())
        .isEqualTo(
            new EmergencyStopView(true, "why", "", Instant.parse("2026-01-02T03:04:05Z"), 0));
    close();
    Files.writeString(state.resolve("estop.properties"), "");
    start();
    assertThat(engine.emergencyStop(ANN).reason().orElseThrow()).contains("cannot be read");
  }

  @Test
  void itCannotBeResetWhileItIsHeld() {
    Runnable letGo = gateway.holdEmergencyStop(Client.GATEWAY, "the button is pressed");
    assertRefused(Reason.REFUSED, "the button is pressed", () -> gateway.resetEmergencyStop(ANN));
    letGo.run();
    assertThat(gateway.emergencyStop().latched()).isTrue();
    gateway.resetEmergencyStop(ANN);
    assertThat(gateway.emergencyStop().latched()).isFalse();
  }

  @Test
  void theGuardianGetsEachBusesFramesWithRunningBoardsFirst() {
    AtomicReference<List<String>> plan = new AtomicReference<>(List.of());
    connect("t");
    connect("u", "address=2", "estop=hold");
    command("u.motor", power(1));
    engine.setGuardian(
        new Guardian() {
          @Override
          public void update(List<Plan> plans) {
            plan.set(
                plans.stream()
                    .flatMap(each -> each.frames().stream())
                    .map(frame -> new String(frame.bytes(), StandardCharsets.ISO_8859_1).strip())
                    .toList());
          }

          @Override
          public void beat() {}
        });
    await()
        .untilAsserted(
            () ->
                assertThat(plan.get())
                    .containsExactly("* resync", "* HOLD", "raw 2 HOLD", "raw 1 RELEASE"));
  }

  @Test
  void trippingItAgainAndAgainDoesNotKeepTheLastBoardWaiting() {
    driver.samples.put("motor", () -> Sample.moving(true));
    connect("t");
    connect("u", "address=2");
    connect("v", "address=3");
    wire.holdAt("2 all");
    gateway.trip(BOB, "first");
    awaitHeard("2 all RELEASE");
    var again = gateway.trip(BOB, "again");
    wire.resume();
    again.join();
    assertThat(wire.heard())
        .startsWith("* RELEASE", "1 all RELEASE", "2 all RELEASE", "3 all RELEASE");
  }

  @Test
  void aMissingReasonStillTrips() {
    engine.emergencyStop(ANN).trip(new IllegalStateException().getMessage());
    assertThat(gateway.emergencyStop().reason()).isEqualTo("tripped by test:a");
  }

  @Test
  void aHoldOfTheWholeBoardDoesNotPassForARelease() {
    connect("t", "estop=hold");
    occupyBus();
    gateway.trip(BOB, "test");
    var release = submit(ANN, "t.stepper", Action.RELEASE);
    wire.resume();
    release.join();
    assertThat(wire.heard()).containsExactly("* HOLD", "1 all HOLD", "1 RELEASE stepper");
  }

  @Test
  void aResetThatWaitedCannotUndoANewerTrip() {
    gateway.trip(BOB, "first").join();
    long seen = gateway.emergencyStop().trips();
    gateway.trip(BOB, "second").join();
    assertRefused(Reason.STOPPED, "tripped after", () -> gateway.resetEmergencyStop(ANN, seen));
    gateway.resetEmergencyStop(ANN, seen + 1);
    assertThat(gateway.emergencyStop().latched()).isFalse();
  }
}
