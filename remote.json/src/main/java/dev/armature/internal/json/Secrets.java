package dev.armature.internal.json;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DriverView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Hides the passwords in controllers' settings. */
public final class Secrets {
  private static final String NOT_SHOWN = "(not shown)";

  private Secrets() {}

  /**
   * Returns a controller's settings with every value hidden, except those that its driver declares
   * and does not mark as secret. An unknown key may be a misspelt password's, and with no driver
   * any key may be one.
   */
  public static Map<String, String> hidden(ControllerView controller, List<DriverView> drivers) {
    Set<String> open = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (DriverView driver : drivers) {
      if (driver.type().equals(controller.type())) {
        driver.settings().stream().map(Parameter::name).forEach(open::add);
        driver.secrets().forEach(open::remove);
      }
    }
    Map<String, String> shown = new LinkedHashMap<>(controller.settings());
    shown.replaceAll((key, value) -> value.isEmpty() || open.contains(key) ? value : NOT_SHOWN);
    return shown;
  }

  /** Returns settings that were sent back, with the stored value for each that was hidden. */
  public static Map<String, String> restored(Map<String, String> sent, Map<String, String> stored) {
    Map<String, String> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.putAll(stored);
    Map<String, String> settings = new LinkedHashMap<>(sent);
    settings.replaceAll(
        (key, value) -> {
          String meant = value.equals(NOT_SHOWN) ? anyCase.get(key) : value;
          if (meant == null) {
            throw Json.invalid(
                "%s is \"%s\", but this controller has no such value to keep. Give the value itself."
                    .formatted(Json.quote(key), NOT_SHOWN));
          }
          return meant;
        });
    return settings;
  }
}
