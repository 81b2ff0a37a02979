package dev.armature.runtime.driver;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.internal.settings.Values;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Arguments that have been checked against a signature. */
public final class CheckedArguments implements Arguments {
  private final Map<String, Object> values = new LinkedHashMap<>();

  public CheckedArguments(Signature signature, Map<String, ?> given) {
    List<String> names = signature.arguments().stream().map(Parameter::name).toList();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new DeviceException(
            Reason.INVALID, String.valueOf(UnknownName.of("argument", name, names).getMessage()));
      }
    }
    for (Parameter parameter : signature.arguments()) {
      Object raw = given.get(parameter.name());
      if (raw == null && parameter.isRequired()) {
        throw new DeviceException(
            Reason.INVALID,
            "%s needs the argument %s: %s"
                .formatted(signature.name(), parameter.name(), parameter.description()));
      }
      try {
        Optional.ofNullable(raw)
            .or(parameter::defaultValue)
            .ifPresent(value -> values.put(parameter.name(), Values.convert(parameter, value)));
      } catch (IllegalArgumentException e) {
        throw new DeviceException(Reason.INVALID, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Copies a driver's results, in the signature's order and in types that front ends know. */
  public static Map<String, Object> results(Signature signature, Map<String, ?> given) {
    Map<String, Object> results = new LinkedHashMap<>();
    Stream.concat(signature.results().stream().map(Parameter::name), given.keySet().stream())
        .forEach(
            name ->
                Optional.ofNullable(given.get(name))
                    .ifPresent(value -> results.put(name, plain(value))));
    return Collections.unmodifiableMap(results);
  }

  private static Object plain(Object value) {
    return value instanceof Boolean || value instanceof Number || value instanceof byte[]
        ? value
        : value.toString();
  }

  private <T> T get(String name, Class<T> type) {
    return type.cast(
        Objects.requireNonNull(values.get(name), () -> "No argument " + name + " was given"));
  }

  @Override
  public boolean has(String name) {
    return values.containsKey(name);
  }

  @Override
  public boolean bool(String name) {
    return get(name, Boolean.class);
  }

  @Override
  public int integer(String name) {
    return Math.toIntExact(longInteger(name));
  }

  @Override
  public long longInteger(String name) {
    return get(name, Long.class);
  }

  @Override
  public double number(String name) {
    return get(name, Number.class).doubleValue();
  }

  @Override
  public String text(String name) {
    return get(name, String.class);
  }

  @Override
  public byte[] bytes(String name) {
    return get(name, byte[].class).clone();
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(each -> " " + each.getKey() + "=" + Values.quote(Values.text(each.getValue())))
        .collect(Collectors.joining());
  }
}
