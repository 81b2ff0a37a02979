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

  static void repeats(DriverUnderTest subject) {
    List<Channel> channels = subject.ask(fixture -> fixture.witness.channels());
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
          .ifPresent(motor -> subject.check(fixture -> count(fixture, motor, encoder)));
    }
  }

  /** Loses one reply, counted from 1, and returns the count of replies. */
  private static AtomicInteger lose(CheckFixture fixture, int number) {
    AtomicInteger replies = new AtomicInteger();
    fixture.changeReplies(reply -> replies.incrementAndGet() == number ? new byte[0] : reply);
    return replies;
  }

  private record Move(long distance, double travel, int replies) {}

  private static void relativeMove(DriverUnderTest subject, Channel channel) {
    Move sound = subject.ask(fixture -> move(fixture, channel, 0));
    double most = Math.max((double) sound.distance(), sound.travel()) + sound.distance() / 2.0;
    for (int lost = 1; lost <= sound.replies(); lost++) {
      int number = lost;
      Move move = subject.ask(fixture -> move(fixture, channel, number));
      ConformanceCheck.require(
          move.travel() <= most,
          () ->
              "%s was to move by %d. With reply %d lost, it moved by %.0f."
                  .formatted(channel.name(), move.distance(), number, move.travel()));
    }
  }

  private static Move move(CheckFixture fixture, Channel channel, int lost) {
    double rate = SampleMotion.rate(fixture, channel);
    long distance = Math.max(FEWEST_TICKS, Math.round(rate * MOVE_SECONDS));
    fixture.rig.holdPolls();
    double start = fixture.shaft(channel).position();
    AtomicInteger replies = lose(fixture, lost);
    fixture.attempt(() -> fixture.send(channel, Action.moveBy(distance, OptionalDouble.of(rate))));
    int count = replies.get();
    fixture.restoreReplies();
    fixture.rig.resumePolls();
    fixture.await(
        () -> fixture.device(channel).owner().isEmpty() && !fixture.shaft(channel).isDriven(),
        () -> "A move of " + channel.name() + " by " + distance + " does not end.");
    return new Move(distance, Math.abs(fixture.shaft(channel).position() - start), count);
  }

  /** After a lost reply the count must still match the shaft, or say that it is inexact. */
  private static void count(CheckFixture fixture, Channel motor, Channel encoder) {
    fixture.rig.holdPolls();
    double origin = fixture.shaft(encoder).position();
    double zero = position(fixture, encoder).value();
    Supplier<Double> travel = () -> Math.abs(fixture.shaft(encoder).position() - origin);
    SampleMotion motion = SampleMotion.usual(fixture, motor);
    motion.start(fixture);
    AtomicInteger replies = lose(fixture, 0);
    fixture.rig.poll(CheckFixture.NAME);
    for (int lost = 1, all = replies.get(); lost <= all; lost++) {
      double far = travel.get() + FEWEST_TICKS;
      fixture.await(
          () -> travel.get() >= far, () -> motion + " does not turn " + encoder.name() + ".");
      lose(fixture, lost);
      fixture.rig.poll(CheckFixture.NAME);
      fixture.restoreReplies();
      double least = travel.get() - ROUNDING;
      fixture.rig.poll(CheckFixture.NAME);
      Measurement position = position(fixture, encoder);
      if (position.quality() == Quality.INEXACT || !motion.shows(fixture)) {
        return;
      }
      double counted = Math.abs(position.value() - zero);
      int number = lost;
      ConformanceCheck.require(
          counted >= least && counted <= travel.get() + ROUNDING,
          () ->
              "With reply %d of a poll lost, %s counted %.0f of %.0f ticks, and calls that exact."
                  .formatted(number, encoder.name(), counted, least + ROUNDING));
    }
  }

  private static Measurement position(CheckFixture fixture, Channel encoder) {
    return fixture.device(encoder).reading().get(Quantity.POSITION).orElseThrow();
  }
}
