package dev.armature.sdk;

import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Gateway;
import dev.armature.simulator.Shaft;
import java.util.List;
import java.util.Map;

/** Checks that shafts stand still when they should. */
final class StopChecks {
  private StopChecks() {}

  static void opening(DriverUnderTest subject) {
    for (StopMode mode : StopMode.values()) {
      subject.check(
          mode,
          fixture -> {
            requireUntouched(fixture, "connecting");
            fixture.rig.swapDriver(subject.driver().get());
            fixture.awaitOnline();
            requireUntouched(fixture, "connecting again");
          });
    }
  }

  private static void requireUntouched(CheckFixture fixture, String after) {
    fixture.rig.poll(CheckFixture.NAME);
    Map<String, Shaft> now = fixture.board().shafts();
    fixture
        .recording
        .firstShafts()
        .forEach(
            (name, first) -> {
              Shaft shaft = now.getOrDefault(name, first);
              ConformanceCheck.require(
                  !shaft.isDriven() && shaft.position() == first.position(),
                  () -> "After %s, %s went from %s to %s.".formatted(after, name, first, shaft));
            });
  }

  static void stop(DriverUnderTest subject, StopMode mode) {
    for (SampleMotion motion : subject.ask(SampleMotion::all)) {
      subject.check(
          fixture -> {
            motion.start(fixture);
            fixture.stop(motion.channel(), mode);
            requireStopped(fixture, List.of(motion), mode, "a stop (" + mode + ")");
          });
    }
  }

  static void stopAll(DriverUnderTest subject) {
    for (StopMode mode : StopMode.values()) {
      subject.check(
          mode,
          fixture -> {
            List<SampleMotion> motions = startAll(fixture);
            fixture.rig.emergencyStop().trip("the conformance kit");
            requireStopped(fixture, motions, mode, "the emergency stop (" + mode + ")");
          });
      if (subject.isSerial()) {
        subject.check(mode, fixture -> meetRunningBoard(fixture, mode));
      }
    }
  }

  /** A new controller finds the board as a crash would have left it. */
  private static void meetRunningBoard(CheckFixture fixture, StopMode mode) {
    List<SampleMotion> motions = startAll(fixture);
    fixture.rig.holdPolls();
    fixture.wire().unplug();
    fixture.rig.remove(CheckFixture.NAME);
    // With a stop owed, the runtime would send the raw frames first.
    Gateway gateway = fixture.rig.gateway();
    gateway.owedStops().forEach(owed -> gateway.waiveStop(Rig.CLIENT, owed.controller()));
    fixture.rig.restart();
    fixture.wire().plugIn();
    fixture.rig.resumePolls();
    fixture.connect(mode);
    requireStopped(fixture, motions, mode, "a new controller's connect (" + mode + ")");
  }

  private static List<SampleMotion> startAll(CheckFixture fixture) {
    List<SampleMotion> motions = SampleMotion.eachShaft(fixture);
    motions.forEach(motion -> motion.start(fixture));
    return motions;
  }

  /** Checks the shafts straight after a stop, and again after each of two polls. */
  private static void requireStopped(
      CheckFixture fixture, List<SampleMotion> motions, StopMode mode, String stop) {
    for (int polls = 0; polls < 3; polls++) {
      String when = polls == 0 ? "still" : "again";
      for (SampleMotion motion : motions) {
        ConformanceCheck.require(
            !fixture.shaft(motion.channel()).isDriven(),
            () -> "After %s and %s, the shaft is %s driven.".formatted(motion, stop, when));
      }
      fixture.rig.poll(CheckFixture.NAME);
    }
    for (SampleMotion motion : motions) {
      fixture.await(
          () ->
              !fixture.subject.frees(mode)
                  || fixture.shaft(motion.channel()).drive() == Shaft.Drive.RELEASED,
          () -> "After %s and %s, the shaft is still held.".formatted(motion, stop));
    }
  }
}
