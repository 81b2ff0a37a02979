package dev.armature.runtime.bus;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Guardian;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.EmergencyLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Trips the emergency stop after a pause of the process so long that the guardian may have acted.
 */
public final class FreezeCheck {
  private final RuntimeContext runtime;
  private final EmergencyLatch latch;
  private final BooleanSupplier matters;
  private volatile boolean guarded;
  private volatile long lastTick = System.nanoTime();

  FreezeCheck(RuntimeContext runtime, EmergencyLatch latch, BooleanSupplier matters) {
    this.runtime = runtime;
    this.latch = latch;
    this.matters = matters;
  }

  /** Notes whether there is a guardian. */
  public void setGuarded(boolean now) {
    lastTick = System.nanoTime();
    guarded = now;
  }

  /** Notes that the process runs. */
  public void tick(long now) {
    tripIfFrozen();
    lastTick = now;
  }

  /** Call it before any motion is let through. Needs no lock. */
  public void tripIfFrozen() {
    long pause = System.nanoTime() - lastTick;
    if (guarded && pause >= Guardian.FREEZE.toNanos()) {
      runtime.lock.run(() -> trip(pause));
    }
  }

  private void trip(long pause) {
    if (matters.getAsBoolean() && !latch.state().latched()) {
      var unused =
          latch.trip(
              Client.GATEWAY,
              "the gateway was frozen for " + TimeUnit.NANOSECONDS.toMillis(pause) + " ms");
    }
  }
}
