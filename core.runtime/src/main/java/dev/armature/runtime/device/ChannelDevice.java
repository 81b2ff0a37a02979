package dev.armature.runtime.device;

import dev.armature.api.DeviceKind;
import dev.armature.api.Fault;
import dev.armature.api.Measurement;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.Verb;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.driver.DeviceSpec;
import dev.armature.runtime.settings.Limits;
import dev.armature.runtime.state.SavedCount;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One channel of an open board, which turns the driver's samples into the user's readings. */
public final class ChannelDevice implements LiveDevice {
  private static final long REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(900);

  final DeviceSpec spec;
  public final String id;
  public final Channel channel;
  public final Limits limits;
  final int sign;
  public final LiveShaft shaft;
  final List<String> abilities;
  private final Map<String, DeviceView.Range> ranges;
  private final List<Signature> verbs;
  private final Map<Quantity, String> units;
  private final RuntimeContext runtime;
  private DeviceReading reading;
  private List<Fault> warnings = List.of();
  private long published = System.nanoTime();
  private @Nullable Mark lastMark;

  /** Where an encoder was and when, for the velocity of a board that gives none. */
  private record Mark(long position, long nanos) {}

  ChannelDevice(RuntimeContext runtime, DeviceSpec spec, LiveShaft shaft) {
    this.runtime = runtime;
    this.spec = spec;
    this.id = spec.id();
    this.verbs = spec.verbs();
    this.units = spec.units();
    this.channel = spec.channel();
    this.limits = spec.limits();
    this.sign = spec.sign();
    this.abilities = spec.abilities();
    this.ranges = spec.ranges();
    this.shaft = shaft;
    Map<Quantity, Measurement> remembered =
        channel.odometer().isPresent() ? Map.of(Quantity.POSITION, counted()) : Map.of();
    this.reading =
        new DeviceReading(Instant.now(), remembered, false, List.of(), Map.of(), false, true);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public List<LiveShaft> shafts() {
    return List.of(shaft);
  }

  @Override
  public Optional<StopMode> stopMode(Action action) {
    boolean zeroRate =
        channel.kind() == DeviceKind.STEPPER
            && action.verb() == Verb.SPEED
            && action.has("rate")
            && action.number("rate") == 0;
    return zeroRate ? Optional.of(StopMode.HOLD) : LiveDevice.super.stopMode(action);
  }

  @Override
  public Plan plan(Client client, Action action) {
    Instruction instruction = new CommandValidator(runtime, client, this).plan(action);
    return new Plan(
        List.of(instruction),
        instruction.motions().stream()
            .filter(motion -> motion.course == Motion.Course.MOVE && canTellArrival())
            .map(motion -> motion.ending)
            .findFirst());
  }

  boolean isActuator() {
    return channel.kind() != DeviceKind.ENCODER;
  }

  boolean isMoving() {
    return reading.moving();
  }

  /** Returns false for a servo that neither measures its position nor has an encoder. */
  private boolean canTellArrival() {
    Measurement position = reading.values().get(Quantity.POSITION);
    return channel.kind() != DeviceKind.SERVO
        || (position != null && position.quality() == Quality.MEASURED)
        || shaft.devices.stream().anyMatch(device -> !device.isActuator());
  }

  /** Returns the odometer's position in the user's direction. Needs no lock. */
  long position() {
    return sign * channel.odometer().orElseThrow().position();
  }

  boolean isOutOfTravel(double direction) {
    return direction != 0
        && limits.isBounded()
        && (isInDoubt() || limits.isAtEnd(position(), direction));
  }

  boolean isInDoubt() {
    return channel.odometer().map(Odometer::inDoubt).orElse(false);
  }

  /** Turns a servo's position from the user's direction to the board's, or back. */
  double mirrored(double position) {
    return sign < 0 ? 1 - position : position;
  }

  /** Forgets where the shaft was, since a reset is no movement. */
  void jumped() {
    lastMark = null;
  }

  @Override
  public DeviceView view() {
    LiveBoard board = shaft.board;
    return new DeviceView(
        id,
        channel.kind(),
        board.name(),
        channel.name(),
        board.driver.type().name(),
        abilities,
        verbs,
        units,
        ranges,
        channel.ticksPerRevolution(),
        reading,
        channel
            .homing()
            .flatMap(homing -> channel.odometer())
            .map(count -> count instanceof SavedCount saved && saved.isHomed()),
        shaft.motion().filter(motion -> shaft.isDriven()).map(motion -> motion.owner),
        shaft.claimHolder());
  }

  /** Takes a poll's sample. */
  void read(Sample sample, Instant at) {
    warnings = sample.faults().stream().filter(fault -> !fault.blocking()).toList();
    Map<String, Boolean> flags =
        sample.flags().isEmpty()
            ? Map.of()
            : Collections.unmodifiableMap(new LinkedHashMap<>(sample.flags()));
    show(at, values(sample), sample.isMoving(), flags);
  }

  /** Shows the last values again, after a change in the shaft's or the board's state. */
  void restate() {
    show(reading.at(), reading.values(), reading.moving(), reading.flags());
  }

  private void show(
      Instant at, Map<Quantity, Measurement> values, boolean moving, Map<String, Boolean> flags) {
    List<Fault> faults =
        shaft.faults().isEmpty()
            ? warnings
            : Stream.concat(shaft.faults().stream(), warnings.stream()).toList();
    DeviceReading old = reading;
    reading =
        new DeviceReading(
            at,
            values,
            moving,
            faults,
            flags,
            shaft.stops.isUnconfirmed(),
            !shaft.board.isOnline());
    for (Fault fault : faults) {
      if (old.faults().stream().noneMatch(known -> known.code().equals(fault.code()))) {
        runtime.events.warn(id + " has the fault " + fault.code() + ": " + fault.message());
        runtime.events.publish(new GatewayEvent.FaultRaised(id, fault));
      }
    }
    long now = System.nanoTime();
    if (reading.differsFrom(old) || now - published >= REPEAT_NANOS) {
      published = now;
      runtime.events.publish(new GatewayEvent.NewReading(id, reading));
    }
  }

  private Map<Quantity, Measurement> values(Sample sample) {
    Map<Quantity, Measurement> values = new EnumMap<>(Quantity.class);
    sample
        .values()
        .forEach(
            (quantity, raw) -> {
              if (Double.isFinite(raw.value())) {
                values.put(
                    quantity, new Measurement(forUser(quantity, raw.value()), raw.quality()));
              }
            });
    if (channel.odometer().isPresent()) {
      values.put(Quantity.POSITION, counted());
    }
    Measurement position = values.get(Quantity.POSITION);
    if (channel.kind() == DeviceKind.SERVO && position != null) {
      values.put(
          Quantity.DEGREES,
          new Measurement(limits.degreesAt(position.value()), position.quality()));
    }
    if (channel.kind() == DeviceKind.ENCODER) {
      addSpeeds(values);
    }
    return Collections.unmodifiableMap(values);
  }

  private Measurement counted() {
    Quality sure = channel.kind() == DeviceKind.STEPPER ? Quality.COMMANDED : Quality.MEASURED;
    return new Measurement((double) position(), isInDoubt() ? Quality.INEXACT : sure);
  }

  private double forUser(Quantity quantity, double raw) {
    // Adding zero turns -0.0 into 0.0.
    double signed = sign * raw + 0.0;
    return switch (quantity) {
      case POSITION -> channel.kind() == DeviceKind.SERVO ? mirrored(raw) : signed;
      case POWER, RPM, VELOCITY, DEGREES -> signed;
      case AMPS -> raw;
    };
  }

  private void addSpeeds(Map<Quantity, Measurement> values) {
    Mark before = lastMark;
    Mark now = new Mark(position(), System.nanoTime());
    lastMark = now;
    double counted =
        before == null
            ? 0
            : (now.position - before.position) * 1e9 / Math.max(1, now.nanos - before.nanos);
    Measurement velocity =
        values.computeIfAbsent(
            Quantity.VELOCITY, unused -> new Measurement(counted, Quality.MEASURED));
    if (channel.ticksPerRevolution() > 0) {
      values.putIfAbsent(
          Quantity.RPM,
          new Measurement(
              velocity.value() * 60 / channel.ticksPerRevolution(), velocity.quality()));
    }
  }
}
