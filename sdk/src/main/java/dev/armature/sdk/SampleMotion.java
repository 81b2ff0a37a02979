package dev.armature.sdk;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Operation;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.simulator.Shaft;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * One way of setting a channel's shaft going, for long enough that only a stop ends it.
 *
 * @param what the call, for messages
 * @param certain whether it must show on the shaft; homing and operations may have nothing to do
 */
record SampleMotion(String what, Channel channel, boolean certain, Consumer<CheckFixture> command) {
  private static final double MOVE_SECONDS = 120;

  /** Returns every way that a driver has of moving each channel. */
  static List<SampleMotion> all(CheckFixture fixture) {
    List<SampleMotion> all = new ArrayList<>();
    for (Channel channel : actuators(fixture)) {
      Map<String, DeviceView.Range> ranges = fixture.device(channel).ranges();
      all.add(usual(fixture, channel));
      if (channel.speed().isPresent()) {
        all.add(of(channel, Action.rpm(Objects.requireNonNull(ranges.get("rpm")).max() / 4)));
      }
      if (channel.moves().isPresent()) {
        OptionalDouble rate = OptionalDouble.of(rate(fixture, channel));
        double end = ranges.getOrDefault("position", new DeviceView.Range(0, Long.MAX_VALUE)).max();
        long far = (long) Math.min(end, rate.getAsDouble() * MOVE_SECONDS);
        all.add(of(channel, Action.moveBy(far, rate)));
        all.add(of(channel, Action.moveTo(far, rate)));
      }
      if (channel.homing().isPresent()) {
        all.add(new SampleMotion("home", channel, false, each -> each.send(channel, Action.HOME)));
      }
    }
    fixture.witness.operations().forEach(operation -> of(fixture, operation).ifPresent(all::add));
    return all;
  }

  /** Returns one motion for each shaft. */
  static List<SampleMotion> eachShaft(CheckFixture fixture) {
    Map<String, SampleMotion> byShaft = new LinkedHashMap<>();
    actuators(fixture)
        .forEach(channel -> byShaft.putIfAbsent(channel.shaft(), usual(fixture, channel)));
    return List.copyOf(byShaft.values());
  }

  static List<Channel> actuators(CheckFixture fixture) {
    return fixture.witness.channels().stream()
        .filter(each -> each.kind() != DeviceKind.ENCODER)
        .toList();
  }

  static SampleMotion usual(CheckFixture fixture, Channel channel) {
    SampleMotion usual = of(channel, usualAction(fixture, channel));
    if (channel.kind() != DeviceKind.SERVO) {
      return usual;
    }
    // A servo that was off may jump to its first position. Only the second is a move to stop.
    SampleMotion first = of(channel, position(fixture, channel, 0.2));
    return new SampleMotion(usual.what, channel, true, first.command.andThen(usual.command));
  }

  static Action usualAction(CheckFixture fixture, Channel channel) {
    if (channel.kind() == DeviceKind.STEPPER) {
      return Action.run(rate(fixture, channel));
    }
    if (channel.kind() == DeviceKind.SERVO) {
      return position(fixture, channel, 0.8);
    }
    Map<String, DeviceView.Range> ranges = fixture.device(channel).ranges();
    return Action.power(Objects.requireNonNull(ranges.get("power")).max() / 2);
  }

  private static Action position(CheckFixture fixture, Channel channel, double share) {
    DeviceView.Range sweep =
        fixture.device(channel).ranges().getOrDefault("position", new DeviceView.Range(0, 1));
    return Action.position(sweep.min() + share * (sweep.max() - sweep.min()));
  }

  static double rate(CheckFixture fixture, Channel channel) {
    double top = Objects.requireNonNull(fixture.device(channel).ranges().get("rate")).max();
    return Math.min(top, channel.moves().orElseThrow().rates().usual());
  }

  static SampleMotion of(Channel channel, Action action) {
    return new SampleMotion(
        action.toString(), channel, true, fixture -> fixture.send(channel, action));
  }

  /** An operation that moves is run with sample arguments, if the driver takes those. */
  private static Optional<SampleMotion> of(CheckFixture fixture, Operation operation) {
    if (operation.effect() != Operation.Effect.MOVES
        && operation.effect() != Operation.Effect.RUNS) {
      return Optional.empty();
    }
    String name = operation.signature().name();
    SampleArguments arguments = SampleArguments.of(operation.signature());
    List<String> moved = new ArrayList<>();
    fixture.attempt(() -> moved.addAll(operation.channels(arguments)));
    Consumer<CheckFixture> command =
        each -> each.attempt(() -> each.rig.operate(CheckFixture.NAME, name, arguments.values()));
    return actuators(fixture).stream()
        .filter(channel -> moved.contains(channel.name()))
        .findFirst()
        .map(channel -> new SampleMotion(name, channel, false, command));
  }

  /** Gives the command, and waits until the shaft shows it. */
  void start(CheckFixture fixture) {
    command.accept(fixture);
    if (certain) {
      fixture.await(
          () -> shows(fixture),
          () -> this + " was accepted, but its shaft is " + fixture.shaft(channel) + ".");
    }
  }

  /** A servo may be there at once. */
  boolean shows(CheckFixture fixture) {
    Shaft shaft = fixture.shaft(channel);
    return shaft.isDriven()
        || (channel.kind() == DeviceKind.SERVO && shaft.drive() == Shaft.Drive.HOLDING);
  }

  @Override
  public String toString() {
    return what + " on " + channel.name();
  }
}
