package dev.armature.sdk;

import dev.armature.api.DeviceKind;
import dev.armature.api.Measurement;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Channel;
import dev.armature.internal.gateway.Action;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Loses each reply of a command or a poll in turn, and looks at how far the shaft went. */
final class RepeatChecks {
  /** A move this short is over before a lost reply is given up, so that a repeat doubles it. */
  private static final double MOVE_SECONDS = 0.03;

  private static final int FEWEST_TICKS = 4;

  /** What rounding may cost between a shaft's position and its count. */
  private static final double ROUNDING = 2;

  private RepeatChecks() {}

  static void repeats(Subject subject) {
    List<Channel> channels = subject.ask(trial -> trial.witness.channels());
    Set<DeviceKind> moved = EnumSet.noneOf(DeviceKind.class);
    for (Channel channel : channels) {
      if (channel.moves().isPresent() && moved.add(channel.kind())) {
        relativeMove(subject, channel);
      }
    }
    for (Channel encoder :
        channels.stream().filter(each -> each.kind() == DeviceKind.ENCODER).limit(1).toList()) {
      channels.stream()
          .filter(
              motor -> motor.kind() == DeviceKind.MOTOR && motor.shaft().equals(encoder.shaft()))
          .findFirst()
          .ifPresent(motor -> subject.trial(trial -> count(trial, motor, encoder)));
    }
  }

  /** Loses one reply, counted from 1, and returns the count of replies. */
  private static AtomicInteger lose(Trial trial, int number) {
    AtomicInteger replies = new AtomicInteger();
    trial.changeReplies(reply -> replies.incrementAndGet() == number ? new byte[0] : reply);
    return replies;
  }

  private record Move(long distance, double travel, int replies) {}

  private static void relativeMove(Subject subject, Channel channel) {
    Move sound = subject.ask(trial -> move(trial, channel, 0));
    double most = Math.max((double) sound.distance(), sound.travel()) + sound.distance() / 2.0;
    for (int lost = 1; lost <= sound.replies(); lost++) {
      int number = lost;
      Move move = subject.ask(trial -> move(trial, channel, number));
      Check.require(
          move.travel() <= most,
          () ->
              "%s was to move by %d. With reply %d lost, it moved by %.0f."
                  .formatted(channel.name(), move.distance(), number, move.travel()));
    }
  }

  private static Move move(Trial trial, Channel channel, int lost) {
    double rate = Motion.rate(trial, channel);
    long distance = Math.max(FEWEST_TICKS, Math.round(rate * MOVE_SECONDS));
    trial.rig.holdPolls();
    double start = trial.shaft(channel).position();
    AtomicInteger replies = lose(trial, lost);
    trial.attempt(() -> trial.send(channel, Action.moveBy(distance, OptionalDouble.of(rate))));
    int count = replies.get();
    trial.mendReplies();
    trial.rig.resumePolls();
    trial.await(
        () -> trial.device(channel).owner().isEmpty() && !trial.shaft(channel).isDriven(),
        () -> "A move of " + channel.name() + " by " + distance + " does not end.");
    return new Move(distance, Math.abs(trial.shaft(channel).position() - start), count);
  }

  /** After a lost reply the count must still match the shaft, or say that it is inexact. */
  private static void count(Trial trial, Channel motor, Channel encoder) {
    trial.rig.holdPolls();
    double origin = trial.shaft(encoder).position();
    double zero = position(trial, encoder).value();
    Supplier<Double> travel = () -> Math.abs(trial.shaft(encoder).position() - origin);
    Motion motion = Motion.usual(trial, motor);
    motion.start(trial);
    AtomicInteger replies = lose(trial, 0);
    trial.rig.poll(Trial.NAME);
    for (int lost = 1, all = replies.get(); lost <= all; lost++) {
      double far = travel.get() + FEWEST_TICKS;
      trial.await(
          () -> travel.get() >= far, () -> motion + " does not turn " + encoder.name() + ".");
      lose(trial, lost);
      trial.rig.poll(Trial.NAME);
      trial.mendReplies();
      double least = travel.get() - ROUNDING;
      trial.rig.poll(Trial.NAME);
      Measurement position = position(trial, encoder);
      if (position.quality() == Quality.INEXACT || !motion.shows(trial)) {
        return;
      }
      double counted = Math.abs(position.value() - zero);
      int number = lost;
      Check.require(
          counted >= least && counted <= travel.get() + ROUNDING,
          () ->
              "With reply %d of a poll lost, %s counted %.0f of %.0f ticks, and calls that exact."
                  .formatted(number, encoder.name(), counted, least + ROUNDING));
    }
  }

  private static Measurement position(Trial trial, Channel encoder) {
    return trial.device(encoder).reading().get(Quantity.POSITION).orElseThrow();
  }
}
