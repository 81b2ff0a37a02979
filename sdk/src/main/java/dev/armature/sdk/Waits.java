package dev.armature.sdk;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for conditions. The limit is reached only by a test that fails, so it is generous. */
final class Waits {
  static final Duration LIMIT = Duration.ofSeconds(20);

  private Waits() {}

  static void until(BooleanSupplier condition, Supplier<String> otherwise) {
    until(LIMIT, condition, otherwise);
  }

  static void until(Duration limit, BooleanSupplier condition, Supplier<String> otherwise) {
    long end = System.nanoTime() + limit.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - end > 0) {
        throw new AssertionError(otherwise.get());
      }
      nap();
    }
  }

  static void nap() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
  }

  /** Returns a future's result, or throws what it failed with. */
  static <T> T result(CompletableFuture<T> future) {
    try {
      return future.get(2 * LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (TimeoutException e) {
      throw new AssertionError("The call did not return.", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted while waiting for a call.", e);
    }
  }
}
