package dev.armature.runtime;

import dev.armature.internal.support.Threads;
import dev.armature.runtime.events.Events;
import dev.armature.runtime.events.Journal;
import dev.armature.runtime.state.StateFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** What all parts of one runtime share. */
final class Site {
  final Monitor monitor = new Monitor();
  final Journal journal = new Journal();
  final List<Bus> buses = new ArrayList<>();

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
  final Executor background = task -> monitor.outside(() -> pool.execute(task));

  final Events events = new Events(background);

  /** The time in nanoseconds by which leases lapse. */
  final LongSupplier clock;

  final Latch latch;
  final Pulse pulse;
  private long tickets;

  Site(Path stateFolder, LongSupplier clock) {
    this.clock = clock;
    this.pulse = new Pulse(this);
    this.latch = new Latch(this, new StateFile(stateFolder.resolve("estop.properties")));
  }

  /** Returns a number above all that went before. */
  long nextTicket() {
    return ++tickets;
  }

  /** Lets the background tasks end, and drops any later ones. */
  void close() {
    pool.shutdown();
  }

  List<Board> boards() {
    return buses.stream().flatMap(bus -> bus.boards.stream()).toList();
  }
}
