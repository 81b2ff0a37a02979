package dev.armature.runtime.state;

import dev.armature.api.driver.Odometer;
import java.util.HashMap;
import java.util.Map;

/** An odometer, with all that decides whether its position is sure. Thread-safe. */
public final class SavedCount implements Odometer {
  static final String POSITION = "position.";
  private static final String DOUBT = "doubt.";
  private static final String HOMED = "homed.";
  private static final String MEANING = "meaning.";

  private long position;
  private boolean doubt;
  private boolean homed;
  private boolean fresh = true;
  private Map<String, String> meaning = new HashMap<>();

  SavedCount(boolean doubt) {
    this.doubt = doubt;
  }

  /**
   * Reads what {@link #store} wrote. A position from before {@code homed} was kept counts as homed.
   */
  static SavedCount restore(String name, Map<String, String> content) {
    SavedCount count = new SavedCount(Boolean.parseBoolean(content.get(DOUBT + name)));
    count.position = Long.parseLong(content.getOrDefault(POSITION + name, ""));
    count.homed = !count.doubt && !"false".equals(content.get(HOMED + name));
    count.fresh = false;
    String prefix = MEANING + name + "/";
    content.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            count.meaning.put(key.substring(prefix.length()), value);
          }
        });
    return count;
  }

  synchronized void store(String name, Map<String, String> content) {
    content.put(POSITION + name, Long.toString(position));
    content.put(DOUBT + name, Boolean.toString(doubt));
    content.put(HOMED + name, Boolean.toString(homed));
    meaning.forEach((key, value) -> content.put(MEANING + name + "/" + key, value));
  }

  /**
   * Takes the settings that give the count its meaning, and puts it in doubt if one has changed.
   *
   * @param now empty if no channel uses the count, so that the shaft may turn unseen
   */
  synchronized void setMeaning(Map<String, String> now) {
    if (meaning.entrySet().stream()
        .anyMatch(
            old ->
                now.isEmpty()
                    || !now.getOrDefault(old.getKey(), old.getValue()).equals(old.getValue()))) {
      doubt();
    }
    meaning = new HashMap<>(now);
    fresh = false;
  }

  /** Returns whether no controller has counted with it before. */
  synchronized boolean isFresh() {
    return fresh;
  }

  /** Returns whether homing or a reset has set it, and nothing has put it in doubt since. */
  public synchronized boolean isHomed() {
    return homed;
  }

  @Override
  public synchronized long position() {
    return position;
  }

  @Override
  public synchronized void advance(long distance) {
    position += distance;
  }

  @Override
  public synchronized void set(long known) {
    position = known;
    doubt = false;
    homed = true;
  }

  @Override
  public synchronized void doubt() {
    doubt = true;
    homed = false;
  }

  @Override
  public synchronized boolean inDoubt() {
    return doubt;
  }
}
