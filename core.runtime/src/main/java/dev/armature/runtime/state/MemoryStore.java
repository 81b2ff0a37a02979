package dev.armature.runtime.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The memories of all controllers, a file each. Each is used by one thread at a time. */
public final class MemoryStore {
  private final Path folder;
  private final Consumer<String> warn;
  private final Map<String, ControllerMemory> loaded = new ConcurrentHashMap<>();

  public MemoryStore(Path folder, Consumer<String> warn) {
    this.folder = folder;
    this.warn = warn;
  }

  /** Returns a controller's memory. The key is fit to be a file's name. */
  public ControllerMemory of(String key) {
    if (!loaded.containsKey(key)) {
      loaded.put(
          key, ControllerMemory.load(new StateFile(folder.resolve(key + ".properties")), warn));
    }
    return Objects.requireNonNull(loaded.get(key));
  }

  /** Notes on disk that a controller is about to run. */
  public void opened(String key) {
    try {
      of(key).opened();
    } catch (IOException e) {
      cannotSave(key, e);
    }
  }

  /** Saves the memory of a controller that has closed. */
  public void closed(String key) {
    try {
      if (loaded.containsKey(key)) {
        of(key).closed();
      }
    } catch (IOException e) {
      cannotSave(key, e);
    }
  }

  private void cannotSave(String key, IOException cause) {
    warn.accept(
        "Cannot save the positions of " + key + " (" + cause + "). Make " + folder + " writable.");
  }
}
