package dev.armature.internal.settings;

import dev.armature.internal.gateway.SettingsProblem;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Settings that a {@link Schema} has checked. Keys and values are in their plain spelling and the
 * schema's order. A value that was refused counts as not given. Immutable.
 */
public final class Settings {
  private final Map<String, String> given;
  private final Map<String, String> all;
  private final Map<String, String> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<SettingsProblem> problems;

  Settings(Map<String, String> given, Map<String, String> all, List<SettingsProblem> problems) {
    this.given = Collections.unmodifiableMap(given);
    this.all = Collections.unmodifiableMap(all);
    this.problems = List.copyOf(problems);
    anyCase.putAll(all);
  }

  /** Returns everything that is wrong; empty if the settings can be used. */
  public List<SettingsProblem> problems() {
    return problems;
  }

  public Map<String, String> given() {
    return given;
  }

  /** Returns the settings that were left to their defaults. */
  public Map<String, String> defaults() {
    Map<String, String> defaults = new LinkedHashMap<>(all);
    defaults.keySet().removeAll(given.keySet());
    return defaults;
  }

  /** Returns every setting that has a value, given or default. */
  public Map<String, String> all() {
    return all;
  }

  /** Returns whether a setting has a value, given or default. */
  public boolean isSet(String key) {
    return anyCase.containsKey(key);
  }

  /**
   * Shows the settings through their annotation. One that is not set is zero, "" or no constant.
   */
  public <T> T as(Class<T> description) {
    return as("", description);
  }

  /** Shows the settings whose keys have a prefix, such as {@code "motor1."}. */
  public <T> T as(String prefix, Class<T> description) {
    return SettingsProxy.of(description, key -> anyCase.getOrDefault(prefix + key, ""));
  }
}
