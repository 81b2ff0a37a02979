package dev.armature.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.driver.Driver;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each check passes a sound driver, and fails one that has the flaw which it is there to find. */
class KitBitesTest {
  /** Some flaws show only in that a wait is in vain. */
  private static final Set<Flaw> FOUND_BY_WAITING =
      EnumSet.of(
          Flaw.BRAKES_FOR_RELEASE,
          Flaw.WRAPS_LONG_MOVES,
          Flaw.SWALLOWS_SILENCE,
          Flaw.ACCEPTS_ANYTHING,
          Flaw.TAKES_FIRST_BYTE,
          Flaw.READS_REPLIES_ITSELF,
          Flaw.LEAVES_A_THREAD);

  private static Duration waitLimit(Flaw flaw) {
    return FOUND_BY_WAITING.contains(flaw) ? Duration.ofSeconds(1) : Waits.LIMIT;
  }

  private static DriverUnderTest serial(ToyDriver driver, Duration waitLimit) {
    return new DriverUnderTest(() -> driver, ToyBoard.TYPE, Map.of(), Set.of(), waitLimit);
  }

  private static DriverUnderTest gpio(Set<Flaw> flaws, Duration waitLimit) {
    return new DriverUnderTest(
        () -> new ToyRelay.RelayDriver(flaws), ToyRelay.TYPE, Map.of(), Set.of(), waitLimit);
  }

  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MANIFEST")
  void soundDriversPass(ConformanceCheck check) {
    check.run(serial(new ToyDriver(), Waits.LIMIT));
    DriverUnderTest relay = gpio(Set.of(), Waits.LIMIT);
    if (check.appliesTo(relay)) {
      check.run(relay);
    }
  }

  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest
  @EnumSource
  void aFlawedSerialDriverIsToldWhatToChange(Flaw flaw) {
    ToyDriver driver = new ToyDriver(flaw);
    try {
      assertThatThrownBy(() -> flaw.check.run(serial(driver, waitLimit(flaw))))
          .hasMessageStartingWith("Failed: " + flaw.check.title())
          .hasMessageContainingAll(flaw.finding, "What to change: ");
    } finally {
      driver.done.countDown();
    }
  }

  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest
  @EnumSource(names = {"TWITCHES_IN_SET_UP", "IGNORES_HOLD", "SWALLOWS_SILENCE"})
  void aFlawedGpioDriverIsToldWhatToChange(Flaw flaw) {
    assertThatThrownBy(() -> flaw.check.run(gpio(Set.of(flaw), waitLimit(flaw))))
        .hasMessageContainingAll(flaw.finding, "What to change: ");
  }

  @Test
  void everyCheckHasAFlawToFind() {
    assertThat(EnumSet.complementOf(EnumSet.of(ConformanceCheck.MANIFEST)))
        .hasSameElementsAs(Stream.of(Flaw.values()).map(flaw -> flaw.check).toList());
  }

  @Test
  void aLimitationExcusesOnlyWhatItNames() {
    Set<DriverConformance.Limitation> noRelease = Set.of(DriverConformance.Limitation.NO_RELEASE);
    ConformanceCheck.RELEASE.run(
        new DriverUnderTest(
            () -> new ToyDriver(Flaw.BRAKES_FOR_RELEASE),
            ToyBoard.TYPE,
            Map.of(),
            noRelease,
            Waits.LIMIT));

    Driver runsOn = new ToyDriver(Flaw.BRAKES_FOR_RELEASE, Flaw.IGNORES_HOLD);
    assertThatThrownBy(
            () ->
                ConformanceCheck.RELEASE.run(
                    new DriverUnderTest(
                        () -> runsOn, ToyBoard.TYPE, Map.of(), noRelease, Waits.LIMIT)))
        .hasMessageContaining("still driven");
  }

  @Test
  void aDriverThatCannotConnectIsShownItsFirstBytes() {
    DriverUnderTest subject =
        new DriverUnderTest(
            ToyDriver::new,
            ToyBoard.TYPE,
            Map.of("baud", "9600"),
            Set.of(),
            Duration.ofMillis(100));

    assertThatThrownBy(subject::requireReady)
        .hasMessageContainingAll("Cannot check this driver.", " -> no reply");
  }

  @Test
  void badSampleSettingsAreNotBlamedOnTheDriver() {
    DriverUnderTest subject =
        new DriverUnderTest(
            ToyDriver::new, ToyBoard.TYPE, Map.of("bawd", "1"), Set.of(), Waits.LIMIT);

    assertThatThrownBy(() -> ConformanceCheck.STOP.run(subject))
        .hasMessageContainingAll("Cannot check", "bawd", "Change settings().")
        .hasMessageNotContaining("What to change");
  }
}
