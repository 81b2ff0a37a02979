package dev.armature.sdk;

import static dev.armature.sdk.ScriptResponder.hex;

import dev.armature.api.driver.Driver;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.sdk.BoardRecording.Copy;
import dev.armature.sdk.BoardRecording.Write;
import dev.armature.simulator.Shaft;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Checks the frames that are sent with no driver running: raw stops and probes. */
final class RawFrameChecks {
  /** Long enough for any board to ramp down and let go. */
  private static final Duration RUN_DOWN = Duration.ofSeconds(10);

  private static final Duration BETWEEN_PROBES = Duration.ofMillis(50);

  private RawFrameChecks() {}

  static void stopFrames(DriverUnderTest subject) {
    Driver driver = subject.driver().get();
    Set<String> tried = new HashSet<>();
    Consumer<Consumer<CheckFixture>> cutEverywhere =
        session ->
            subject.check(
                fixture -> {
                  fixture.rig.holdPolls();
                  session.accept(fixture);
                  cutEverywhere(fixture, driver, tried);
                });
    cutEverywhere.accept(RawFrameChecks::busySession);
    for (SampleMotion motion : subject.ask(SampleMotion::all)) {
      cutEverywhere.accept(motion.command());
    }
  }

  /** Starts every shaft, gives a batch, polls, and stops one shaft while the others run. */
  static void busySession(CheckFixture fixture) {
    List<SampleMotion> motions = SampleMotion.eachShaft(fixture);
    List<Command> batch = new ArrayList<>();
    for (SampleMotion motion : motions) {
      motion.command().accept(fixture);
      Action action = SampleMotion.usualAction(fixture, motion.channel());
      batch.add(
          new Command(fixture.device(motion.channel()).id(), action, Lifetime.Fixed.UNTIL_STOPPED));
    }
    fixture.rig.poll(CheckFixture.NAME);
    for (SampleMotion motion : motions.stream().limit(1).toList()) {
      fixture.stop(motion.channel(), StopMode.HOLD);
      Waits.result(fixture.rig.gateway().submit(Rig.CLIENT, batch));
    }
  }

  private static void cutEverywhere(CheckFixture fixture, Driver driver, Set<String> tried) {
    List<Write> writes = fixture.recording.writes();
    Copy running = fixture.recording.copy();
    for (int index = 0; index < writes.size(); index++) {
      Write write = writes.get(index);
      String before = index == 0 ? "" : hex(writes.get(index - 1).bytes());
      // Sessions have much in common, above all their connect.
      boolean fresh = tried.add(drives(running) + before + "/" + hex(write.bytes()));
      for (int count = 1; fresh && count <= write.bytes().length; count++) {
        for (StopMode mode : StopMode.values()) {
          for (List<Frame> frames : plans(fixture, driver, mode)) {
            Copy board = fixture.recording.copy();
            board.replay(writes.subList(0, index));
            board.replay(write, count);
            frames.forEach(board::hear);
            requireStopped(fixture.subject, board, mode, write, count, frames);
          }
        }
      }
      running.replay(List.of(write));
    }
  }

  /** Returns the frames with the broadcast, as the guardian sends them, and without it. */
  private static List<List<Frame>> plans(CheckFixture fixture, Driver driver, StopMode mode) {
    return Stream.of(List.<Frame>of(), driver.broadcastStop(mode))
        .distinct()
        .map(
            broadcast ->
                Stream.of(driver.resync(), broadcast, fixture.witness.stopFrames(mode))
                    .flatMap(List::stream)
                    .toList())
        .toList();
  }

  private static void requireStopped(
      DriverUnderTest subject,
      Copy board,
      StopMode mode,
      Write write,
      int count,
      List<Frame> frames) {
    Supplier<String> otherwise =
        () ->
            "The gateway died after byte %d of %s. The frames for %s followed, %s, and left %s."
                .formatted(count, hex(write.bytes()), mode, frames, drives(board));
    ConformanceCheck.require(!drives(board).containsValue(Shaft.Drive.DRIVEN), otherwise);
    if (subject.frees(mode) && drives(board).containsValue(Shaft.Drive.HOLDING)) {
      board.pass(RUN_DOWN);
      ConformanceCheck.require(
          drives(board).values().stream().allMatch(Shaft.Drive.RELEASED::equals), otherwise);
    }
  }

  private static Map<String, Shaft.Drive> drives(Copy board) {
    Map<String, Shaft.Drive> drives = new TreeMap<>();
    board.shafts().forEach((name, shaft) -> drives.put(name, shaft.drive()));
    return drives;
  }

  /** Replays one session to two copies of a board, probes one, and compares the shafts. */
  static void probe(DriverUnderTest subject) {
    Probe probe = subject.driver().get().probe().orElseThrow();
    subject.check(
        fixture -> {
          fixture.rig.holdPolls();
          busySession(fixture);
          Copy probed = fixture.recording.copy();
          Copy twin = fixture.recording.copy();
          scan(probe, probed, twin, "at rest");
          probed.replay(fixture.recording.writes());
          twin.replay(fixture.recording.writes());
          scan(probe, probed, twin, "running");
        });
  }

  private static void scan(Probe probe, Copy probed, Copy twin, String state) {
    for (int address : probe.addresses()) {
      Exchange<String> question = probe.ask(address);
      byte[] answer = probed.hear(Frame.of(question.request(), BETWEEN_PROBES));
      twin.catchUpWith(probed);
      String request = hex(question.request());
      Map<String, Shaft> shafts = probed.shafts();
      twin.shafts()
          .forEach(
              (name, expected) -> {
                Shaft shaft = shafts.getOrDefault(name, expected);
                ConformanceCheck.require(
                    shaft.drive() == expected.drive()
                        && isNear(shaft.position(), expected.position()),
                    () ->
                        "With the board %s, the probe %s left %s at %s instead of %s."
                            .formatted(state, request, name, shaft, expected));
              });
      ConformanceCheck.require(
          address != probed.address() || ParserFuzzer.accepts(question.parser(), answer),
          () ->
              "The probe %s did not find the board, which said '%s'."
                  .formatted(request, hex(answer)));
    }
  }

  /** A board that is asked at other moments rounds differently. */
  private static boolean isNear(double one, double other) {
    return Math.abs(one - other) <= 1e-3 * Math.max(Math.abs(one), Math.abs(other));
  }
}
