package dev.armature.runtime.events;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands items to one receiver in order, so that a slow or throwing one holds up nobody. */
final class Mailbox<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Mailbox.class);
  private static final int CAPACITY = 4096;

  private final Executor executor;
  private final Consumer<T> receiver;
  private final Map<Object, T> waiting = new LinkedHashMap<>();
  private boolean draining;
  private boolean complained;

  Mailbox(Executor executor, Consumer<T> receiver) {
    this.executor = executor;
    this.receiver = receiver;
  }

  /** Queues an item, in place of a waiting one with an equal key. When full, drops the oldest. */
  synchronized void post(Object key, T item) {
    waiting.remove(key);
    waiting.put(key, item);
    if (waiting.size() > CAPACITY) {
      removeOldest();
    }
    if (!draining) {
      draining = true;
      executor.execute(this::drain);
    }
  }

  synchronized void clear() {
    waiting.clear();
  }

  private void drain() {
    for (T item = next(); item != null; item = next()) {
      try {
        receiver.accept(item);
      } catch (Throwable e) {
        if (!complained) {
          complained = true;
          LOG.warn("A listener failed; its further failures are not logged", e);
        }
      }
    }
  }

  private synchronized @Nullable T next() {
    draining = !waiting.isEmpty();
    return draining ? removeOldest() : null;
  }

  private T removeOldest() {
    Iterator<T> oldest = waiting.values().iterator();
    T item = oldest.next();
    oldest.remove();
    return item;
  }
}
