package dev.armature.runtime.lifecycle;

import dev.armature.runtime.link.BoardPlace;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one settings file has, which no other can take.
 *
 * @param devices the ids of its devices
 * @param place its links and its address
 * @param fixesSetUp whether others on its port must use the speed that {@code place} gives
 */
record Holding(String file, Set<String> devices, Optional<BoardPlace> place, boolean fixesSetUp) {
  private static final String PLACE = "place.";

  /** Returns that of a file that has never been open, and so has only its controller's name. */
  static Holding nameOnly(String file) {
    return new Holding(file, Set.of(), Optional.empty(), false);
  }

  boolean isNameOnly() {
    return devices.isEmpty() && place.isEmpty();
  }

  Holding withFile(String other) {
    return new Holding(other, devices, place, fixesSetUp);
  }

  Map<String, String> toProperties(String prefix) {
    Map<String, String> properties = new HashMap<>();
    properties.put(prefix + "file", file);
    properties.put(prefix + "devices", String.join(" ", new TreeSet<>(devices)));
    properties.put(prefix + "fixesSetUp", Boolean.toString(fixesSetUp));
    place.ifPresent(at -> properties.putAll(at.toProperties(prefix + PLACE)));
    return properties;
  }

  /** Reads what {@link #toProperties} wrote, or throws {@link IllegalArgumentException}. */
  static Holding fromProperties(Map<String, String> properties, String prefix) {
    return new Holding(
        properties.getOrDefault(prefix + "file", ""),
        Stream.of(properties.getOrDefault(prefix + "devices", "").split(" "))
            .filter(id -> !id.isEmpty())
            .collect(Collectors.toUnmodifiableSet()),
        properties.containsKey(prefix + PLACE + "links")
            ? Optional.of(BoardPlace.fromProperties(properties, prefix + PLACE))
            : Optional.empty(),
        Boolean.parseBoolean(properties.get(prefix + "fixesSetUp")));
  }
}
