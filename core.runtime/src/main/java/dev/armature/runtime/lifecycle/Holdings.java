package dev.armature.runtime.lifecycle;

import dev.armature.runtime.settings.ControllerConfig;
import dev.armature.runtime.state.Saves;
import dev.armature.runtime.state.StateFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * What each controller had when it was last open, by its name. This outlasts an edit, a mistake in
 * the file, a missing driver and a restart. Thread-safe.
 */
public final class Holdings {
  private static final String NAME = ".name";

  private final Map<String, Holding> byName = new ConcurrentSkipListMap<>();
  private final AtomicBoolean restored = new AtomicBoolean();
  private final StateFile file;
  private final Saves.Item saved;
  private final Consumer<String> warn;

  public Holdings(Saves saves, Consumer<String> warn) {
    this.warn = warn;
    this.file = new StateFile(saves.folder().resolve("names.properties"));
    this.saved = saves.item(() -> "which file has which names and ports", this::write);
  }

  /**
   * Gives these settings files what they had in the last run, and saves all changes from now on.
   * Returns the files that have a controller's name.
   */
  public Set<String> restore(Set<String> files) {
    if (restored.compareAndSet(false, true)) {
      try {
        file.read().ifPresent(properties -> read(properties, files));
      } catch (IOException | IllegalArgumentException e) {
        warn.accept(file + " cannot be read (" + e + "), so in a clash the older file wins.");
      }
      changed();
    }
    return byName.values().stream().map(Holding::file).collect(Collectors.toSet());
  }

  private void read(Map<String, String> properties, Set<String> files) {
    properties.forEach(
        (key, name) -> {
          if (key.matches("\\d+\\" + NAME)) {
            Holding holding = Holding.fromProperties(properties, key.replace(NAME, "."));
            if (files.contains(holding.file())) {
              byName.putIfAbsent(name, holding);
            }
          }
        });
  }

  private void write() throws IOException {
    Map<String, String> properties = new HashMap<>();
    int number = 0;
    for (Map.Entry<String, Holding> each : byName.entrySet()) {
      properties.put(++number + NAME, each.getKey());
      properties.putAll(each.getValue().toProperties(number + "."));
    }
    file.write(properties);
  }

  Optional<Holding> of(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Returns those of all other controllers. */
  Iterable<Holding> besides(String name) {
    return byName.entrySet().stream()
        .filter(each -> !each.getKey().equals(name))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Notes which file makes a controller. After a change of type, it has what the old file had. */
  void named(ControllerConfig config) {
    String path = config.file();
    put(config.name(), of(config.name()).orElse(Holding.nameOnly(path)).withFile(path));
  }

  void put(String name, Holding holding) {
    if (!holding.equals(byName.put(name, holding))) {
      changed();
    }
  }

  void remove(String name) {
    if (byName.remove(name) != null) {
      changed();
    }
  }

  private void changed() {
    if (restored.get()) {
      var unused = saved.saveSoon();
    }
  }
}
