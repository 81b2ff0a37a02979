package dev.armature.runtime.settings;

import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.SettingsException;
import dev.armature.internal.gateway.SettingsProblem;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One controller's settings as they were written, and where.
 *
 * @param lines the line of each key, by the key in lower case
 * @param error why the file could not be read; empty if it could
 */
public record ControllerConfig(
    String type,
    String name,
    Map<String, String> settings,
    String file,
    Map<String, Integer> lines,
    String error) {

  /** Returns settings that come from no file. */
  public static ControllerConfig of(String type, String name, Map<String, String> settings) {
    String file = "armature." + key(type, name) + ".cfg";
    return new ControllerConfig(type, name, new LinkedHashMap<>(settings), file, Map.of(), "");
  }

  /** Returns the key of a controller's settings, which no other has. */
  public static String key(String type, String name) {
    return type + "-" + name;
  }

  public String key() {
    return key(type, name);
  }

  /** Returns the port or chip as written, or an empty string. */
  public String location() {
    return settings.entrySet().stream()
        .filter(
            each ->
                Stream.of(DriverType.Link.values())
                    .map(DriverType.Link::setting)
                    .anyMatch(each.getKey()::equalsIgnoreCase))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  /** Returns the controller's name, and those that the settings give to its devices. */
  public Stream<String> names() {
    return Stream.concat(
        Stream.of(name),
        settings.entrySet().stream()
            .filter(each -> each.getKey().toLowerCase(Locale.ROOT).endsWith(".name"))
            .map(Map.Entry::getValue));
  }

  /** Returns a problem's message behind its file and line. */
  public String locate(SettingsProblem problem) {
    Integer line = lines.get(problem.key().toLowerCase(Locale.ROOT));
    return file + (line == null ? "" : ":" + line) + ": " + problem.message();
  }

  public String locate(SettingsException problem) {
    return locate(new SettingsProblem(problem.key(), String.valueOf(problem.getMessage())));
  }
}
