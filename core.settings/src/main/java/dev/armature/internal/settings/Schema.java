package dev.armature.internal.settings;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.SettingsProblem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The settings that something takes, in order. Keys match in any letter case. Immutable. */
public final class Schema {
  /** Takes no settings. */
  public static final Schema EMPTY = new Schema(List.of());

  // A ClassValue, so that the cache does not keep a removed driver's classes alive.
  private static final ClassValue<Schema> DESCRIBED =
      new ClassValue<>() {
        @Override
        protected Schema computeValue(Class<?> description) {
          return new Schema(MetatypeReader.read(description));
        }
      };

  private final Map<String, Setting> settings = new LinkedHashMap<>();

  private Schema(Collection<Setting> all) {
    all.forEach(each -> settings.put(fold(each.key()), each));
  }

  /**
   * Returns the settings of an annotation marked {@code @ObjectClassDefinition}.
   *
   * @throws IllegalArgumentException if bnd has not described it, or a default is out of range
   */
  public static Schema of(Class<?> description) {
    return DESCRIBED.get(description);
  }

  /** Returns these settings with a prefix, such as {@code "motor1."}, before each key. */
  public Schema prefixed(String prefix) {
    return new Schema(settings.values().stream().map(each -> each.prefixed(prefix)).toList());
  }

  /** Returns these settings and more. Where both have a key, the other's takes this one's place. */
  public Schema with(Schema more) {
    return new Schema(
        Stream.concat(settings.values().stream(), more.settings.values().stream()).toList());
  }

  /** Describes the settings for front ends. */
  public List<Parameter> parameters() {
    return settings.values().stream().map(Setting::described).toList();
  }

  /** Returns the keys in their plain spelling. */
  public List<String> keys() {
    return settings.values().stream().map(Setting::key).toList();
  }

  /** Returns whether a setting is a password. */
  public boolean isSecret(String key) {
    Setting setting = settings.get(fold(key));
    return setting != null && setting.isSecret();
  }

  /** Checks keys and values as they were written. An empty value counts as not given. */
  public Settings check(Map<String, String> raw) {
    List<SettingsProblem> problems = new ArrayList<>();
    Map<String, String> accepted = new HashMap<>();
    Set<String> mentioned = new HashSet<>();
    raw.forEach(
        (key, value) -> {
          Setting setting = settings.get(fold(key));
          if (setting == null) {
            problems.add(unknown(key));
          } else if (!value.isBlank()) {
            try {
              if (!mentioned.add(setting.key())) {
                throw new IllegalArgumentException(setting.key() + " is given twice. Remove one.");
              }
              accepted.put(setting.key(), setting.plain(value.strip()));
            } catch (IllegalArgumentException e) {
              problems.add(new SettingsProblem(setting.key(), String.valueOf(e.getMessage())));
            }
          }
        });

    Map<String, String> given = new LinkedHashMap<>();
    Map<String, String> all = new LinkedHashMap<>();
    for (Setting setting : settings.values()) {
      String value = accepted.get(setting.key());
      if (value != null) {
        given.put(setting.key(), value);
        all.put(setting.key(), value);
      } else if (setting.isRequired() && !mentioned.contains(setting.key())) {
        problems.add(missing(setting.parameter()));
      } else {
        setting.fallback().ifPresent(fallback -> all.put(setting.key(), fallback));
      }
    }
    return new Settings(given, all, problems);
  }

  private SettingsProblem unknown(String key) {
    String remedy = Suggestions.didYouMean(key, keys());
    if (remedy.isEmpty()) {
      List<String> groups =
          keys().stream().map(each -> each.replaceFirst("\\..*", ".*")).distinct().toList();
      remedy = " Remove it, or use one of " + String.join(", ", groups) + ".";
    }
    return new SettingsProblem(key, Values.quote(key) + " is not a setting." + remedy);
  }

  private static SettingsProblem missing(Parameter parameter) {
    String key = parameter.name();
    return new SettingsProblem(
        key,
        "%s is missing. Add a line \"%s = ...\". %s"
            .formatted(key, key, parameter.description())
            .strip());
  }

  /** Returns the form in which keys are compared. */
  static String fold(String key) {
    return key.strip().toLowerCase(Locale.ROOT);
  }
}
