package dev.armature.runtime.state;

import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Odometer;
import dev.armature.runtime.link.BoardPlace;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One board's numbers and odometers. Thread-safe.
 *
 * <p>While its controller is open the file says {@code closed=false}. Finding that at the next
 * start means that the positions in it may be old, so all are in doubt.
 */
public final class ControllerMemory implements Memory {
  /**
   * How one channel uses an odometer.
   *
   * @param meaning the settings that give the count its meaning
   * @param bounded whether the channel has a travel
   * @param homes whether it can be homed
   */
  public record Use(
      Odometer odometer, Map<String, String> meaning, boolean bounded, boolean homes) {}

  private static final String CLOSED = "closed";
  private static final String VALUE = "value.";
  private static final String PLACE = "place.";

  private final Saves saves;
  private final Saves.Item item;
  private final Object writing = new Object();
  private final Map<String, Long> values = new ConcurrentHashMap<>();
  private final Map<String, SavedCount> odometers = new ConcurrentHashMap<>();
  private final Set<String> formerKeys = ConcurrentHashMap.newKeySet();
  private volatile String key;
  private volatile @Nullable BoardPlace place;
  private volatile boolean inUse;
  private volatile boolean markedOpen;
  private volatile boolean damaged;
  private boolean onDisk;
  private List<Long> lastSeen = List.of();
  private List<Long> lastSaved = List.of();

  /** Makes an empty memory. One with no key is never saved. */
  ControllerMemory(Saves saves, String key) {
    this.saves = saves;
    this.key = key;
    this.item = saves.item(() -> "the positions of " + this.key, this::save);
  }

  /** Reads its file. If that cannot be read, says so and doubts every position. */
  void load(Consumer<String> warn) {
    try {
      file(key).read().ifPresent(this::restore);
    } catch (IOException | IllegalArgumentException e) {
      damaged = true;
      odometers.clear();
      warn.accept(
          "Cannot read " + file(key) + " (" + e.getMessage() + "). Reset or home its positions.");
    }
  }

  private void restore(Map<String, String> content) {
    onDisk = true;
    content.forEach(
        (name, value) -> {
          if (name.startsWith(VALUE)) {
            values.put(name.substring(VALUE.length()), Long.parseLong(value));
          } else if (name.startsWith(SavedCount.POSITION)) {
            String odometer = name.substring(SavedCount.POSITION.length());
            odometers.put(odometer, SavedCount.restore(odometer, content));
          }
        });
    place = content.containsKey(PLACE + "type") ? BoardPlace.fromProperties(content, PLACE) : null;
    if (!Boolean.parseBoolean(content.get(CLOSED))) {
      doubtAll();
    }
  }

  /** Returns a copy of the numbers, which is never saved. */
  ControllerMemory scratchCopy() {
    ControllerMemory copy = new ControllerMemory(saves, "");
    copy.values.putAll(values);
    return copy;
  }

  @Override
  public OptionalLong get(String name) {
    Long value = values.get(name);
    return value == null ? OptionalLong.empty() : OptionalLong.of(value);
  }

  @Override
  public void put(String name, long value) {
    values.put(name, value);
  }

  @Override
  public void remove(String name) {
    values.remove(name);
  }

  @Override
  public Odometer odometer(String name) {
    return odometers.computeIfAbsent(name, unused -> new SavedCount(damaged));
  }

  /** Returns where its board is, if that is known. */
  public Optional<BoardPlace> place() {
    return Optional.ofNullable(place);
  }

  /** Notes which adapter its board has been found on. */
  public void setLastingNames(Map<String, String> names) {
    place = place().orElseThrow().withLastingNames(names);
    item.saveEventually();
  }

  /** Returns whether the next start would know that its shafts may have moved. */
  public boolean isMarkedOpen() {
    return markedOpen;
  }

  /**
   * Saves the positions once two calls in a row find them the same. Called by one thread at a time.
   */
  public void saveIfSettled() {
    List<Long> now = odometers.values().stream().map(Odometer::position).toList();
    if (now.equals(lastSeen) && !now.equals(lastSaved)) {
      lastSaved = now;
      item.saveEventually();
    }
    lastSeen = now;
  }

  boolean isInUse() {
    return inUse;
  }

  boolean hasMoved() {
    return odometers.values().stream().anyMatch(count -> count.position() != 0);
  }

  String key() {
    return key;
  }

  /** Gives it to a controller. */
  void assign(String newKey, BoardPlace newPlace) {
    formerKeys.add(key);
    formerKeys.remove(newKey);
    markedOpen &= newKey.equals(key);
    key = newKey;
    place = newPlace;
    inUse = true;
  }

  /** Puts its positions in doubt, since they may be those of other shafts. */
  void doubtAll() {
    odometers.values().forEach(Odometer::doubt);
  }

  /** Stops saving it, since another memory has taken over its file. */
  void discard() {
    key = "";
  }

  /** Leaves one of its former files alone, since another memory now uses it. */
  void keepFile(String itsKey) {
    formerKeys.remove(itsKey);
  }

  /**
   * Takes how the channels count, and marks the file as open.
   *
   * @param mayHaveMoved whether the board may have been driven with another memory
   */
  void opened(List<Use> uses, boolean mayHaveMoved) {
    for (SavedCount count : odometers.values()) {
      Map<String, String> meaning = new HashMap<>();
      List<Use> own = uses.stream().filter(use -> count.equals(use.odometer())).toList();
      own.forEach(use -> meaning.putAll(use.meaning()));
      boolean unknown =
          (own.stream().anyMatch(Use::homes) && !count.isHomed())
              || (count.isFresh() && mayHaveMoved);
      if (unknown && own.stream().anyMatch(Use::bounded)) {
        count.doubt();
      }
      count.setMeaning(meaning);
    }
    item.saveNow();
  }

  /** Marks the file as closed, unless it is. */
  void closed() {
    if (inUse) {
      inUse = false;
      markedOpen = false;
      item.saveNow();
    }
  }

  @Override
  public void save() throws IOException {
    synchronized (writing) {
      String name = key;
      boolean open = inUse;
      boolean knowsAdapter = place().filter(each -> !each.lastingNames().isEmpty()).isPresent();
      if (name.isEmpty()
          || !(onDisk || knowsAdapter || !values.isEmpty() || !odometers.isEmpty())) {
        return;
      }
      Map<String, String> content = new HashMap<>();
      content.put(CLOSED, Boolean.toString(!open));
      place().ifPresent(each -> content.putAll(each.bare().toProperties(PLACE)));
      values.forEach((each, value) -> content.put(VALUE + each, value.toString()));
      odometers.forEach((each, count) -> count.store(each, content));
      markedOpen &= open;
      file(name).write(content);
      onDisk = true;
      for (String former : List.copyOf(formerKeys)) {
        file(former).delete();
        formerKeys.remove(former);
      }
      markedOpen = open && name.equals(key);
    }
  }

  private StateFile file(String name) {
    return new StateFile(MemoryStore.folder(saves).resolve(name + MemoryStore.SUFFIX));
  }
}
