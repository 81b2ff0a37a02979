package dev.armature.runtime.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Runs jobs that may block. Jobs that share a key run one at a time, in the order in which they
 * came. All others run at once, each on its own thread.
 */
public final class KeyedQueue {
  private final Executor executor;
  private final Map<String, CompletableFuture<?>> last = new HashMap<>();

  public KeyedQueue(Executor executor) {
    this.executor = executor;
  }

  /** Queues a job. It runs even if an earlier one has failed. */
  public synchronized <T> CompletableFuture<T> call(Collection<String> keys, Supplier<T> job) {
    last.values().removeIf(CompletableFuture::isDone);
    List<CompletableFuture<?>> earlier = new ArrayList<>();
    keys.forEach(key -> Optional.ofNullable(last.get(key)).ifPresent(earlier::add));
    CompletableFuture<T> done =
        Waiting.all(earlier).handleAsync((none, failure) -> job.get(), executor);
    keys.forEach(key -> last.put(key, done));
    return done;
  }

  public CompletableFuture<?> run(Collection<String> keys, Runnable job) {
    return call(
        keys,
        () -> {
          job.run();
          return true;
        });
  }
}
