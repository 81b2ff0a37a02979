package dev.armature.internal.hosting;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.SettingsReport;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

  /**
   * Gives these settings files the names, ports and addresses that they had in the last run. Call
   * it before the first {@link #configure}. Returns the files that have their controller's name.
   */
  Set<String> restore(Set<String> files);

  /**
   * Returns which device name, port or address of these settings another controller has.
   *
   * @param report from {@link Gateway#check}, with no problems
   */
  Optional<String> clash(String type, String name, SettingsReport report);

  /** Adds a controller, or changes its settings. */
  CompletableFuture<Void> configure(String type, String name, Source source);

  /** Stops a controller's motors, and removes it. */
  CompletableFuture<Void> remove(String type, String name);
}
