package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Measurement;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.UnreachedBoard;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop is owed to a board, whatever becomes of its settings, its driver or the gateway. */
class OwedStopTest extends EngineTestBase {
  private void runAndUnplug(String... settings) {
    connect("t", settings);
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    wire.unplugged = true;
    awaitState("t", ControllerState.OFFLINE);
    wire.forget();
  }

  private void assertOwedUntilPluggedIn() {
    assertThat(gateway.owedStops()).map(UnreachedBoard::controller).containsExactly("t");
    assertThat(gateway.concerns()).map(Concern::safeguard).containsExactly("stop");
    wire.unplugged = false;
    await().until(() -> gateway.owedStops().isEmpty());
    assertThat(wire.heard()).contains("1 all RELEASE");
  }

  @Test
  void itOutlastsItsSettingsFile() {
    runAndUnplug();
    engine.remove("toy", "t");
    assertOwedUntilPluggedIn();
    await().until(() -> engine.diagnostics().buses().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"pollMs=x", "pollMs=20", "address=2", "baud=19200", "port=toy9"})
  void itOutlastsAnEdit(String edit) {
    runAndUnplug();
    configure("t", edit);
    assertOwedUntilPluggedIn();
  }

  @Test
  void itOutlastsARestart() {
    runAndUnplug();
    restart();
    engine.settingsLoaded();
    assertOwedUntilPluggedIn();
  }

  @Test
  void itOutlastsACrashWhileTheMotorRan() throws IOException {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    Path file = state.resolve("stops.properties");
    await().until(() -> Files.exists(file));
    byte[] asACrashLeavesIt = Files.readAllBytes(file);
    close();
    Files.write(file, asACrashLeavesIt);
    wire.forget();
    wire.unplugged = true;
    start();
    engine.settingsLoaded();
    assertOwedUntilPluggedIn();
  }

  @Test
  void withNoDriverItIsSentRawAndStaysOwed() {
    runAndUnplug();
    engine.removeDriver(driver);
    wire.unplugged = false;
    awaitHeard("raw 1 RELEASE");
    await().until(() -> gateway.owedStops().get(0).message().contains("only its driver"));
    engine.addDriver(driver, "1.0.0");
    await().until(() -> gateway.owedStops().isEmpty());
  }

  @Test
  void anAdminCanWaiveItForGood() {
    runAndUnplug();
    engine.remove("toy", "t");
    assertRefused(Reason.UNKNOWN, "There are: t.", () -> gateway.waiveStop(ANN, "other"));
    assertRefused(
        Reason.REFUSED,
        "A stop is owed to t",
        () -> engine.commissioning().scan(ANN, "toy", "toy", OptionalInt.empty(), false));
    gateway.waiveStop(ANN, "t");
    assertThat(gateway.owedStops()).isEmpty();
    restart();
    assertThat(gateway.owedStops()).isEmpty();
  }

  @Test
  void aBoardThatWasAtRestIsNamedAsUnreachedButOwesNothing() {
    connect("t");
    wire.unplugged = true;
    awaitState("t", ControllerState.OFFLINE);
    gateway.trip(ANN, "test").join();
    assertThat(gateway.unreached())
        .singleElement()
        .matches(board -> board.controller().equals("t") && !board.stopOwed());
    engine.remove("toy", "t");
    assertThat(gateway.unreached()).isEmpty();
  }

  @Test
  void nothingIsSentToAPortThatAnotherProtocolHasTaken() {
    runAndUnplug();
    engine.remove("toy", "t");
    engine.addDriver(new ToyDriver("other"), "1.0.0");
    engine.configure("other", "o", Map.of("port", "toy", "address", "2"));
    wire.unplugged = false;
    awaitState("o", ControllerState.ONLINE);
    await().until(() -> gateway.owedStops().get(0).message().contains("in use for the type other"));
    assertThat(wire.everything()).allMatch(line -> line.startsWith("2 "));
  }

  @Test
  void itFollowsItsAdapterWhenTwoChangePlacesAndMotionIsRefused() {
    wire.adapters.putAll(Map.of("toy/ttyUSB0", "toy-front", "toy/ttyUSB1", "toy-rear"));
    connect("rear", "port=toy/ttyUSB1", "address=2");
    runAndUnplug("port=toy/ttyUSB0");
    awaitState("rear", ControllerState.OFFLINE);
    wire.adapters.putAll(Map.of("toy/ttyUSB0", "toy-rear", "toy/ttyUSB1", "toy-front"));
    wire.byAdapter.clear();
    assertOwedUntilPluggedIn();

    assertThat(wire.byAdapter)
        .contains("toy-front 9600: 1 all RELEASE")
        .allMatch(line -> line.startsWith("toy-front"));
    assertThat(awaitState("t", ControllerState.FAULT))
        .contains("another adapter, toy-rear", "was on toy-front");
    assertRefused(Reason.OFFLINE, "another adapter", () -> command("t.motor", power(1)));
    restart();
    configure("t", "port=toy/ttyUSB0");
    awaitState("t", ControllerState.FAULT);
    connect("t", "port=toy-front");
    assertThat(reading("t.stepper").get(Quantity.POSITION))
        .contains(new Measurement(0, Quality.COMMANDED));
  }

  @Test
  void theGuardianKeepsItsFramesWhileThePortIsGoneAndAfterTheFileIs() {
    AtomicReference<List<Guardian.Plan>> plans = new AtomicReference<>(List.of());
    engine.setGuardian(
        new Guardian() {
          @Override
          public void update(List<Plan> next) {
            plans.set(next);
          }

          @Override
          public void beat() {}
        });
    runAndUnplug();
    await().until(plans::get, all -> all.size() == 1 && all.get(0).need() == Guardian.Need.OWED);
    engine.remove("toy", "t");
    await().until(plans::get, all -> all.size() == 1 && all.get(0).frames().size() == 2);
    assertThat(plans.get())
        .singleElement()
        .satisfies(
            plan -> {
              assertThat(plan.address()).isEqualTo("/dev/toy");
              assertThat(plan.frames())
                  .map(frame -> new String(frame.bytes(), StandardCharsets.ISO_8859_1))
                  .containsExactly("* resync\n", "raw 1 RELEASE\n");
            });
  }

  @Test
  void aPortThatAnotherProgramHasChangedIsSetUpAgainForTheStop() {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    wire.misconfigured = true;
    awaitHeard("raw 1 RELEASE");
    awaitHeard("1 all RELEASE");
  }

  @Test
  void aRunningBoardIsPolledBetweenAnyTwoAttemptsAtAbsentOnes() {
    connect("t");
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    wire.forget();
    Stream.of(4, 5, 6).forEach(address -> configure("absent" + address, "address=" + address));
    Stream.of(4, 5, 6).forEach(address -> awaitState("absent" + address, ControllerState.OFFLINE));
    String senders =
        wire.everything().stream()
            .map(line -> line.startsWith("1 ") ? "1" : "x")
            .collect(Collectors.joining());
    assertThat(senders).contains("x").doesNotContain("xx");
  }
}
