package dev.armature.internal.json;

import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.support.Labels;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Drivers, controllers, devices and the emergency stop, as JSON. */
public final class Views {
  private Views() {}

  public static JsonObject driver(DriverView driver) {
    return new JsonObject()
        .with("type", driver.type())
        .with("title", driver.title())
        .with("version", driver.version())
        .with("link", driver.link())
        .with("settings", driver.settings().stream().map(each -> setting(each, driver)).toList())
        .with("scannable", driver.scannable())
        .with("procedures", driver.procedures().stream().map(Views::signature).toList());
  }

  /** Returns a controller, with its secret settings hidden. */
  public static JsonObject controller(ControllerView controller, List<DriverView> drivers) {
    ControllerView.Counters counters = controller.counters();
    return new JsonObject()
        .with("name", controller.name())
        .with("type", controller.type())
        .with("state", controller.state().label())
        .with("message", controller.message())
        .with("driverVersion", controller.driverVersion())
        .with("port", controller.port())
        .with("settings", Secrets.hidden(controller, drivers))
        .with("devices", controller.devices())
        .with(
            "operations",
            controller.operations().stream()
                .map(
                    each ->
                        signature(each.signature())
                            .with("effect", each.effect())
                            .with("needsAdmin", each.needsAdmin()))
                .toList())
        .with(
            "counters",
            new JsonObject()
                .with("exchanges", counters.exchanges())
                .with("timeouts", counters.timeouts())
                .with("badFrames", counters.badFrames())
                .with("roundTripMs", Math.round(counters.roundTrip().toNanos() / 1e3) / 1e3));
  }

  public static JsonObject device(DeviceView device) {
    JsonObject ranges = new JsonObject();
    JsonObject units = new JsonObject();
    new TreeMap<>(device.units())
        .forEach((quantity, unit) -> units.with(Labels.of(quantity), unit));
    device.ranges().forEach((name, range) -> ranges.with(name, range(range)));
    return new JsonObject()
        .with("id", device.id())
        .with("kind", device.kind())
        .with("controller", device.controller())
        .with("channel", device.channel())
        .with("driver", device.driver())
        .with("abilities", device.abilities())
        .with("ranges", ranges)
        .with("units", units)
        .with("ticksPerRevolution", Optional.of(device.ticksPerRevolution()).filter(n -> n > 0))
        .with("reading", reading(device.reading(), device))
        .with("homed", device.homed())
        .with("owner", device.owner())
        .with("claimedBy", device.claimedBy());
  }

  /** Returns a reading, with its device's units. */
  public static JsonObject reading(Reading reading, DeviceView device) {
    JsonObject json = new JsonObject().with("at", reading.at());
    JsonObject units = new JsonObject();
    JsonObject quality = new JsonObject();
    for (Quantity quantity : Quantity.values()) {
      String name = Labels.of(quantity);
      reading
          .get(quantity)
          .filter(known -> Double.isFinite(known.value()))
          .ifPresent(
              known -> {
                json.with(name, known.value());
                units.with(name, device.units().getOrDefault(quantity, ""));
                quality.with(name, known.quality());
              });
    }
    return json.with("moving", reading.moving())
        .with("faults", reading.faults())
        .with("flags", reading.flags())
        .with("units", units)
        .with("quality", quality)
        .with("stopUnconfirmed", reading.stopUnconfirmed())
        .with("stale", reading.stale());
  }

  public static JsonObject emergencyStop(EmergencyStopView stop) {
    return new JsonObject()
        .with("latched", stop.latched())
        .with("reason", stop.reason())
        .with("by", stop.by())
        .with("since", stop.since());
  }

  /** Returns a verb as a device takes it. Amounts to choose from are not marked as required. */
  public static JsonObject verb(Signature narrowed) {
    Verb verb = Verb.named(narrowed.name()).orElseThrow();
    List<String> amounts = verb.amounts().stream().map(Parameter::name).toList();
    boolean choice =
        narrowed.arguments().stream().filter(it -> amounts.contains(it.name())).count() > 1;
    Stream<Parameter> arguments =
        narrowed.arguments().stream()
            .map(it -> choice && amounts.contains(it.name()) ? it.optional() : it);
    return signature(narrowed)
        .with("arguments", arguments.map(Views::parameter).toList())
        .with("effect", verb.effect());
  }

  private static JsonObject signature(Signature signature) {
    return new JsonObject()
        .with("name", signature.name())
        .with("description", signature.description())
        .with("arguments", signature.arguments().stream().map(Views::parameter).toList())
        .with("results", signature.results().stream().map(Views::parameter).toList());
  }

  /** Hides a secret's default, since every controller that does not set the secret uses it. */
  private static JsonObject setting(Parameter setting, DriverView driver) {
    JsonObject json = parameter(setting);
    if (driver.secrets().contains(setting.name())) {
      json.with("secret", true).remove("default");
    }
    return json;
  }

  private static JsonObject parameter(Parameter parameter) {
    return new JsonObject()
        .with("name", parameter.name())
        .with("type", parameter.type())
        .with("label", parameter.label())
        .with("description", parameter.description())
        .with("required", parameter.isRequired())
        .with("unit", Optional.of(parameter.unit()).filter(unit -> !unit.isEmpty()))
        .with("min", bound(parameter.min()))
        .with("max", bound(parameter.max()))
        .with("choices", Optional.of(parameter.choices()).filter(all -> !all.isEmpty()))
        .with("default", parameter.defaultValue());
  }

  private static JsonObject range(DeviceView.Range range) {
    return new JsonObject()
        .with("min", bound(OptionalDouble.of(range.min())))
        .with("max", bound(OptionalDouble.of(range.max())));
  }

  private static Optional<Double> bound(OptionalDouble end) {
    return end.stream().filter(Double::isFinite).boxed().findFirst();
  }
}
