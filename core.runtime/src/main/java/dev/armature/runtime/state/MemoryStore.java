package dev.armature.runtime.state;

import dev.armature.runtime.link.BoardPlace;
import dev.armature.runtime.link.Transports;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * The memories of all boards, a file each. A memory follows its board when the settings file is
 * renamed. Thread-safe.
 */
public final class MemoryStore {
  static final String SUFFIX = ".properties";

  private final Saves saves;
  private final Transports transports;
  private final Consumer<String> warn;
  private final Map<String, ControllerMemory> byKey = new ConcurrentHashMap<>();

  /** The types of which a board that had moved has lost its memory to another board. */
  private final Set<String> displaced = ConcurrentHashMap.newKeySet();

  /** Reads the files. */
  public MemoryStore(Saves saves, Transports transports, Consumer<String> warn) {
    this.saves = saves;
    this.warn = warn;
    this.transports = transports;
    String[] files = Objects.requireNonNullElse(folder(saves).toFile().list(), new String[0]);
    for (String file : files) {
      if (file.endsWith(SUFFIX)) {
        load(file.substring(0, file.length() - SUFFIX.length()));
      }
    }
  }

  private void load(String key) {
    if (!byKey.containsKey(key)) {
      ControllerMemory memory = new ControllerMemory(saves, key);
      memory.load(warn);
      byKey.put(key, memory);
    }
  }

  static Path folder(Saves saves) {
    return saves.folder().resolve("controllers");
  }

  /** Returns a memory that is never saved, with the numbers of this controller if it has any. */
  public ControllerMemory scratch(String key) {
    return byKey.getOrDefault(key, new ControllerMemory(saves, "")).scratchCopy();
  }

  /**
   * Gives a controller the memory of the board at this place. If it had another board before and
   * this one has none, it keeps its own, with the positions in doubt.
   *
   * @param key fit to be a file's name
   */
  public ControllerMemory assign(String key, BoardPlace found) {
    load(key);
    Optional<BoardPlace> before =
        Optional.ofNullable(byKey.get(key)).flatMap(ControllerMemory::place);
    // Unless the settings have changed, they still mean the adapter that they meant before.
    BoardPlace place =
        before
            .filter(old -> old.isWrittenLike(found) && !old.lastingNames().isEmpty())
            .map(old -> found.withLastingNames(old.lastingNames()))
            .orElse(found);
    List<ControllerMemory> same =
        byKey.values().stream()
            .filter(each -> each.place().filter(at -> at.isSame(place, transports)).isPresent())
            .toList();
    synchronized (this) {
      ControllerMemory own = byKey.computeIfAbsent(key, unused -> new ControllerMemory(saves, key));
      List<ControllerMemory> usable =
          same.stream().filter(each -> each.equals(own) || !each.isInUse()).toList();
      ControllerMemory memory = usable.isEmpty() || usable.contains(own) ? own : usable.get(0);
      if (before.isPresent() && !usable.contains(own) && own.hasMoved()) {
        displaced.add(place.endpoint().type());
      }
      if (usable.size() > 1 || (usable.isEmpty() && before.isPresent())) {
        memory.doubtAll();
        usable.forEach(ControllerMemory::doubtAll);
      }
      if (!memory.equals(own)) {
        own.discard();
        byKey.remove(memory.key());
        byKey.put(key, memory);
      }
      byKey.values().forEach(each -> each.keepFile(key));
      Optional<BoardPlace> known =
          memory
              .place()
              .filter(
                  at ->
                      usable.contains(memory)
                          && place.lastingNames().isEmpty()
                          && at.isWrittenLike(place));
      memory.assign(key, known.map(at -> place.withLastingNames(at.lastingNames())).orElse(place));
      return memory;
    }
  }

  /** Notes on disk that a controller is about to run. */
  public void opened(ControllerMemory memory, List<ControllerMemory.Use> uses) {
    String type = memory.place().orElseThrow().endpoint().type();
    // A file that was renamed and given another port at once cannot be told from a new one.
    boolean mayHaveMoved =
        displaced.contains(type)
            || byKey.values().stream()
                .anyMatch(
                    each ->
                        !each.isInUse() && each.key().startsWith(type + "-") && each.hasMoved());
    memory.opened(uses, mayHaveMoved);
  }

  /** Saves the memory of a controller that has closed. */
  public void closed(String key) {
    Optional.ofNullable(byKey.get(key)).ifPresent(ControllerMemory::closed);
  }
}
