package dev.armature.itest.safety.soak;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waiting inside the gateway, which has no Awaitility. */
final class Waits {
  private static final long LIMIT_SECONDS = 60;

  private Waits() {}

  /** Waits for what must come true in the end, however loaded the machine. */
  static void until(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LIMIT_SECONDS);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("Waited " + LIMIT_SECONDS + " s for " + what);
      }
      pause(5);
    }
  }

  /** Spaces events out. No verdict depends on its length. */
  static void pause(int millis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
  }
}
