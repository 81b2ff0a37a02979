package dev.armature.runtime.watchdog;

import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.WatchdogSignal;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.ledger.StopLedger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that enforces time-outs and claims, watches for hung drivers, and tells the guardian
 * that all is well. It calls no driver, wire, disk or listener, so nothing can hold it up.
 */
public final class Watchdog {
  private static final long TICK = WatchdogSignal.TICK;

  private final RuntimeContext runtime;
  private final BusPool buses;
  private final StopLedger ledger;
  private final Housekeeping housekeeping;
  private final Thread thread = Threads.daemon("armature-watchdog", this::loop);
  private volatile @Nullable Guardian guardian;
  private volatile boolean running = true;
  private long lastTick = System.nanoTime();
  private List<Guardian.Plan> plans = List.of();

  public Watchdog(
      RuntimeContext runtime, BusPool buses, StopLedger ledger, Housekeeping housekeeping) {
    this.ledger = ledger;
    this.housekeeping = housekeeping;
    this.runtime = runtime;
    this.buses = buses;
  }

  public void start() {
    thread.start();
  }

  /** Returns once the guardian has been told that there is nothing left to guard. */
  public void stop() {
    running = false;
    runtime.lock.run(runtime.watchdog::wake);
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Needs the lock. */
  public void setGuardian(@Nullable Guardian next) {
    buses.freezeCheck.setGuarded(next != null);
    guardian = next;
    plans = List.of();
    runtime.watchdog.plansChanged(true);
  }

  private void loop() {
    while (running) {
      try {
        step();
      } catch (RuntimeException e) {
        runtime.events.error("The time-out thread met an error, and goes on", e);
        LockSupport.parkNanos(TICK);
      }
    }
    Optional.ofNullable(guardian).ifPresent(watcher -> watcher.update(List.of()));
  }

  private void step() {
    long now = System.nanoTime();
    long nextLapse = now + runtime.lock.get(this::enforceLeases);
    Guardian watcher = guardian;
    if (now - lastTick >= TICK) {
      buses.freezeCheck.tick(now);
      lastTick = now;
      runtime.lock.run(
          () -> {
            buses.all().forEach(Bus::watch);
            housekeeping.tick();
          });
      if (watcher != null) {
        watcher.beat();
      }
    }
    if (watcher != null) {
      runtime.lock.get(this::newPlans).ifPresent(watcher::update);
    }
    runtime.lock.run(
        () -> {
          long later = System.nanoTime();
          runtime.watchdog.sleep(Math.min(nextLapse - later, lastTick + TICK - later));
        });
  }

  /** Returns the nanoseconds until the next lease lapses, or a tick if that is sooner. */
  private long enforceLeases() {
    long now = runtime.clock.getAsLong();
    long next = TICK;
    for (Bus bus : buses.all()) {
      for (LiveBoard board : bus.boards) {
        next = Math.min(next, board.outputs.enforceLeases(now));
        for (LiveShaft shaft : board.shafts) {
          next = Math.min(next, shaft.enforceLeases(now));
        }
      }
    }
    return next;
  }

  private Optional<List<Guardian.Plan>> newPlans() {
    List<Guardian.Plan> old = plans;
    plans = runtime.watchdog.takePlansChanged() ? ledger.withOwedStops(buses.stopPlans()) : old;
    return plans.equals(old) ? Optional.empty() : Optional.of(plans);
  }
}
