package dev.armature.runtime.lifecycle;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.runtime.link.BoardPlace;
import dev.armature.runtime.link.LinkSet;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.settings.ControllerSchema;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Refuses a device name, port or address that another settings file has, whether or not its
 * controller is open. A refusal is a {@link SettingsException}.
 */
public record Clashes(Holdings holdings, Transports transports) {
  private static final String NAME = ".name";

  /** Returns a board's place, with none of the driver's own settings, which may be secret. */
  static BoardPlace place(DriverType type, Endpoint endpoint) {
    Map<String, String> common = new HashMap<>(endpoint.settings());
    common.keySet().removeIf(key -> key.contains(".") || !ControllerSchema.isCommon(key));
    Optional.ofNullable(endpoint.settings().get(BoardPlace.LINE))
        .ifPresent(line -> common.put(BoardPlace.LINE, line));
    return new BoardPlace(
        type.links(),
        new Endpoint(endpoint.controller(), endpoint.type(), endpoint.location(), common),
        Map.of());
  }

  /**
   * Checks a controller that is about to open. One that is refused gives up what its settings no
   * longer ask for, so that two files can swap. Asks the transports.
   */
  void refuseOpening(DriverType type, Endpoint endpoint) {
    String name = endpoint.controller();
    BoardPlace place = place(type, endpoint);
    Optional<Holding> own = holdings.of(name);
    List<String> ids =
        type.slots().stream()
            .map(slot -> endpoint.settings().getOrDefault(slot.name() + NAME, ""))
            .filter(id -> !id.isEmpty())
            .toList();
    try {
      // Replugging can bring two files' ports together. The bus then decides between them.
      if (own.filter(had -> isUnchanged(had, place)).isEmpty()) {
        refusePlace(place, true);
      }
      refuseDevices(endpoint, ids);
    } catch (SettingsException clash) {
      own.ifPresent(had -> holdings.put(name, stillWanted(had, place, ids)));
      throw clash;
    }
  }

  /** Checks settings that are about to be saved. Asks the transports. */
  void refuseSaving(DriverType type, Endpoint endpoint, Collection<String> ids) {
    BoardPlace place = place(type, endpoint);
    // The speed of a shared port can only be changed one file at a time.
    boolean staysOnPort =
        holdings
            .of(endpoint.controller())
            .flatMap(Holding::place)
            .filter(place::isWrittenLike)
            .isPresent();
    refusePlace(place, !staysOnPort);
    refuseDevices(endpoint, ids);
  }

  void refuseDevices(Endpoint endpoint, Collection<String> ids) {
    for (Holding other : holdings.besides(endpoint.controller())) {
      for (String id : ids) {
        if (other.devices().contains(id)) {
          throw new SettingsException(
              settingOf(id, endpoint),
              other.file() + " already has a device named " + id + ". Choose another name.");
        }
      }
    }
  }

  private static String settingOf(String id, Endpoint endpoint) {
    return endpoint.settings().entrySet().stream()
        .filter(each -> each.getKey().endsWith(NAME) && each.getValue().equals(id))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse("");
  }

  private void refusePlace(BoardPlace place, boolean comparesSetUp) {
    wiring(place).ifPresent(wanted -> refusePlace(wanted, comparesSetUp));
  }

  private void refusePlace(Wiring wanted, boolean comparesSetUp) {
    List<String> links = wanted.identities();
    for (Holding other : holdings.besides(wanted.endpoint().controller())) {
      other
          .place()
          .flatMap(this::wiring)
          .filter(held -> !Collections.disjoint(held.adapters(), wanted.adapters()))
          .filter(held -> !Collections.disjoint(held.identities(), links))
          .ifPresent(
              held ->
                  new LinkSet(comparesSetUp && other.fixesSetUp() ? held : wanted, () -> {})
                      .refuseClash(wanted.endpoint(), held.endpoint(), other.file()));
    }
  }

  private Optional<Wiring> wiring(BoardPlace place) {
    try {
      return Optional.of(transports.wire(place.kinds(), place.endpoint()));
    } catch (DeviceException noTransport) {
      return Optional.empty();
    }
  }

  private Holding stillWanted(Holding had, BoardPlace place, List<String> ids) {
    String byDefault = place.endpoint().controller() + ".";
    Set<String> devices =
        had.devices().stream()
            .filter(id -> ids.contains(id) || id.startsWith(byDefault))
            .collect(Collectors.toUnmodifiableSet());
    Optional<BoardPlace> kept = had.place().filter(at -> at.isSame(place, transports));
    boolean sameSetUp =
        kept.flatMap(this::wiring)
            .filter(held -> new LinkSet(held, () -> {}).suits(place.endpoint()))
            .isPresent();
    return new Holding(had.file(), devices, kept, had.fixesSetUp() && sameSetUp);
  }

  private static boolean isUnchanged(Holding had, BoardPlace place) {
    return had.fixesSetUp() && had.place().equals(Optional.of(place));
  }
}
