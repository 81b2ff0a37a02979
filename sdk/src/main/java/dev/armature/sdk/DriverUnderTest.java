package dev.armature.sdk;

import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.StopMode;
import dev.armature.sdk.DriverConformance.Limitation;
import dev.armature.simulator.BoardType;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The driver, board and settings that the conformance checks run on.
 *
 * @param waitLimit how long a check waits for something before it fails
 */
record DriverUnderTest(
    Supplier<Driver> driver,
    BoardType board,
    Map<String, String> settings,
    Set<Limitation> limitations,
    Duration waitLimit) {
  boolean isSerial() {
    return driver.get().type().links().contains(DriverType.Link.SERIAL);
  }

  boolean answers() {
    return !limitations.contains(Limitation.NO_REPLIES);
  }

  boolean answersOnSerial() {
    return answers() && isSerial();
  }

  boolean hasProbe() {
    return isSerial() && driver.get().probe().isPresent();
  }

  /** Returns whether a stop in this mode must leave the shaft free. */
  boolean frees(StopMode mode) {
    return mode == StopMode.RELEASE && !limitations.contains(Limitation.NO_RELEASE);
  }

  /** Fails if the driver does not come online, which every check would wait for in turn. */
  void requireReady() {
    try {
      check(online -> {});
    } catch (CheckFixture.NotReady | IllegalArgumentException e) {
      throw new AssertionError("Cannot check this driver.%n%s".formatted(e.getMessage()), e);
    }
  }

  /** Runs code on a new board with the driver online. */
  void check(StopMode estop, Consumer<CheckFixture> code) {
    try (CheckFixture fixture = new CheckFixture(this)) {
      fixture.connect(estop);
      code.accept(fixture);
      fixture.refuseCrash();
    }
  }

  void check(Consumer<CheckFixture> code) {
    check(StopMode.RELEASE, code);
  }

  /** Connects the driver to a new board, and returns what the function finds. */
  <T> T ask(Function<CheckFixture, T> question) {
    try (CheckFixture fixture = new CheckFixture(this)) {
      fixture.connect(StopMode.RELEASE);
      return question.apply(fixture);
    }
  }
}
