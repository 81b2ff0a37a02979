package dev.armature.sdk;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.DeviceView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Checks values at the ends of each range, and beyond them. */
final class RangeChecks {
  /** A distance that is 0 in any field of up to 40 bits. */
  private static final long HUGE = 1L << 40;

  private RangeChecks() {}

  static void ranges(DriverUnderTest subject) {
    subject.check(
        fixture -> {
          fixture.rig.holdPolls();
          for (Channel channel : SampleMotion.actuators(fixture)) {
            for (Action action : beyond(fixture, channel)) {
              requireRefused(
                  fixture,
                  SampleMotion.of(channel, action).toString(),
                  () -> fixture.send(channel, action));
            }
          }
          fixture
              .witness
              .operations()
              .forEach(operation -> arguments(fixture, operation.signature()));
        });
    for (SampleMotion extreme : subject.ask(RangeChecks::extremes)) {
      subject.check(fixture -> requireDoneOrRefused(fixture, extreme));
    }
  }

  private static List<Action> beyond(CheckFixture fixture, Channel channel) {
    List<Action> actions = new ArrayList<>();
    Map<String, DeviceView.Range> ranges = fixture.device(channel).ranges();
    for (double factor : new double[] {1.01, -1.01, Double.NaN}) {
      actions.add(
          channel.kind() == DeviceKind.SERVO ? Action.position(factor) : Action.power(factor));
      Optional.ofNullable(ranges.get("rpm"))
          .ifPresent(rpm -> actions.add(Action.rpm(factor * rpm.max())));
      Optional.ofNullable(ranges.get("rate"))
          .ifPresent(rate -> actions.add(Action.moveBy(1, OptionalDouble.of(factor * rate.max()))));
    }
    return actions;
  }

  private static void arguments(CheckFixture fixture, Signature signature) {
    SampleArguments sample = SampleArguments.of(signature);
    for (Parameter parameter : signature.arguments()) {
      if (parameter.type() == Parameter.Type.INTEGER || parameter.type() == Parameter.Type.NUMBER) {
        for (double value :
            new double[] {parameter.min().orElse(-HUGE) - 1, parameter.max().orElse(HUGE) + 1}) {
          requireRefused(
              fixture,
              "%s with %s = %s".formatted(signature.name(), parameter.name(), value),
              () ->
                  fixture.rig.operate(
                      CheckFixture.NAME, signature.name(), sample.with(parameter.name(), value)));
        }
      }
    }
  }

  private static void requireRefused(CheckFixture fixture, String what, Runnable call) {
    int before = fixture.writes();
    boolean refused = fixture.attempt(call).isPresent();
    ConformanceCheck.require(fixture.writes() == before, () -> what + " reached the wire.");
    ConformanceCheck.require(refused, () -> what + " was not refused.");
  }

  /** Returns commands at the ends of the declared ranges, for one channel of each make. */
  private static List<SampleMotion> extremes(CheckFixture fixture) {
    List<SampleMotion> motions = new ArrayList<>();
    Set<String> makes = new HashSet<>();
    for (Channel channel : SampleMotion.actuators(fixture)) {
      DeviceView device = fixture.device(channel);
      if (makes.add(device.abilities() + " " + device.ranges())) {
        extremes(channel, device.ranges())
            .forEach(action -> motions.add(SampleMotion.of(channel, action)));
      }
    }
    return motions;
  }

  private static List<Action> extremes(Channel channel, Map<String, DeviceView.Range> ranges) {
    List<Action> actions = new ArrayList<>();
    if (channel.kind() == DeviceKind.SERVO) {
      actions.addAll(List.of(Action.position(0), Action.position(1)));
    }
    for (int sign : new int[] {1, -1}) {
      Optional.ofNullable(ranges.get("power"))
          .ifPresent(power -> actions.add(Action.power(sign * power.max())));
      Optional.ofNullable(ranges.get("rpm"))
          .ifPresent(rpm -> actions.add(Action.rpm(sign * rpm.max())));
      DeviceView.Range rate = ranges.get("rate");
      if (rate != null) {
        actions.add(Action.moveBy(sign * HUGE, OptionalDouble.empty()));
        if (channel.kind() == DeviceKind.STEPPER) {
          actions.add(Action.run(sign * rate.max()));
        }
      }
    }
    return actions;
  }

  private static void requireDoneOrRefused(CheckFixture fixture, SampleMotion motion) {
    fixture.rig.holdPolls();
    int before = fixture.writes();
    Optional<DeviceException> refusal = fixture.attempt(() -> motion.command().accept(fixture));
    if (refusal.isPresent()) {
      ConformanceCheck.require(
          fixture.writes() == before,
          () -> motion + " reached the wire, and then failed: " + refusal.get().getMessage());
    } else {
      fixture.rig.resumePolls();
      fixture.await(
          () -> motion.shows(fixture), () -> motion + " was accepted, but moved nothing.");
    }
  }
}
