package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.runtime.link.serial.SerialAdapter;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest extends EngineTestBase {
  private void run() {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
  }

  private void assertStoppedBeforeItsDevicesWent() {
    assertThat(withdrawn).containsExactly("t after [1 power 1.0, 1 all RELEASE]");
  }

  @Test
  void removingTheDriverStopsTheMotorFirst() {
    run();
    engine.removeDriver(driver);
    assertStoppedBeforeItsDevicesWent();
    assertThat(awaitState("t", ControllerState.NO_DRIVER)).contains("deploy folder");
    engine.addDriver(driver, "1.0.0");
    awaitState("t", ControllerState.ONLINE);
  }

  @Test
  void removingTheTransportStopsTheMotorFirst() {
    run();
    engine.removeTransport(new SerialAdapter(wire));
    assertStoppedBeforeItsDevicesWent();
    assertThat(awaitState("t", ControllerState.OFFLINE)).contains("Nothing installed can open");
  }

  @Test
  void removingTheSettingsStopsTheMotorFirst() {
    run();
    engine.remove("toy", "t");
    assertStoppedBeforeItsDevicesWent();
    assertThat(gateway.controllers()).isEmpty();
    assertThat(engine.diagnostics().buses()).isEmpty();
  }

  @Test
  void shuttingDownStopsTheMotorFirst() {
    run();
    engine.close();
    assertStoppedBeforeItsDevicesWent();
  }

  @Test
  void onlySettingsThatMeanSomethingElseStopTheMotor() {
    run();
    configure("t", "ADDRESS=0x01", "estop=Release");
    assertThat(withdrawn).isEmpty();
    configure("t", "address=12");
    assertStoppedBeforeItsDevicesWent();
    assertThat(awaitState("t", ControllerState.MISCONFIGURED))
        .startsWith("armature.toy-t.cfg: address");
  }

  @Test
  void theHighestWorkingVersionServesAndRemovingItRollsBack() {
    connect("t");
    ToyDriver newer = new ToyDriver("toy");
    ToyDriver broken = new ToyDriver("toy");
    broken.onOpen =
        () -> {
          throw new IllegalStateException("half written");
        };
    engine.addDriver(new ToyDriver("toy"), "0.9.0");
    assertThat(withdrawn).isEmpty();
    engine.addDriver(newer, "1.10.0");
    engine.addDriver(new ToyDriver("toy"), "1.9.0");
    engine.addDriver(broken, "2.0.0");
    assertThat(gateway.controller("t").driverVersion()).isEqualTo("1.10.0");
    engine.removeDriver(newer);
    assertThat(gateway.controller("t").driverVersion()).isEqualTo("1.9.0");
  }

  @Test
  void aNewcomerInAnothersWayIsMisconfiguredNamingThatFile() {
    run();
    engine.addDriver(new ToyDriver("other"), "1.0.0");
    configure("same");
    configure("fast", "address=2", "baud=19200");
    configure("twin", "address=3", "motor.name=t.motor");
    engine.configure("other", "alien", Map.of("port", "toy", "address", "3"));

    assertThat(awaitState("same", ControllerState.MISCONFIGURED))
        .contains("armature.toy-t.cfg", "address 1");
    assertThat(awaitState("fast", ControllerState.MISCONFIGURED))
        .contains("armature.toy-t.cfg", "9600 baud");
    assertThat(awaitState("twin", ControllerState.MISCONFIGURED))
        .contains("armature.toy-t.cfg", "named t.motor");
    assertThat(awaitState("alien", ControllerState.MISCONFIGURED))
        .contains("armature.toy-t.cfg", "one protocol");
    assertThat(wire.heard()).containsExactly("1 power 1.0");

    engine.addDriver(new ToyDriver("toy"), "2.0.0");
    awaitState("t", ControllerState.ONLINE);
    engine.remove("toy", "t");
    awaitState("same", ControllerState.ONLINE);
  }

  @Test
  void aCheckNamesDevicesOrProblemsAndTouchesNoWire() {
    assertThat(gateway.check("toy", "t", Map.of("port", "toy", "Motor.Name", "left")).devices())
        .contains("left", "t.wheel");
    assertThat(gateway.check("toy", "t", Map.of("port", "toy", "spare.name", "x")).problems())
        .singleElement()
        .satisfies(problem -> assertThat(problem.message()).contains("do not switch on"));
    assertThat(gateway.check("toy", "t", Map.of("port", "toy", "motor.name", "a/#")).problems())
        .map(SettingsProblem::key)
        .containsExactly("motor.name");
    assertThat(gateway.check("tyo", "t", Map.of()).problems().get(0).message())
        .contains("Did you mean toy?");
    assertThat(wire.everything()).isEmpty();
  }

  @Test
  void aDriverThatHangsInOpenDelaysNoOtherEditOrScan() {
    ToyDriver stuck = new ToyDriver("stuck");
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    stuck.onOpen =
        () -> {
          entered.complete(null);
          gate.join();
        };
    engine.addDriver(stuck, "1.0.0");
    var slow =
        CompletableFuture.runAsync(() -> engine.configure("stuck", "s", Map.of("port", "toy2")));
    entered.join();

    connect("t");
    connect("t", "motor.maxPower=0.5");
    engine.commissioning().scan(ANN, "toy", "toy3", OptionalInt.of(9600), false);
    engine.remove("toy", "t");

    assertThat(slow).isNotDone();
    gate.complete(null);
    awaitState("s", ControllerState.ONLINE);
  }

  /** The port becomes another's at each moment of the opening in turn. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aControllerWhosePortChangesAsItOpensClosesNoBusUnderAnother(int moment) {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    driver.onOpen =
        () -> {
          if (!entered.complete(null)) {
            throw new IllegalStateException("Only the first opens.");
          }
          gate.join();
        };
    var unused = CompletableFuture.runAsync(() -> configure("t"));
    entered.join();
    AtomicInteger asked = new AtomicInteger();
    wire.onIdentify =
        () -> {
          if (asked.getAndIncrement() == moment) {
            wire.adapters.put("toy2", "toy");
          }
        };

    configure("u", "port=toy2", "address=2");
    gate.complete(null);

    awaitState("t", ControllerState.ONLINE);
  }

  @Test
  void aStopThatIsNotAnsweredDelaysNoOtherEdit() {
    run();
    wire.holdAt("1 all");
    var slow = CompletableFuture.runAsync(() -> engine.remove("toy", "t"));
    awaitHeard("1 all RELEASE");

    connect("u", "port=toy2", "address=2");

    assertThat(slow).isNotDone();
  }

  @Test
  void anOperationAsksItsDriverOnAThreadOfTheRuntime() {
    connect("t");
    CompletableFuture<Thread> asked = new CompletableFuture<>();
    driver.onAffects =
        () -> {
          asked.complete(Thread.currentThread());
          throw new AssertionError("a bug");
        };

    assertRefused(DeviceException.Reason.REFUSED, "a bug", () -> operate("sweep", Map.of()));
    assertThat(asked.join()).isNotEqualTo(Thread.currentThread());
  }

  @Test
  void aControllerThatIsEditedKeepsItsPlaceFromOneThatWaitsForIt() {
    connect("t");
    configure("same");
    engine.addDriver(new ToyDriver("other"), "1.0.0");
    engine.configure("other", "alien", Map.of("port", "toy"));
    for (int pollMs = 11; pollMs < 40; pollMs++) {
      configure("t", "pollMs=" + pollMs);
      assertThat(gateway.controller("t").devices()).isNotEmpty();
    }
  }
}
