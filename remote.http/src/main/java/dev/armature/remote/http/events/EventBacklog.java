package dev.armature.remote.http.events;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The messages that one reader has yet to be sent, in order. Not thread-safe. */
final class EventBacklog {
  /** How many messages from {@link #add} may wait. */
  static final int LIMIT = 256;

  /** The key is the topic, or a unique object for a message from {@link #add}. */
  private final Map<Object, byte[]> messages = new LinkedHashMap<>();

  private int irreplaceable;

  /** Adds a message that takes the place of any earlier one on its topic. */
  void replace(String topic, byte[] message) {
    messages.remove(topic);
    messages.put(topic, message);
  }

  /** Adds a message that must not be lost, or returns false if the reader is too far behind. */
  boolean add(byte[] message) {
    if (irreplaceable == LIMIT) {
      return false;
    }
    irreplaceable++;
    messages.put(new Object(), message);
    return true;
  }

  Optional<byte[]> take() {
    Iterator<Map.Entry<Object, byte[]>> oldest = messages.entrySet().iterator();
    if (!oldest.hasNext()) {
      return Optional.empty();
    }
    Map.Entry<Object, byte[]> entry = oldest.next();
    byte[] message = entry.getValue();
    if (!(entry.getKey() instanceof String)) {
      irreplaceable--;
    }
    oldest.remove();
    return Optional.of(message);
  }
}
