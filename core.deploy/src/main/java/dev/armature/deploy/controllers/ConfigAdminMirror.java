package dev.armature.deploy.controllers;

import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.hosting.Configurator.Source;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Shows the controllers' settings in Configuration Admin, where the web console and other programs
 * read and change them. The runtime does not read them there.
 */
public final class ConfigAdminMirror {
  private static final String ANY_BUNDLE = "?";

  /** The property that names the file, and so marks a configuration as made here. */
  private static final String FILE = ".file";

  /** The property of a form that has been written to its file already. */
  static final String SAVED = ".saved";

  private final ConfigurationAdmin admin;

  public ConfigAdminMirror(ConfigurationAdmin admin) {
    this.admin = admin;
  }

  /** Makes a controller's configuration say what its file says. */
  void show(Controller controller, Source source, String revision) throws IOException {
    Map<String, Object> wanted = new HashMap<>(source.settings());
    wanted.put(FILE, source.file());
    wanted.put(Deployment.REVISION, revision);
    Configuration configuration =
        admin.getFactoryConfiguration(controller.factoryPid(), controller.name(), ANY_BUNDLE);
    // Not updateIfDifferent, to which keys in another letter case are the same.
    if (!properties(configuration).equals(wanted)) {
      configuration.update(FrameworkUtil.asDictionary(wanted));
    }
  }

  /** Returns a configuration's settings as text, or nothing if there is none. */
  public Optional<Map<String, String>> settings(String pid) throws IOException {
    return find(pid).stream().findAny().map(each -> settings(properties(each)));
  }

  /** Returns whether a configuration is a form that has been written to its file already. */
  public boolean isSaved(String pid) throws IOException {
    return find(pid).stream().anyMatch(each -> properties(each).containsKey(SAVED));
  }

  static Map<String, String> settings(Map<String, Object> properties) {
    return properties.entrySet().stream()
        .filter(each -> !each.getKey().startsWith(".") && !isReserved(each.getKey()))
        .collect(Collectors.toMap(Map.Entry::getKey, each -> text(each.getValue())));
  }

  private static Map<String, Object> properties(Configuration configuration) {
    Map<String, Object> all = new HashMap<>();
    Optional.ofNullable(configuration.getProperties())
        .map(FrameworkUtil::asMap)
        .ifPresent(all::putAll);
    all.keySet().removeIf(ConfigAdminMirror::isReserved);
    return all;
  }

  /** Returns whether Configuration Admin itself owns this key, as it does {@code service.pid}. */
  static boolean isReserved(String key) {
    return key.startsWith("service.");
  }

  private static String text(Object value) {
    if (value instanceof Collection<?> elements) {
      return text(elements.toArray());
    }
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> text(Array.get(value, i)))
          .collect(Collectors.joining(", "));
    }
    return Values.text(value);
  }

  /** Returns the PIDs of all configurations that were made from files. */
  List<String> shown() throws IOException {
    return list("(&(service.factoryPid=" + Deployment.PID_PREFIX + "*)(" + FILE + "=*))").stream()
        .map(Configuration::getPid)
        .toList();
  }

  void delete(String pid) throws IOException {
    for (Configuration each : find(pid)) {
      each.delete();
    }
  }

  private List<Configuration> find(String pid) throws IOException {
    return list("(service.pid=" + pid.replaceAll("[\\\\*()]", "\\\\$0") + ")");
  }

  private List<Configuration> list(String filter) throws IOException {
    try {
      Configuration[] found = admin.listConfigurations(filter);
      return found == null ? List.of() : List.of(found);
    } catch (InvalidSyntaxException e) {
      throw new IllegalArgumentException(filter, e);
    }
  }
}
