package dev.armature.runtime.state;

import dev.armature.api.driver.Step;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Safeguard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Writes the state files, and repeats each write that fails until it works. Thread-safe. */
public final class Saves implements Safeguard {
  /** One file that is written from the present state. */
  public final class Item {
    private final Supplier<String> what;
    private final Step write;
    private volatile boolean changed;
    private volatile String failure = "";

    private Item(Supplier<String> what, Step write) {
      this.what = what;
      this.write = write;
    }

    /** Writes it in the background. The future completes once that has been tried. */
    public CompletableFuture<Void> saveSoon() {
      changed = true;
      unsaved.add(this);
      return CompletableFuture.runAsync(this::writeIfChanged, background);
    }

    /** Like {@link #saveSoon}, for a caller that comes often and does not wait. */
    public void saveEventually() {
      changed = true;
      if (!unsaved.contains(this)) {
        var unused = saveSoon();
      }
    }

    /** Writes it on this thread. */
    public void saveNow() {
      changed = true;
      writeIfChanged();
    }

    private synchronized void writeIfChanged() {
      if (changed) {
        changed = false;
        try {
          write.run();
          failure = "";
        } catch (IOException | UncheckedIOException e) {
          changed = true;
          failure =
              "Cannot save %s (%s). Make room in %s, and make it writable."
                  .formatted(what.get(), e, folder);
        }
      }
      if (!changed) {
        unsaved.remove(this);
      }
      // Asked again: a change that came just now has found it listed, and has started no write.
      if (changed) {
        unsaved.add(this);
      }
    }
  }

  private final Path folder;
  private final Executor background;
  private final Set<Item> unsaved = ConcurrentHashMap.newKeySet();

  public Saves(Path folder, Executor background) {
    this.folder = folder;
    this.background = background;
  }

  public Path folder() {
    return folder;
  }

  /** Returns the item for a file. {@code what} names its content in a message. */
  public Item item(Supplier<String> what, Step write) {
    return new Item(what, write);
  }

  /** Writes all that is still unsaved, on this thread. */
  public void flush() {
    List.copyOf(unsaved).forEach(Item::writeIfChanged);
  }

  @Override
  public List<Concern> concerns() {
    return unsaved.stream()
        .map(item -> item.failure)
        .filter(failure -> !failure.isEmpty())
        .sorted()
        .map(failure -> new Concern("state", true, failure))
        .toList();
  }
}
