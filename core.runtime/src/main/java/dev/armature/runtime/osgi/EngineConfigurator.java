package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.Configurator;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.Engine;
import dev.armature.runtime.settings.ControllerConfig;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes each change of settings on a thread of its own, since it may wait for a hung driver. */
final class EngineConfigurator implements Configurator {
  private static final Logger LOG = LoggerFactory.getLogger(EngineConfigurator.class);

  /**
   * How long one controller's change may hold up another's. Keeping the order for this long lets
   * the older of two files win when both ask for the same port or device name.
   */
  private static final long HEAD_START_MILLIS = 500;

  private final Engine engine;
  private final Map<String, CompletableFuture<?>> lastByName = new HashMap<>();
  private CompletableFuture<?> nextMayStart = CompletableFuture.completedFuture(true);

  EngineConfigurator(Engine engine) {
    this.engine = engine;
  }

  @Override
  public CompletableFuture<Void> configure(String type, String name, Source source) {
    ControllerConfig config =
        new ControllerConfig(
            type, name, source.settings(), source.file(), source.lines(), source.error());
    return submit(name, () -> engine.configure(config));
  }

  @Override
  public CompletableFuture<Void> remove(String type, String name) {
    return submit(name, () -> engine.remove(type, name));
  }

  private synchronized CompletableFuture<Void> submit(String name, Runnable change) {
    lastByName.values().removeIf(CompletableFuture::isDone);
    CompletableFuture<Void> made =
        CompletableFuture.allOf(nextMayStart, lastByName.getOrDefault(name, nextMayStart))
            .thenRunAsync(change, task -> Threads.daemon("armature-settings", task).start());
    CompletableFuture<Void> ended =
        made.exceptionally(
            failure -> {
              LOG.error("The settings of {} could not be applied", name, failure);
              return null;
            });
    lastByName.put(name, ended);
    nextMayStart =
        nextMayStart.thenCompose(
            any -> ended.copy().completeOnTimeout(null, HEAD_START_MILLIS, TimeUnit.MILLISECONDS));
    return made;
  }
}
