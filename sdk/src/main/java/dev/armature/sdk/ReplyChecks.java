package dev.armature.sdk;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Action;
import dev.armature.sdk.DriverConformance.Limitation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Checks how a driver handles a board that stops answering properly, and later answers again. */
final class ReplyChecks {
  private static final long SEED = 1;

  /** How many replies are spoiled where the driver may be unable to tell. */
  private static final int SPOILED = 12;

  private ReplyChecks() {}

  static void silence(DriverUnderTest subject) {
    subject.check(fixture -> loseAndRecover(fixture, "says nothing", fixture.board()::setSilent));
    unheardStop(subject, "stop", (fixture, channel) -> fixture.stop(channel, StopMode.RELEASE));
    unheardStop(
        subject,
        "stopAll",
        (fixture, channel) -> fixture.rig.emergencyStop().trip("the conformance kit"));
  }

  private static void unheardStop(
      DriverUnderTest subject, String name, BiConsumer<CheckFixture, Channel> stop) {
    subject.check(
        fixture -> {
          for (SampleMotion motion : firstMotion(fixture)) {
            motion.start(fixture);
            fixture.rig.holdPolls();
            fixture.board().setSilent(true);
            fixture.attempt(() -> stop.accept(fixture, motion.channel()));
            // The poll that follows a stop may be what finds the board gone.
            boolean known =
                fixture.device(motion.channel()).reading().stopUnconfirmed() || !fixture.isOnline();
            boolean needed =
                subject.frees(StopMode.RELEASE)
                    ? motion.shows(fixture)
                    : fixture.shaft(motion.channel()).isDriven();
            fixture.board().setSilent(false);
            ConformanceCheck.require(
                known || !needed,
                () -> "Controller." + name + " returned, though the board never heard it.");
          }
        });
  }

  static void garbage(DriverUnderTest subject) {
    subject.check(
        fixture -> {
          RawFrameChecks.busySession(fixture);
          Random random = new Random(SEED);
          fixture.witness.answered().forEach(answered -> ParserFuzzer.fuzz(answered, random));
        });
    Random random = new Random(SEED);
    UnaryOperator<byte[]> garble = reply -> ParserFuzzer.garbage(reply.length, random);
    subject.check(
        fixture -> {
          if (subject.limitations().contains(Limitation.NO_REPLY_CHECK)) {
            endure(fixture, garble);
          } else {
            loseAndRecover(fixture, "sends random bytes", replacing(fixture, garble));
          }
        });
  }

  static void partial(DriverUnderTest subject) {
    UnaryOperator<byte[]> cut = reply -> Arrays.copyOf(reply, reply.length / 2);
    subject.check(
        fixture -> loseAndRecover(fixture, "sends half of each reply", replacing(fixture, cut)));
  }

  static void late(DriverUnderTest subject) {
    // Later with each round, since a busy host or an exchange with extra time may still catch it.
    AtomicInteger timeouts = new AtomicInteger(1);
    subject.check(
        fixture ->
            loseAndRecover(
                fixture,
                "answers too late",
                on ->
                    fixture
                        .board()
                        .setDelay(
                            CheckFixture.REPLY_TIMEOUT.multipliedBy(
                                on ? timeouts.incrementAndGet() : 0))));
    AtomicReference<byte[]> previous = new AtomicReference<>(new byte[0]);
    subject.check(fixture -> endure(fixture, previous::getAndSet));
  }

  static void echo(DriverUnderTest subject) {
    // A driver that cannot connect at all is told so, and not that the echo is to blame.
    subject.check(withoutEcho -> {});
    try (CheckFixture fixture = new CheckFixture(subject)) {
      fixture.wire().setEcho(true);
      try {
        fixture.connect(StopMode.RELEASE);
      } catch (CheckFixture.NotReady e) {
        throw new AssertionError(
            "It connects only where the adapter does not echo. " + fixture.status(), e);
      }

      loseAndRecover(
          fixture, "is silent behind an adapter that echoes", fixture.board()::setSilent);
    }
  }

  private static Consumer<Boolean> replacing(CheckFixture fixture, UnaryOperator<byte[]> change) {
    return on -> fixture.changeReplies(on ? change : UnaryOperator.identity());
  }

  /** The driver must notice a lasting fault, and recover from it with its shaft at rest. */
  private static void loseAndRecover(
      CheckFixture fixture, String replyFault, Consumer<Boolean> toggle) {
    List<SampleMotion> motions = firstMotion(fixture);
    motions.forEach(motion -> motion.start(fixture));
    fixture.await(
        () -> {
          toggle.accept(true);
          motions.forEach(motion -> exercise(fixture, motion));
          return !fixture.isOnline();
        },
        () -> "The board " + replyFault + ", but the controller stays online.");
    toggle.accept(false);
    fixture.await(
        fixture::isOnline,
        () -> "The board is well again after it " + replyFault + ". " + fixture.status());
    for (SampleMotion motion : motions) {
      ConformanceCheck.require(
          !fixture.shaft(motion.channel()).isDriven(),
          () -> "After a reconnect, " + motion + " goes on.");
    }
    requireUsable(fixture, motions);
  }

  /** The driver may accept these bad replies, but must not crash, and must work afterwards. */
  private static void endure(CheckFixture fixture, UnaryOperator<byte[]> change) {
    List<SampleMotion> motions = firstMotion(fixture);
    motions.forEach(motion -> motion.start(fixture));
    AtomicInteger spoiled = new AtomicInteger();
    fixture.changeReplies(
        reply -> spoiled.getAndIncrement() < SPOILED ? change.apply(reply) : reply);
    fixture.await(
        () -> {
          motions.forEach(motion -> exercise(fixture, motion));
          return spoiled.get() >= SPOILED || !fixture.isOnline();
        },
        () -> "The driver asks the board nothing.");
    fixture.restoreReplies();
    requireUsable(fixture, motions);
  }

  private static void exercise(CheckFixture fixture, SampleMotion motion) {
    fixture.attempt(() -> fixture.stop(motion.channel(), StopMode.RELEASE));
    fixture.attempt(() -> motion.command().accept(fixture));
  }

  private static void requireUsable(CheckFixture fixture, List<SampleMotion> motions) {
    AtomicReference<String> problem = new AtomicReference<>("");
    Runnable use =
        () -> {
          for (SampleMotion motion : motions) {
            fixture.stop(motion.channel(), StopMode.RELEASE);
            fixture.send(motion.channel(), Action.CLEAR_FAULT);
            motion.start(fixture);
          }
          fixture.rig.poll(CheckFixture.NAME);
        };
    fixture.await(
        () -> {
          Optional<DeviceException> failure = fixture.attempt(use);
          failure.ifPresent(e -> problem.set(e.getMessage()));
          return failure.isEmpty();
        },
        () -> "The board is well again, but commands keep failing: " + problem.get());
  }

  /** A board of encoders alone has none. */
  private static List<SampleMotion> firstMotion(CheckFixture fixture) {
    return SampleMotion.eachShaft(fixture).stream().limit(1).toList();
  }
}
