package dev.armature.runtime.concurrent;

import dev.armature.api.DeviceException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * The one lock on everything that decides whether a shaft may move. With one lock, checking a
 * command and queueing it is a single step that no stop or latch can slip into. It is never held
 * around a driver, a wire, a disk, a log or anybody's callback.
 */
public final class SafetyLock {
  private final ReentrantLock lock = new ReentrantLock();
  private final List<Runnable> completions = new ArrayList<>();
  private final List<Runnable> deferred = new ArrayList<>();

  public void run(Runnable action) {
    lock.lock();
    try {
      action.run();
    } finally {
      leave();
    }
  }

  public <T> T get(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      leave();
    }
  }

  /** Completes a future once the lock is released. */
  public <T> void complete(CompletableFuture<T> future, T value) {
    completions.add(() -> future.complete(value));
  }

  public void complete(CompletableFuture<Void> future) {
    completions.add(() -> future.complete(null));
  }

  public void fail(CompletableFuture<?> future, DeviceException failure) {
    completions.add(() -> future.completeExceptionally(failure));
  }

  /** Runs an action now or, if the caller holds the lock, once it is released. */
  void outside(Runnable action) {
    if (lock.isHeldByCurrentThread()) {
      deferred.add(action);
    } else {
      action.run();
    }
  }

  Condition newCondition() {
    return lock.newCondition();
  }

  /** Waits with the lock released. It may return early, so callers look again. */
  @SuppressWarnings("WaitNotInLoop")
  void await(Condition condition, long nanos) {
    try {
      condition.awaitNanos(nanos);
    } catch (InterruptedException e) {
      // Our threads end by a flag. An interrupt is meant for a hung driver, or was left by one.
    }
  }

  private void leave() {
    if (lock.getHoldCount() > 1 || (completions.isEmpty() && deferred.isEmpty())) {
      lock.unlock();
      return;
    }
    List<Runnable> due = new ArrayList<>(completions);
    due.addAll(deferred);
    completions.clear();
    deferred.clear();
    lock.unlock();
    due.forEach(Runnable::run);
  }
}
