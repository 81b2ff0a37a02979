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

/** What a driver makes of a board that stops answering properly, and later answers again. */
final class ReplyChecks {
  private static final long SEED = 1;

  /** How many replies are spoiled where the driver may be unable to tell. */
  private static final int SPOILED = 12;

  private ReplyChecks() {}

  static void silence(Subject subject) {
    subject.trial(trial -> loseAndRecover(trial, "says nothing", trial.board()::setSilent));
    unheardStop(subject, "stop", (trial, channel) -> trial.stop(channel, StopMode.RELEASE));
    unheardStop(
        subject,
        "stopAll",
        (trial, channel) -> trial.rig.emergencyStop().trip("the conformance kit"));
  }

  private static void unheardStop(Subject subject, String name, BiConsumer<Trial, Channel> stop) {
    subject.trial(
        trial -> {
          for (Motion motion : firstMotion(trial)) {
            motion.start(trial);
            trial.rig.holdPolls();
            trial.board().setSilent(true);
            trial.attempt(() -> stop.accept(trial, motion.channel()));
            // After a stop that returned, a poll that the runtime waits for may yet find the board
            // gone.
            boolean known =
                trial.device(motion.channel()).reading().stopUnconfirmed() || !trial.isOnline();
            boolean needed =
                subject.frees(StopMode.RELEASE)
                    ? motion.shows(trial)
                    : trial.shaft(motion.channel()).isDriven();
            trial.board().setSilent(false);
            Check.require(
                known || !needed,
                () -> "Controller." + name + " returned, though the board never heard it.");
          }
        });
  }

  static void garbage(Subject subject) {
    subject.trial(
        trial -> {
          BlindChecks.busySession(trial);
          Random random = new Random(SEED);
          trial.witness.answered().forEach(answered -> Parsers.shake(answered, random));
        });
    Random random = new Random(SEED);
    UnaryOperator<byte[]> garble = reply -> Parsers.garbage(reply.length, random);
    subject.trial(
        trial -> {
          if (subject.limitations().contains(Limitation.NO_REPLY_CHECK)) {
            endure(trial, garble);
          } else {
            loseAndRecover(trial, "sends random bytes", replacing(trial, garble));
          }
        });
  }

  static void partial(Subject subject) {
    UnaryOperator<byte[]> cut = reply -> Arrays.copyOf(reply, reply.length / 2);
    subject.trial(
        trial -> loseAndRecover(trial, "sends half of each reply", replacing(trial, cut)));
  }

  static void late(Subject subject) {
    // Later with each round, since a busy host or an exchange with extra time may still catch it.
    AtomicInteger timeouts = new AtomicInteger(1);
    subject.trial(
        trial ->
            loseAndRecover(
                trial,
                "answers too late",
                on ->
                    trial
                        .board()
                        .setDelay(
                            Trial.REPLY_TIMEOUT.multipliedBy(
                                on ? timeouts.incrementAndGet() : 0))));
    AtomicReference<byte[]> previous = new AtomicReference<>(new byte[0]);
    subject.trial(trial -> endure(trial, previous::getAndSet));
  }

  static void echo(Subject subject) {
    // A driver that cannot connect at all is told so, and not that the echo is to blame.
    subject.trial(withoutEcho -> {});
    try (Trial trial = new Trial(subject)) {
      trial.wire().setEcho(true);
      try {
        trial.connect(StopMode.RELEASE);
      } catch (Trial.NotReady e) {
        throw new AssertionError(
            "It connects only where the adapter does not echo. " + trial.status(), e);
      }

      loseAndRecover(trial, "is silent behind an adapter that echoes", trial.board()::setSilent);
    }
  }

  private static Consumer<Boolean> replacing(Trial trial, UnaryOperator<byte[]> change) {
    return on -> trial.changeReplies(on ? change : UnaryOperator.identity());
  }

  /** The driver must notice a mishap that lasts, and come back from it with its shaft at rest. */
  private static void loseAndRecover(Trial trial, String mishap, Consumer<Boolean> toggle) {
    List<Motion> motions = firstMotion(trial);
    motions.forEach(motion -> motion.start(trial));
    trial.await(
        () -> {
          toggle.accept(true);
          motions.forEach(motion -> exercise(trial, motion));
          return !trial.isOnline();
        },
        () -> "The board " + mishap + ", but the controller stays online.");
    toggle.accept(false);
    trial.await(
        trial::isOnline,
        () -> "The board is well again after it " + mishap + ". " + trial.status());
    for (Motion motion : motions) {
      Check.require(
          !trial.shaft(motion.channel()).isDriven(),
          () -> "After a reconnect, " + motion + " goes on.");
    }
    requireUsable(trial, motions);
  }

  /** The driver may be fooled by these replies, but must neither crash nor stay confused. */
  private static void endure(Trial trial, UnaryOperator<byte[]> change) {
    List<Motion> motions = firstMotion(trial);
    motions.forEach(motion -> motion.start(trial));
    AtomicInteger spoiled = new AtomicInteger();
    trial.changeReplies(reply -> spoiled.getAndIncrement() < SPOILED ? change.apply(reply) : reply);
    trial.await(
        () -> {
          motions.forEach(motion -> exercise(trial, motion));
          return spoiled.get() >= SPOILED || !trial.isOnline();
        },
        () -> "The driver asks the board nothing.");
    trial.mendReplies();
    requireUsable(trial, motions);
  }

  private static void exercise(Trial trial, Motion motion) {
    trial.attempt(() -> trial.stop(motion.channel(), StopMode.RELEASE));
    trial.attempt(() -> motion.command().accept(trial));
  }

  private static void requireUsable(Trial trial, List<Motion> motions) {
    AtomicReference<String> problem = new AtomicReference<>("");
    Runnable use =
        () -> {
          for (Motion motion : motions) {
            trial.stop(motion.channel(), StopMode.RELEASE);
            trial.send(motion.channel(), Action.CLEAR_FAULT);
            motion.start(trial);
          }
          trial.rig.poll(Trial.NAME);
        };
    trial.await(
        () -> {
          Optional<DeviceException> failure = trial.attempt(use);
          failure.ifPresent(e -> problem.set(e.getMessage()));
          return failure.isEmpty();
        },
        () -> "The board is well again, but commands keep failing: " + problem.get());
  }

  /** A board of encoders alone has none. */
  private static List<Motion> firstMotion(Trial trial) {
    return Motion.eachShaft(trial).stream().limit(1).toList();
  }
}
