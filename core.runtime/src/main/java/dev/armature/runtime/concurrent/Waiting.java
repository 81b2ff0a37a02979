package dev.armature.runtime.concurrent;

import dev.armature.api.DeviceException;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Blocking waits. Never call these on a bus thread, or under the lock. */
public final class Waiting {
  private Waiting() {}

  /** Waits, interrupted or not, and returns whether the future completed in time. */
  public static boolean atMost(int seconds, CompletableFuture<?> future) {
    return future
        .handle((result, failure) -> true)
        .completeOnTimeout(false, seconds, TimeUnit.SECONDS)
        .join();
  }

  /** Returns a command's result, or throws its failure with the caller's own stack. */
  public static <T> T result(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof DeviceException failure) {
        throw new DeviceException(failure.reason(), String.valueOf(failure.getMessage()));
      }
      throw e;
    }
  }

  /** Returns a future that completes when all of these have. */
  public static CompletableFuture<Void> all(Collection<? extends CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(new CompletableFuture<?>[0]));
  }
}
