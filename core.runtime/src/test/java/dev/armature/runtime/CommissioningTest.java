package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.Commissioning.State;
import dev.armature.internal.gateway.Commissioning.Task;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class CommissioningTest extends EngineTestBase {
  private Task finished(Task task) {
    return await()
        .until(() -> engine.commissioning().task(task.id()), now -> now.state() != State.RUNNING);
  }

  private Task scan(String type, boolean everyAddress) {
    return finished(
        engine.commissioning().scan(ANN, type, "toy", OptionalInt.empty(), everyAddress));
  }

  private Task awaitButton() {
    Task task = engine.commissioning().start(ANN, "toy", "toy", "await-button", Map.of());
    await()
        .until(() -> engine.commissioning().task(task.id()).message().equals("Press the button."));
    return task;
  }

  @Test
  void aScanTriesEachSpeedAndSkipsProbesThatAnotherTypeWouldActOn() {
    wire.boardBaud = 19200;
    Task task = scan("toy", false);
    assertThat(task.found()).map(Commissioning.Found::name).containsExactly("toy1", "toy2");
    assertThat(task.found().get(1).settings())
        .isEqualTo(Map.of("port", "toy", "baud", "19200", "address", "2"));
    assertThat(task.skipped()).containsExactly(3);
    assertThat(task.done()).isEqualTo(task.total()).isEqualTo(6);
    assertThat(wire.heard()).noneMatch(line -> line.contains("\u00a1"));
    await().until(() -> engine.diagnostics().buses().isEmpty());

    assertThat(scan("toy", true).found()).hasSize(3);
  }

  @Test
  void aScanLeavesBoardsThatAreOnlineAlone() {
    connect("t");
    assertThat(scan("toy", false).found())
        .map(found -> found.name() + " " + found.configured())
        .containsExactly("t true", "toy2 false");
    assertThat(wire.heard()).containsExactly("2 who", "4 who");
  }

  @Test
  void aScanIsRefusedOnAPortOfAnotherTypeOrWithARunningMotor() {
    connect("t");
    engine.addDriver(new ToyDriver("other"), "1.0.0");
    assertRefused(Reason.REFUSED, "in use for the type toy", () -> scan("other", false));
    command("t.motor", power(1));
    assertRefused(Reason.REFUSED, "is running", () -> scan("toy", false));
  }

  @Test
  void aProcedureRefusesMotionAndGivesWayToAStopAfterTidyingUp() {
    connect("t");
    Task task = awaitButton();
    assertRefused(Reason.REFUSED, "commissioning step", () -> command("t.motor", power(1)));
    command("t.motor", Action.STOP);
    assertThat(finished(task).state()).isEqualTo(State.CANCELLED);
    assertThat(wire.heard()).containsExactly("* tidy", "1 HOLD motor");
  }

  @Test
  void aProcedureNeedsNoSettingsFileAndCanBeCancelled() {
    Task task = awaitButton();
    engine.commissioning().cancel(task.id());
    assertThat(finished(task).state()).isEqualTo(State.CANCELLED);
    assertThat(wire.heard()).containsExactly("* tidy");
  }
}
