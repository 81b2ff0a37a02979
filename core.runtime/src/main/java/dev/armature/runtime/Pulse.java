package dev.armature.runtime;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that enforces time-outs and claims, watches for hung drivers, and tells the guardian
 * that all is well. It calls no driver, wire, disk or listener, so nothing can hold it up.
 */
final class Pulse {
  static final long BEAT = TimeUnit.MILLISECONDS.toNanos(100);

  private final Site site;
  private final Condition wake;
  private final Thread thread = Threads.daemon("armature-pulse", this::loop);
  private volatile @Nullable Guardian guardian;
  private volatile long lastBeat = System.nanoTime();
  private volatile boolean running = true;
  private boolean woken;
  private boolean plansChanged;
  private List<Guardian.Plan> plans = List.of();

  Pulse(Site site) {
    this.site = site;
    this.wake = site.monitor.newCondition();
  }

  void start() {
    thread.start();
  }

  /** Returns once the guardian has been told that there is nothing left to guard. */
  void stop() {
    running = false;
    site.monitor.run(this::wake);
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void setGuardian(@Nullable Guardian next) {
    lastBeat = System.nanoTime();
    guardian = next;
    plans = List.of();
    plansChanged(true);
  }

  /** Notes that the guardian's plans are out of date: at once, or only in their order. */
  void plansChanged(boolean urgent) {
    plansChanged = true;
    if (urgent) {
      wake();
    }
  }

  /** Notes a new lease, which may lapse before the next beat. */
  void leased(Duration duration) {
    if (duration.toNanos() < BEAT) {
      wake();
    }
  }

  /** Latches if this process has been frozen for long enough that the guardian may have acted. */
  void latchIfFrozen() {
    long pause = System.nanoTime() - lastBeat;
    if (guardian != null && pause >= Guardian.FREEZE.toNanos()) {
      site.monitor.run(() -> latchAfter(pause));
    }
  }

  private void latchAfter(long pause) {
    boolean matters = !plans.isEmpty() || site.boards().stream().anyMatch(Board::isRunning);
    if (matters && !site.latch.state().latched()) {
      String reason = "the gateway was frozen for " + TimeUnit.NANOSECONDS.toMillis(pause) + " ms";
      var unused = site.latch.trip(Client.GATEWAY, reason);
    }
  }

  private void wake() {
    woken = true;
    wake.signal();
  }

  private void loop() {
    while (running) {
      try {
        step();
      } catch (RuntimeException e) {
        site.events.error("The time-out thread met an error, and goes on", e);
        LockSupport.parkNanos(BEAT);
      }
    }
    Optional.ofNullable(guardian).ifPresent(watcher -> watcher.update(List.of()));
  }

  private void step() {
    long now = System.nanoTime();
    long nextLapse = now + site.monitor.get(this::enforceLeases);
    Guardian watcher = guardian;
    if (now - lastBeat >= BEAT) {
      latchIfFrozen();
      lastBeat = now;
      site.monitor.run(() -> site.buses.forEach(Bus::watch));
      if (watcher != null) {
        watcher.beat();
      }
    }
    if (watcher != null) {
      site.monitor.get(this::newPlans).ifPresent(watcher::update);
    }
    site.monitor.run(
        () -> {
          if (!woken) {
            long later = System.nanoTime();
            site.monitor.await(wake, Math.min(nextLapse - later, lastBeat + BEAT - later));
          }
          woken = false;
        });
  }

  /** Returns the nanoseconds until the next lease lapses, or a beat if that is sooner. */
  private long enforceLeases() {
    long now = site.clock.getAsLong();
    long next = BEAT;
    for (Bus bus : site.buses) {
      for (Board board : bus.boards) {
        for (Shaft shaft : board.shafts) {
          next = Math.min(next, shaft.enforceLeases(now));
        }
      }
    }
    return next;
  }

  private Optional<List<Guardian.Plan>> newPlans() {
    if (!plansChanged) {
      return Optional.empty();
    }
    plansChanged = false;
    List<Guardian.Plan> current =
        site.buses.stream().flatMap(bus -> bus.stopPlan().stream()).toList();
    boolean same = current.equals(plans);
    plans = current;
    return same ? Optional.empty() : Optional.of(current);
  }
}
