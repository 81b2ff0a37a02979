package dev.armature.sdk;

import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Arguments that a signature allows: each one's default, or else a value from its range. */
record SampleArguments(Map<String, Object> values) implements Arguments {
  static SampleArguments of(Signature signature) {
    Map<String, Object> values = new HashMap<>();
    for (Parameter parameter : signature.arguments()) {
      if (parameter.isRequired() || parameter.defaultValue().isPresent()) {
        values.put(parameter.name(), parameter.defaultValue().orElseGet(() -> sample(parameter)));
      }
    }
    return new SampleArguments(values);
  }

  /** A small range is likely a channel, so takes its lowest value. Others take a high one. */
  private static Object sample(Parameter parameter) {
    double min = parameter.min().orElse(0);
    double span = parameter.max().orElse(min) - min;
    return switch (parameter.type()) {
      case BOOLEAN -> true;
      case INTEGER -> (long) (span < 16 ? min : min + 0.75 * span);
      case NUMBER -> min + 0.75 * span;
      case TEXT -> "0";
      case CHOICE -> parameter.choices().get(0);
      case BYTES -> "00".repeat((int) Math.max(1, min));
    };
  }

  /** Returns these with one value replaced. */
  Map<String, Object> with(String name, Object value) {
    Map<String, Object> changed = new HashMap<>(values);
    changed.put(name, value);
    return changed;
  }

  @Override
  public boolean has(String name) {
    return values.containsKey(name);
  }

  @Override
  public boolean bool(String name) {
    return Boolean.parseBoolean(text(name));
  }

  @Override
  public int integer(String name) {
    return (int) number(name);
  }

  @Override
  public long longInteger(String name) {
    return (long) number(name);
  }

  @Override
  public double number(String name) {
    return Double.parseDouble(text(name));
  }

  @Override
  public String text(String name) {
    return String.valueOf(values.get(name));
  }

  @Override
  public byte[] bytes(String name) {
    return values.get(name) instanceof byte[] given ? given : HexFormat.of().parseHex(text(name));
  }
}
