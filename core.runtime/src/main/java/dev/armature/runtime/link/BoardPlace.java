package dev.armature.runtime.link;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Endpoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where a board is: its links and its address. Owed stops and positions belong to this, and not to
 * a settings file.
 *
 * @param lastingNames by link setting, the hardware that a name such as ttyUSB0 has stood for
 */
public record BoardPlace(
    List<DriverType.Link> kinds, Endpoint endpoint, Map<String, String> lastingNames) {
  /** The key under which an endpoint has the GPIO line by which its board is known, if any. */
  public static final String LINE = "chip.line";

  private static final String ADDRESS = "address";
  private static final String SETTING = "setting.";
  private static final String LASTING = "lasting.";

  public BoardPlace withLastingNames(Map<String, String> names) {
    return new BoardPlace(kinds, endpoint, names);
  }

  /** Returns this with only the settings that say where the board is. */
  public BoardPlace bare() {
    Map<String, String> settings = locations();
    settings.put(ADDRESS, address(endpoint));
    Optional.ofNullable(endpoint.settings().get(LINE)).ifPresent(line -> settings.put(LINE, line));
    return new BoardPlace(kinds, with(settings), lastingNames);
  }

  /** Returns the endpoint that leads to the board even if its adapter has been renumbered. */
  public Endpoint lasting() {
    Map<String, String> settings = new HashMap<>(endpoint.settings());
    settings.putAll(lastingNames);
    return with(settings);
  }

  /** Returns whether the settings of both name the same ports and chips. */
  public boolean isWrittenLike(BoardPlace other) {
    return locations().equals(other.locations());
  }

  /** Returns whether a controller on this board's links is this board. */
  public boolean hasAddressOf(Endpoint other) {
    return endpoint.type().equals(other.type()) && address(endpoint).equals(address(other));
  }

  /** Returns whether both are one board right now. Asks the transports. */
  public boolean isSame(BoardPlace other, Transports transports) {
    if (!hasAddressOf(other.endpoint)) {
      return false;
    }
    if (!lastingNames.isEmpty() && !other.lastingNames.isEmpty()) {
      return lastingNames.equals(other.lastingNames);
    }
    return isWrittenLike(other)
        ? transports.areSame(kinds, endpoint, other.endpoint)
        : transports.areSame(kinds, lasting(), other.lasting());
  }

  /** Returns this as properties whose keys begin with a prefix. */
  public Map<String, String> toProperties(String prefix) {
    Map<String, String> properties = new HashMap<>();
    properties.put(prefix + "controller", endpoint.controller());
    properties.put(prefix + "type", endpoint.type());
    properties.put(
        prefix + "links", kinds.stream().map(Enum::name).collect(Collectors.joining(" ")));
    endpoint.settings().forEach((key, value) -> properties.put(prefix + SETTING + key, value));
    lastingNames.forEach((key, value) -> properties.put(prefix + LASTING + key, value));
    return properties;
  }

  /**
   * Reads what {@link #toProperties} wrote; throws {@link IllegalArgumentException} for anything
   * else.
   */
  public static BoardPlace fromProperties(Map<String, String> properties, String prefix) {
    List<DriverType.Link> kinds =
        Stream.of(properties.getOrDefault(prefix + "links", "").split(" "))
            .map(DriverType.Link::valueOf)
            .toList();
    Endpoint endpoint =
        new Endpoint(
            properties.getOrDefault(prefix + "controller", ""),
            properties.getOrDefault(prefix + "type", ""),
            "",
            under(properties, prefix + SETTING));
    return new BoardPlace(
        kinds, Wiring.on(kinds.get(0), endpoint), under(properties, prefix + LASTING));
  }

  private static Map<String, String> under(Map<String, String> properties, String prefix) {
    return properties.entrySet().stream()
        .filter(each -> each.getKey().startsWith(prefix))
        .collect(
            Collectors.toMap(
                each -> each.getKey().substring(prefix.length()), Map.Entry::getValue));
  }

  private Map<String, String> locations() {
    Map<String, String> locations = new HashMap<>();
    kinds.forEach(kind -> locations.put(kind.setting(), Wiring.on(kind, endpoint).location()));
    return locations;
  }

  private Endpoint with(Map<String, String> settings) {
    return Wiring.on(
        kinds.get(0), new Endpoint(endpoint.controller(), endpoint.type(), "", settings));
  }

  private static String address(Endpoint endpoint) {
    return endpoint.settings().getOrDefault(ADDRESS, "");
  }
}
