package dev.armature.deploy.jars;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The monitor that guards all that is known of the jars. A jar's code runs on a thread of its own,
 * and whoever waits for it gives up the monitor meanwhile, so that other jars can come and go.
 */
final class JarLock {
  private boolean closed;

  /** Waits with the monitor released, and returns whether the condition came true in time. */
  synchronized boolean await(BooleanSupplier condition, Duration limit) {
    long end = System.nanoTime() + limit.toNanos();
    try {
      while (!closed) {
        long left = end - System.nanoTime();
        boolean met = condition.getAsBoolean();
        if (met || left <= 0) {
          return met;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new CancellationException("The gateway is stopping.");
  }

  /** Makes those who wait look again once this is done. */
  void wakeAfter(CompletableFuture<?> work) {
    var unused = work.whenComplete((result, failure) -> wake());
  }

  synchronized void wake() {
    notifyAll();
  }

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
