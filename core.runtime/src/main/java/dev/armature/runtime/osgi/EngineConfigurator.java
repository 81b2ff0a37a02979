package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.Configurator;
import dev.armature.runtime.Engine;
import dev.armature.runtime.settings.ControllerConfig;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Hands the settings files to the engine. */
record EngineConfigurator(Engine engine) implements Configurator {
  @Override
  public Set<String> restore(Set<String> files) {
    return engine.restore(files);
  }

  @Override
  public Optional<String> clash(String type, String name, SettingsReport report) {
    return engine.clash(type, name, report);
  }

  @Override
  public CompletableFuture<Void> configure(String type, String name, Source source) {
    return engine.startConfiguring(
        new ControllerConfig(
            type, name, source.settings(), source.file(), source.lines(), source.error()));
  }

  @Override
  public CompletableFuture<Void> remove(String type, String name) {
    return engine.startRemoving(type, name);
  }
}
