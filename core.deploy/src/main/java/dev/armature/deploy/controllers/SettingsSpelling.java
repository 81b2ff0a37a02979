package dev.armature.deploy.controllers;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.settings.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compares one type's settings by meaning, not by spelling. With no driver it compares text. */
final class SettingsSpelling {
  private final Map<String, Parameter> parameters = new LinkedHashMap<>();
  private final Map<String, Parameter> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  SettingsSpelling(List<Parameter> settings) {
    settings.forEach(each -> parameters.put(each.name(), each));
    anyCase.putAll(parameters);
  }

  static SettingsSpelling of(String type, List<DriverView> drivers) {
    return new SettingsSpelling(
        drivers.stream()
            .filter(each -> each.type().equals(type))
            .flatMap(each -> each.settings().stream())
            .toList());
  }

  /** Returns a key as the driver spells it. The console's form would drop any other spelling. */
  String key(String written) {
    Parameter parameter = anyCase.get(written);
    return parameter == null ? written : parameter.name();
  }

  /** Returns a form's settings in the driver's order, without defaults that the file omits. */
  Map<String, String> chosen(Map<String, String> form, Map<String, String> file) {
    Map<String, String> left = anyCase(form);
    Map<String, String> written = anyCase(file);
    Map<String, String> chosen = new LinkedHashMap<>();
    for (Parameter each : parameters.values()) {
      String value = left.remove(each.name());
      Object unset = each.defaultValue().orElse("");
      if (value != null
          && (!written.getOrDefault(each.name(), "").isEmpty()
              || !plain(each.name(), value).equals(Values.text(unset)))) {
        chosen.put(each.name(), value);
      }
    }
    chosen.putAll(left);
    return chosen;
  }

  /** Returns the settings to write. A value that has not changed keeps the file's spelling. */
  Map<String, String> merged(Map<String, String> wanted, Map<String, String> file) {
    Map<String, String> written = anyCase(file);
    Map<String, String> merged = new LinkedHashMap<>();
    wanted.forEach(
        (key, value) -> {
          String old = written.get(key);
          if (!value.isBlank()) {
            merged.put(
                key,
                old != null && plain(key, old).equals(plain(key, value)) ? old : value.strip());
          }
        });
    // Keep a key that has no value: a person left it to be filled in later.
    Map<String, String> given = anyCase(merged);
    file.forEach(
        (key, value) -> {
          if (value.isEmpty() && !given.containsKey(key)) {
            merged.put(key, value);
          }
        });
    return merged;
  }

  private String plain(String key, String value) {
    Parameter parameter = anyCase.get(key);
    try {
      return parameter == null
          ? value.strip()
          : Values.text(Values.convert(parameter, value.strip()));
    } catch (IllegalArgumentException wrong) {
      return value.strip(); // The runtime reports it.
    }
  }

  private static Map<String, String> anyCase(Map<String, String> settings) {
    Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    copy.putAll(settings);
    return copy;
  }
}
