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
record Motion(String what, Channel channel, boolean certain, Consumer<Trial> command) {
  private static final double MOVE_SECONDS = 120;

  /** Returns every way that a driver has of moving each channel. */
  static List<Motion> all(Trial trial) {
    List<Motion> all = new ArrayList<>();
    for (Channel channel : actuators(trial)) {
      Map<String, DeviceView.Range> ranges = trial.device(channel).ranges();
      all.add(usual(trial, channel));
      if (channel.speed().isPresent()) {
        all.add(of(channel, Action.rpm(Objects.requireNonNull(ranges.get("rpm")).max() / 4)));
      }
      if (channel.moves().isPresent()) {
        OptionalDouble rate = OptionalDouble.of(rate(trial, channel));
        double end = ranges.getOrDefault("position", new DeviceView.Range(0, Long.MAX_VALUE)).max();
        long far = (long) Math.min(end, rate.getAsDouble() * MOVE_SECONDS);
        all.add(of(channel, Action.moveBy(far, rate)));
        all.add(of(channel, Action.moveTo(far, rate)));
      }
      if (channel.homing().isPresent()) {
        all.add(new Motion("home", channel, false, each -> each.send(channel, Action.HOME)));
      }
    }
    trial.witness.operations().forEach(operation -> of(trial, operation).ifPresent(all::add));
    return all;
  }

  /** Returns one motion for each shaft. */
  static List<Motion> eachShaft(Trial trial) {
    Map<String, Motion> byShaft = new LinkedHashMap<>();
    actuators(trial)
        .forEach(channel -> byShaft.putIfAbsent(channel.shaft(), usual(trial, channel)));
    return List.copyOf(byShaft.values());
  }

  static List<Channel> actuators(Trial trial) {
    return trial.witness.channels().stream()
        .filter(each -> each.kind() != DeviceKind.ENCODER)
        .toList();
  }

  static Motion usual(Trial trial, Channel channel) {
    Motion usual = of(channel, usualAction(trial, channel));
    if (channel.kind() != DeviceKind.SERVO) {
      return usual;
    }
    // A servo that was off may jump to its first position. Only the second is a move to stop.
    Motion first = of(channel, position(trial, channel, 0.2));
    return new Motion(usual.what, channel, true, first.command.andThen(usual.command));
  }

  static Action usualAction(Trial trial, Channel channel) {
    if (channel.kind() == DeviceKind.STEPPER) {
      return Action.run(rate(trial, channel));
    }
    if (channel.kind() == DeviceKind.SERVO) {
      return position(trial, channel, 0.8);
    }
    Map<String, DeviceView.Range> ranges = trial.device(channel).ranges();
    return Action.power(Objects.requireNonNull(ranges.get("power")).max() / 2);
  }

  private static Action position(Trial trial, Channel channel, double share) {
    DeviceView.Range sweep =
        trial.device(channel).ranges().getOrDefault("position", new DeviceView.Range(0, 1));
    return Action.position(sweep.min() + share * (sweep.max() - sweep.min()));
  }

  static double rate(Trial trial, Channel channel) {
    double top = Objects.requireNonNull(trial.device(channel).ranges().get("rate")).max();
    return Math.min(top, channel.moves().orElseThrow().rates().usual());
  }

  static Motion of(Channel channel, Action action) {
    return new Motion(action.toString(), channel, true, trial -> trial.send(channel, action));
  }

  /** An operation that moves is run with sample arguments, if the driver takes those. */
  private static Optional<Motion> of(Trial trial, Operation operation) {
    if (operation.effect() != Operation.Effect.MOVES
        && operation.effect() != Operation.Effect.RUNS) {
      return Optional.empty();
    }
    String name = operation.signature().name();
    SampleArguments arguments = SampleArguments.of(operation.signature());
    List<String> moved = new ArrayList<>();
    trial.attempt(() -> moved.addAll(operation.channels(arguments)));
    Consumer<Trial> command =
        each -> each.attempt(() -> each.rig.operate(Trial.NAME, name, arguments.values()));
    return actuators(trial).stream()
        .filter(channel -> moved.contains(channel.name()))
        .findFirst()
        .map(channel -> new Motion(name, channel, false, command));
  }

  /** Gives the command, and waits until the shaft shows it. */
  void start(Trial trial) {
    command.accept(trial);
    if (certain) {
      trial.await(
          () -> shows(trial),
          () -> this + " was accepted, but its shaft is " + trial.shaft(channel) + ".");
    }
  }

  /** A servo may be there at once. */
  boolean shows(Trial trial) {
    Shaft shaft = trial.shaft(channel);
    return shaft.isDriven()
        || (channel.kind() == DeviceKind.SERVO && shaft.drive() == Shaft.Drive.HOLDING);
  }

  @Override
  public String toString() {
    return what + " on " + channel.name();
  }
}
