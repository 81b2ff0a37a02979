package dev.armature.deploy.folder;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.armature.api.DeviceException;
import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches one kind of file. Its {@link FileChangeHandler} is used only on this thread. */
public final class WatcherThread implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WatcherThread.class);

  /** The system reports no change on a network share or behind a link, so we also poll. */
  private static final long LOOK_EVERY_NANOS = 2_000_000_000L;

  /** Copying a file makes an event for each block. Events this close together count as one. */
  private static final long GATHER_MILLIS = 10;

  /** Work for this thread. */
  @FunctionalInterface
  public interface Task {
    void run() throws IOException;
  }

  private final Path folder;
  private final FileChangeHandler handler;
  private final ChangeDetector changes;
  private final ScheduledThreadPoolExecutor executor;
  private final AtomicBoolean checkRequested = new AtomicBoolean();
  private volatile @Nullable Thread thread;
  private @Nullable Future<?> nextLook;
  private boolean unreadable;

  public WatcherThread(String name, Path folder, FileChangeHandler handler) {
    this.folder = folder;
    this.handler = handler;
    this.changes = new ChangeDetector(folder, handler);
    this.executor =
        new ScheduledThreadPoolExecutor(
            1,
            work -> {
              Thread made = Threads.daemon(name, work);
              thread = made;
              return made;
            });
    executor.setRemoveOnCancelPolicy(true);
  }

  /** Acts on all the files that are there, and then watches them. Call it on this thread. */
  public void begin() throws IOException {
    lookIn(LOOK_EVERY_NANOS);
    handler.changed(changes.all());
  }

  /** Says that something in the folder may have changed. */
  public void checkSoon() {
    if (checkRequested.compareAndSet(false, true)) {
      schedule(this::look, MILLISECONDS.toNanos(GATHER_MILLIS));
    }
  }

  /** Notes a file that a task on this thread wrote, so that a quick removal is noticed too. */
  public void wrote(Path file) {
    changes.known(file);
  }

  public boolean isCurrentThread() {
    return Thread.currentThread().equals(thread);
  }

  /** Runs a task after those before it, and logs its failure. */
  public void later(Task task) {
    schedule(task, 0);
  }

  /** Runs a task after those before it, waits for it, and throws what it throws. */
  public <T> T call(Callable<T> task) throws IOException {
    try {
      return executor.submit(task).get();
    } catch (RejectedExecutionException | CancellationException e) {
      throw new DeviceException(DeviceException.Reason.OFFLINE, "The gateway is stopping.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException refusal) {
        throw refusal;
      }
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    }
  }

  private void look() {
    checkRequested.set(false);
    if (nextLook == null) {
      return; // The first pass is still to come.
    }
    List<Path> settled = List.of();
    long wait = LOOK_EVERY_NANOS;
    try {
      settled = changes.settled(System.nanoTime());
      wait = Math.min(wait, changes.nextDue(System.nanoTime()).orElse(wait));
      unreadable = false;
    } catch (IOException e) {
      if (!unreadable) {
        LOG.warn("{} cannot be read, so changes in it go unnoticed: {}", folder, e.toString());
      }
      unreadable = true;
    }
    lookIn(wait);
    if (!settled.isEmpty()) {
      handler.changed(settled);
    }
  }

  private void lookIn(long nanos) {
    if (nextLook != null) {
      nextLook.cancel(false);
    }
    nextLook = executor.schedule(() -> logged(this::look), nanos, NANOSECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
  private void schedule(Task task, long nanos) {
    try {
      executor.schedule(() -> logged(task), nanos, NANOSECONDS);
    } catch (RejectedExecutionException closed) {
      LOG.debug("A change in {} came after the watcher had stopped", folder);
    }
  }

  private void logged(Task task) {
    try {
      task.run();
    } catch (IOException | RuntimeException | LinkageError e) {
      if (!executor.isShutdown()) {
        LOG.error("A change in {} could not be carried out", folder, e);
      }
    }
  }

  @Override
  public void close() {
    for (Runnable waiting : executor.shutdownNow()) {
      ((Future<?>) waiting).cancel(false);
    }
  }
}
