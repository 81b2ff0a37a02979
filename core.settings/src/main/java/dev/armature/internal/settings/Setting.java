package dev.armature.internal.settings;

import dev.armature.api.driver.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One key of a {@link Schema}.
 *
 * @param parameter describes the value, or each element of a list
 * @param limit the highest number that its Java type holds, which applies even with no stated range
 * @param isList whether it is a list with commas between
 * @param isSecret whether it must not be shown
 * @param fallback the default, in its plain spelling
 */
record Setting(
    Parameter parameter,
    double limit,
    boolean isList,
    boolean isSecret,
    Optional<String> fallback) {

  String key() {
    return parameter.name();
  }

  boolean isRequired() {
    return parameter.isRequired() && fallback.isEmpty();
  }

  /** Checks a value and returns its plain spelling; refuses as {@link Values#convert} does. */
  String plain(String raw) {
    return isList
        ? elements(raw).stream().map(this::plainElement).collect(Collectors.joining(", "))
        : plainElement(raw);
  }

  static List<String> elements(String list) {
    return Stream.of(list.split(",")).map(String::strip).filter(each -> !each.isEmpty()).toList();
  }

  private String plainElement(String raw) {
    Object value = Values.convert(parameter, raw);
    if (value instanceof Number && Double.isFinite(limit)) {
      double lowest = -limit - 1; // As in two's complement. For a float the 1 is lost in rounding.
      double min = Math.max(lowest, parameter.min().orElse(lowest));
      double max = Math.min(limit, parameter.max().orElse(limit));
      value = Values.convert(parameter.range(min, max), value);
    }
    return Values.text(value);
  }

  /** Describes the setting for front ends, which show a list as one line of text. */
  Parameter described() {
    Parameter shown =
        isList
            ? copy(Parameter.text(key(), parameter.description()), parameter.label())
            : parameter;
    return fallback.map(text -> shown.orElse(Values.convert(shown, text))).orElse(shown);
  }

  Setting prefixed(String prefix) {
    String name = prefix + key();
    String description = parameter.description();
    Parameter renamed =
        switch (parameter.type()) {
          case BOOLEAN -> Parameter.bool(name, description);
          case INTEGER -> Parameter.integer(name, description);
          case NUMBER -> Parameter.number(name, description);
          case TEXT -> Parameter.text(name, description);
          case CHOICE -> Parameter.choice(name, description, parameter.choices());
          case BYTES -> Parameter.bytes(name, description);
        };
    if (parameter.min().isPresent()) {
      renamed = renamed.atLeast(parameter.min().getAsDouble());
    }
    if (parameter.max().isPresent()) {
      renamed = renamed.atMost(parameter.max().getAsDouble());
    }
    String label = prefix.replaceFirst("\\.$", ": ") + parameter.label();
    return new Setting(copy(renamed, label), limit, isList, isSecret, fallback);
  }

  private Parameter copy(Parameter bare, String label) {
    Parameter labelled = bare.labelled(label).in(parameter.unit());
    return parameter.isRequired() ? labelled : labelled.optional();
  }
}
