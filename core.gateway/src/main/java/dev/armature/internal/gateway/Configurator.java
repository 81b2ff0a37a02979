package dev.armature.internal.gateway;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Gives the runtime the controllers' settings. No method waits, and each future completes once its
 * change is made. Changes to one name are made in the order of the calls.
 */
@ProviderType
public interface Configurator {
  /**
   * A controller's settings as its file has them.
   *
   * @param lines the line of each key, by the key in lower case
   * @param error why the file could not be read; empty if it could
   */
  record Source(
      String file, Map<String, String> settings, Map<String, Integer> lines, String error) {}

  /** Adds a controller, or changes its settings. */
  CompletableFuture<Void> configure(String type, String name, Source source);

  /** Stops a controller's motors, and removes it. */
  CompletableFuture<Void> remove(String type, String name);
}
