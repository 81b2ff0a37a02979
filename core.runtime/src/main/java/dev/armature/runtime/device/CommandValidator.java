package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Step;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView.Range;
import dev.armature.internal.gateway.Verb;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.settings.Limits;
import java.io.IOException;
import java.util.List;

/** Checks one client's values against a device's abilities and limits, and makes instructions. */
final class CommandValidator {
  /** Beyond this a double, and so a reading or a JSON number, loses whole steps. */
  private static final long FARTHEST = 1L << 53;

  private static final Range POSITIONS = new Range(-FARTHEST, FARTHEST);

  private final RuntimeContext runtime;
  private final Client client;
  private final ChannelDevice device;
  private final Channel channel;
  private final Limits limits;
  private final LiveShaft shaft;

  CommandValidator(RuntimeContext runtime, Client client, ChannelDevice device) {
    this.runtime = runtime;
    this.client = client;
    this.device = device;
    this.channel = device.channel;
    this.limits = device.limits;
    this.shaft = device.shaft;
  }

  Instruction plan(Action action) {
    if (action.verb() != Verb.SPEED) {
      need(action.verb().label(), device.spec.takes(action.verb()));
    }
    return switch (action.verb()) {
      case POWER ->
          drive(
              channel.setPoint().orElseThrow(),
              within("power", action.number("value"), limits.power()));
      case SPEED -> action.has("rpm") ? rpm(action.number("rpm")) : run(action.number("rate"));
      case MOVE -> moveBy(action.whole("steps"), rate(action));
      case MOVE_TO -> moveTo(action.whole("position"), rate(action));
      case POSITION ->
          turn(
              action.has("degrees")
                  ? limits.positionAt(within("degrees", action.number("degrees"), limits.degrees()))
                  : within("position", action.number("value"), limits.travel()));
      case RESET -> reset(action.whole("position"));
      case HOME -> home();
      case CLEAR_FAULT -> clearFault();
      case STOP, RELEASE, KEEPALIVE ->
          throw new IllegalArgumentException(action + " is never queued");
    };
  }

  private Instruction home() {
    Instruction homing =
        motion(Motion.Course.MOVE, 0, false, () -> {}, channel.homing().orElseThrow());
    if (limits.narrowed() && channel.limitKeeper().isEmpty()) {
      homing.motions().get(0).homingCheck = new HomingCheck(runtime, device);
    }
    return homing;
  }

  private Instruction rpm(double rpm) {
    need("speed in rpm", channel.speed().isPresent());
    return drive(channel.speed().orElseThrow().rpm(), within("rpm", rpm, limits.rpm()));
  }

  private Instruction drive(Channel.SetPoint setPoint, double value) {
    Motion.Course course = value == 0 ? Motion.Course.REST : Motion.Course.OPEN;
    return motion(
        course,
        value,
        true,
        () -> refuseAtEnd(value),
        () -> setPoint.set(device.sign * value + 0.0));
  }

  private Instruction run(double rate) {
    need("speed as a rate", channel.kind() == DeviceKind.STEPPER);
    double speed = within("rate, either way,", Math.abs(rate), limits.rate());
    double end = limits.end(rate);
    if (Double.isInfinite(end)) {
      return drive(channel.setPoint().orElseThrow(), rate);
    }
    // Sent as a move, so that the board ends it at the limit. A poll would notice too late.
    return motion(
        Motion.Course.TO_LIMIT, 0, true, () -> refuseAtEnd(rate), () -> startTo((long) end, speed));
  }

  private Instruction moveBy(long distance, double rate) {
    within("distance", (double) distance, POSITIONS);
    if (!limits.isBounded()) {
      Channel.Move by = channel.moves().orElseThrow().by();
      return motion(
          Motion.Course.MOVE, 0, false, () -> {}, () -> by.start(device.sign * distance, rate));
    }
    Runnable check =
        () -> {
          refuseInDoubt();
          target(device.position() + distance);
        };
    Step step =
        () -> {
          // The shaft may be moving, so only a fresh position shows if the target is in range.
          shaft.board.poll();
          check.run();
          startTo(target(device.position() + distance), rate);
        };
    return motion(Motion.Course.MOVE, 0, false, check, step);
  }

  private Instruction moveTo(long position, double rate) {
    target(position);
    return motion(Motion.Course.MOVE, 0, true, this::refuseInDoubt, () -> startTo(position, rate));
  }

  private void startTo(long position, double rate) throws IOException {
    channel.moves().orElseThrow().to().start(device.sign * position, rate);
  }

  private Instruction turn(double position) {
    Channel.SetPoint setPoint = channel.setPoint().orElseThrow();
    return motion(
        Motion.Course.MOVE, 0, true, () -> {}, () -> setPoint.set(device.mirrored(position)));
  }

  private Instruction motion(
      Motion.Course course, double direction, boolean absolute, Runnable more, Step step) {
    for (ChannelDevice other : shaft.devices) {
      if (!other.equals(device)
          && other.limits.narrowed()
          && other.channel.limitKeeper().isEmpty()) {
        throw new DeviceException(
            Reason.REFUSED,
            "%s turns the shaft of %s, whose limits it could pass. Its driver cannot keep them: use that device, or remove them."
                .formatted(device.id, other.id));
      }
    }
    Runnable check =
        () -> {
          shaft.board.refuseMotion(client, List.of(shaft));
          more.run();
        };
    return new Instruction(
        shaft.board,
        List.of(new Motion(client, device, course, direction)),
        List.of(shaft),
        true,
        absolute,
        check,
        step);
  }

  private Instruction reset(long position) {
    within("position", (double) position, POSITIONS);
    Runnable check =
        () -> {
          shaft.refuseIfClaimed(client);
          shaft.board.refuseUnlessReachable();
          if (shaft.motion().filter(CommandValidator::dependsOnPosition).isPresent()) {
            throw new DeviceException(
                Reason.REFUSED, device.id + " is moving by its position. Stop it before a reset.");
          }
        };
    return Instruction.passive(
        shaft.board,
        check,
        () -> {
          shaft.board.poll();
          channel.odometer().orElseThrow().set(device.sign * position);
          runtime.lock.run(() -> shaft.devices.forEach(ChannelDevice::jumped));
          for (ChannelDevice each : shaft.devices) {
            if (each.channel.odometer().equals(channel.odometer())
                && each.channel.resetStep().isPresent()) {
              each.channel.resetStep().get().run();
            }
          }
          shaft.board.poll();
        });
  }

  private static boolean dependsOnPosition(Motion motion) {
    return motion.course.endsByItself
        || (motion.course == Motion.Course.OPEN
            && (motion.device.channel.kind() == DeviceKind.STEPPER
                || motion.device.limits.isBounded()));
  }

  private Instruction clearFault() {
    LiveBoard board = shaft.board;
    return Instruction.passive(
        board,
        () -> {
          shaft.refuseIfClaimed(client);
          board.refuseUnlessReachable();
        },
        () -> {
          // A blocking fault stops its shaft, so one that is driven has none to clear.
          if (!runtime.lock.get(shaft::isDriven)) {
            board.controller().clearFault(channel.name());
            runtime.lock.run(shaft::clearFaults);
            board.poll();
          }
        });
  }

  private void need(String what, boolean present) {
    if (!present) {
      throw new DeviceException(
          Reason.INVALID,
          "%s takes no %s. It has: %s."
              .formatted(device.id, what, String.join(", ", device.abilities)));
    }
  }

  private double rate(Action move) {
    double usual = channel.moves().orElseThrow().rates().usual();
    return within(
        "rate",
        move.has("rate") ? move.number("rate") : Math.min(usual, limits.rate().max()),
        limits.rate());
  }

  private long target(long position) {
    within("position", (double) position, POSITIONS);
    within("position", (double) position, limits.travel());
    return position;
  }

  private double within(String what, double value, double top) {
    return within(what, value, new Range(-top, top));
  }

  private double within(String what, double value, Range range) {
    if (!range.contains(value)) {
      throw new DeviceException(
          Reason.INVALID,
          "The %s of %s must be from %s to %s%s, not %s."
              .formatted(
                  what,
                  device.id,
                  Action.plain(range.min()),
                  Action.plain(range.max()),
                  limits.narrowed() ? " within the limits in its settings" : "",
                  Action.plain(value)));
    }
    return value;
  }

  private void refuseInDoubt() {
    if (device.isInDoubt()) {
      throw new DeviceException(
          Reason.REFUSED,
          "The position of %s is in doubt. %s"
              .formatted(
                  device.id,
                  channel.homing().isPresent()
                      ? "Home it, or reset it."
                      : "Reset it to where the shaft is."));
    }
  }

  private void refuseAtEnd(double direction) {
    if (direction != 0 && limits.isBounded()) {
      refuseInDoubt();
      if (device.isOutOfTravel(direction)) {
        throw new DeviceException(
            Reason.REFUSED,
            "%s is at the end of its travel (%s). Move it the other way."
                .formatted(device.id, Action.plain(limits.end(direction))));
      }
    }
  }
}
