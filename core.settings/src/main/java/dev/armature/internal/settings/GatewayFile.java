package dev.armature.internal.settings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's own settings. The launcher checks the file whole and passes it on as framework
 * properties, from which each bundle gets its section back.
 */
public final class GatewayFile {
  /** The file's name in the home folder. */
  public static final String NAME = "armature.cfg";

  private static final String PROPERTY = "armature.";

  /** The keys that begin with a prefix, and the annotation that describes them. */
  private record Section(String prefix, Class<?> description) {}

  private static final List<Section> SECTIONS =
      List.of(
          new Section("http.", HttpSettings.class),
          new Section("estop.", ButtonSettings.class),
          new Section("mqtt.", MqttSettings.class));

  private final SettingsFile file;
  private final Settings settings;

  private GatewayFile(SettingsFile file) {
    this.file = file;
    this.settings = schema().check(file.values());
  }

  /** Reads and checks the file. One that does not exist counts as empty. */
  public static GatewayFile read(Path file) throws IOException {
    return new GatewayFile(
        Files.exists(file) ? SettingsFile.read(file) : SettingsFile.parse(NAME, new byte[0]));
  }

  /** Returns the settings of all sections. */
  public static Schema schema() {
    return SECTIONS.stream()
        .map(section -> Schema.of(section.description()).prefixed(section.prefix()))
        .reduce(Schema.EMPTY, Schema::with);
  }

  /**
   * Returns one section of what the launcher passed on, given {@code bundleContext::getProperty}.
   */
  public static <T> T section(Class<T> description, Function<String, @Nullable String> properties) {
    Schema schema = schema();
    Map<String, String> given = new LinkedHashMap<>();
    for (String key : schema.keys()) {
      String value = properties.apply(PROPERTY + key);
      if (value != null) {
        given.put(key, value);
      }
    }
    Settings settings = schema.check(given);
    if (!settings.problems().isEmpty()) {
      throw new IllegalArgumentException(settings.problems().get(0).message());
    }
    for (Section section : SECTIONS) {
      if (section.description() == description) {
        return settings.as(section.prefix(), description);
      }
    }
    throw new IllegalArgumentException(description.getName() + " is not in GatewayFile.SECTIONS.");
  }

  /** Returns what is wrong, each as {@code file:line: Cause. Remedy.} */
  public List<String> problems() {
    return file.errorsWith(
        settings.problems().isEmpty() ? MqttRules.problems(settings) : settings.problems());
  }

  public Settings settings() {
    return settings;
  }

  /** Returns the settings that were given, as framework properties. */
  public Map<String, String> properties() {
    Map<String, String> properties = new LinkedHashMap<>();
    settings.given().forEach((key, value) -> properties.put(PROPERTY + key, value));
    return properties;
  }
}
