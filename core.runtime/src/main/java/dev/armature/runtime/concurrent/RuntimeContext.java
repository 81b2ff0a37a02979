package dev.armature.runtime.concurrent;

import dev.armature.internal.support.Threads;
import dev.armature.runtime.events.Events;
import dev.armature.runtime.events.Journal;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** What all parts of one runtime share. */
public final class RuntimeContext {
  public final SafetyLock lock = new SafetyLock();
  public final Journal journal = new Journal();
  public final WatchdogSignal watchdog = new WatchdogSignal(lock);

  private final ExecutorService pool =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> Threads.daemon("armature-background", task),
          new ThreadPoolExecutor.DiscardPolicy());

  /**
   * For whatever may block: listeners, the log, the disk, and opening drivers. A task that is given
   * under the lock starts after it, since waking or making a thread would hold up the buses.
   */
  public final Executor background = task -> lock.outside(() -> pool.execute(task));

  public final Events events = new Events(background);

  /** The time in nanoseconds by which leases lapse. */
  public final LongSupplier clock;

  private long tickets;

  public RuntimeContext(LongSupplier clock) {
    this.clock = clock;
  }

  /** Returns a place in line, above all earlier ones. Call it under the lock. */
  public long nextTicket() {
    return ++tickets;
  }

  /** Lets the background tasks end, and drops any later ones. */
  public void close() {
    pool.shutdown();
  }
}
