package dev.armature.runtime.driver;

import dev.armature.api.DeviceKind;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.Signature;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.settings.Schema;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.settings.ChannelSettings;
import dev.armature.runtime.settings.ControllerSchema;
import dev.armature.runtime.settings.Limits;
import dev.armature.runtime.settings.Names;
import dev.armature.runtime.state.ControllerMemory;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A channel joined with its settings.
 *
 * @param sign -1 if inverted, else 1
 */
public record DeviceSpec(String id, Channel channel, int sign, Limits limits) {

  private static final Set<Verb> COMMON =
      Set.of(Verb.STOP, Verb.RELEASE, Verb.KEEPALIVE, Verb.CLEAR_FAULT);

  /** Joins each of a controller's channels with its settings. */
  static List<DeviceSpec> of(
      String controller, DriverType type, List<Channel> channels, Settings settings) {
    Map<String, DeviceSpec> byId = new LinkedHashMap<>();
    for (Channel channel : channels) {
      if (type.slots().stream()
          .noneMatch(slot -> slot.name().equals(channel.name()) && slot.kind() == channel.kind())) {
        throw new IllegalStateException(
            "DriverType.channels does not declare " + channel.kind() + " " + channel.name());
      }
      DeviceSpec spec = of(controller, channel, settings);
      channel.limitKeeper().ifPresent(keeper -> keeper.accept(spec.forDriver()));
      DeviceSpec twin = byId.put(spec.id, spec);
      if (twin != null) {
        throw new SettingsException(
            channel.name() + ".name",
            "%s and %s are both named %s. Rename one."
                .formatted(twin.channel.name(), channel.name(), spec.id));
      }
    }
    List<String> present = channels.stream().map(Channel::name).toList();
    for (DriverType.Slot slot : type.slots()) {
      String key = slot.name() + ".name";
      if (settings.isSet(key) && !present.contains(slot.name())) {
        throw new SettingsException(
            key,
            "%s names a channel that these settings do not switch on (they give %s). Switch it on, or remove the line."
                .formatted(key, present.isEmpty() ? "none" : String.join(", ", present)));
      }
    }
    return List.copyOf(byId.values());
  }

  private static DeviceSpec of(String controller, Channel channel, Settings settings) {
    String prefix = channel.name() + ".";
    String name = settings.as(prefix, ChannelSettings.class).name();
    String id =
        name.isEmpty() ? controller + "." + channel.name() : Names.check(prefix + "name", name);
    String decides = settings.isSet(prefix + "invert") ? prefix : channel.shaft() + ".";
    boolean invert = settings.as(decides, ChannelSettings.class).invert();
    return new DeviceSpec(id, channel, invert ? -1 : 1, Limits.of(channel, settings));
  }

  /** Returns how the channel uses its odometer, if it has one. */
  public Optional<ControllerMemory.Use> odometerUse(Schema schema, Settings settings) {
    String prefix = channel.name() + ".";
    Map<String, String> meaning = new HashMap<>();
    List<String> own =
        schema.keys().stream()
            .filter(key -> key.startsWith(prefix) || !key.contains("."))
            .filter(key -> !ControllerSchema.isCommon(key) && !schema.isSecret(key))
            .toList();
    channel
        .countingSettings()
        .orElse(own)
        .forEach(key -> meaning.put(key, settings.all().getOrDefault(key, "")));
    meaning.put(prefix + "invert", Boolean.toString(sign < 0));
    return channel
        .odometer()
        .map(
            odometer ->
                new ControllerMemory.Use(
                    odometer, meaning, limits.isBounded(), channel.homing().isPresent()));
  }

  /** Returns whether holding this channel's shaft takes power. A plain motor only brakes. */
  public boolean holdsWithPower() {
    return channel.kind() == DeviceKind.SERVO || channel.moves().isPresent();
  }

  private Channel.Limits forDriver() {
    double rate = channel.moves().isPresent() ? limits.rate().max() : Double.POSITIVE_INFINITY;
    double mirror = channel.kind() == DeviceKind.SERVO ? 1 : 0;
    DeviceView.Range travel = limits.travel();
    return sign > 0
        ? new Channel.Limits(travel.min(), travel.max(), rate)
        : new Channel.Limits(mirror - travel.max(), mirror - travel.min(), rate);
  }

  /** Returns whether the channel can do what a verb asks. */
  public boolean takes(Verb verb) {
    return switch (verb) {
      case POWER -> channel.kind() == DeviceKind.MOTOR;
      case SPEED -> channel.kind() == DeviceKind.STEPPER || channel.speed().isPresent();
      case MOVE, MOVE_TO -> channel.moves().isPresent();
      case POSITION -> channel.kind() == DeviceKind.SERVO;
      case RESET -> channel.odometer().isPresent();
      case HOME -> channel.homing().isPresent();
      case STOP, RELEASE, KEEPALIVE, CLEAR_FAULT -> true;
    };
  }

  /** Returns what {@link DeviceView#abilities()} lists. */
  public List<String> abilities() {
    Stream<String> verbs =
        Stream.of(Verb.values())
            .filter(verb -> takes(verb) && !COMMON.contains(verb))
            .map(Verb::label);
    return Stream.concat(verbs, channel.sensesCurrent() ? Stream.of("current") : Stream.empty())
        .toList();
  }

  /** Returns what {@link DeviceView#verbs()} lists. */
  public List<Signature> verbs() {
    return Stream.of(Verb.values()).filter(this::takes).map(this::signature).toList();
  }

  private Signature signature(Verb verb) {
    String otherSpeed = channel.kind() == DeviceKind.STEPPER ? "rpm" : "rate";
    return Signature.named(verb.label(), verb.signature().description())
        .takes(
            verb.signature().arguments().stream()
                .filter(each -> verb != Verb.SPEED || !each.name().equals(otherSpeed))
                .map(each -> ranged(verb, each))
                .toArray(Parameter[]::new));
  }

  private Parameter ranged(Verb verb, Parameter argument) {
    if (verb == Verb.SPEED && argument.name().equals("rate")) {
      return argument.range(-limits.rate().max(), limits.rate().max());
    }
    if (verb == Verb.POSITION && argument.name().equals("value")) {
      return argument.range(limits.travel().min(), limits.travel().max());
    }
    DeviceView.Range range =
        verb == Verb.RESET ? null : ranges().get(verb == Verb.POWER ? "power" : argument.name());
    return range == null ? argument : argument.range(range.min(), range.max());
  }

  /** Returns what {@link DeviceView#units()} lists. */
  public Map<Quantity, String> units() {
    String count = channel.kind() == DeviceKind.STEPPER ? "steps" : "ticks";
    return Map.of(
        Quantity.POWER,
        "fraction",
        Quantity.RPM,
        "rpm",
        Quantity.VELOCITY,
        count + "/s",
        Quantity.POSITION,
        channel.kind() == DeviceKind.SERVO ? "fraction" : count,
        Quantity.DEGREES,
        "degrees",
        Quantity.AMPS,
        "A");
  }

  /** Returns what {@link DeviceView#ranges()} lists. */
  public Map<String, DeviceView.Range> ranges() {
    Map<String, DeviceView.Range> ranges = new LinkedHashMap<>();
    if (channel.kind() == DeviceKind.MOTOR) {
      ranges.put("power", new DeviceView.Range(-limits.power(), limits.power()));
    }
    if (channel.speed().isPresent()) {
      ranges.put("rpm", new DeviceView.Range(-limits.rpm(), limits.rpm()));
    }
    if (channel.moves().isPresent()) {
      ranges.put("rate", limits.rate());
    }
    if (limits.isBounded()) {
      ranges.put("position", limits.travel());
    }
    if (channel.kind() == DeviceKind.SERVO) {
      ranges.put("degrees", limits.degrees());
    }
    return Collections.unmodifiableMap(ranges);
  }
}
