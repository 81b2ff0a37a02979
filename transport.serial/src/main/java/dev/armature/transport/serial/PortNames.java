package dev.armature.transport.serial;

import dev.armature.api.link.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Gives each port its most stable name. */
final class PortNames {
  private PortNames() {}

  /**
   * Lists each device once: under its by-id name, else its by-path name, else its own path.
   *
   * @param devices the description of each device, by its path
   * @param dev the folder that holds the devices
   */
  static List<Location> list(Map<String, String> devices, Path dev) {
    List<Path> links = new ArrayList<>(entries(dev.resolve("serial/by-id")));
    links.addAll(entries(dev.resolve("serial/by-path")));
    // A Raspberry Pi's header, whichever UART serves it.
    links.add(dev.resolve("serial0"));

    SortedMap<String, String> unnamed = new TreeMap<>(devices);
    List<String> named = new ArrayList<>();
    List<Location> ports = new ArrayList<>();
    for (Path link : links) {
      String device = target(link);
      if (!device.isEmpty() && !named.contains(device)) {
        named.add(device);
        String what = unnamed.remove(device);
        ports.add(new Location(link.toString(), what == null ? device : what + ", now " + device));
      }
    }
    unnamed.forEach((device, what) -> ports.add(new Location(device, what)));
    return ports;
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException noSuchPorts) {
      return List.of();
    }
  }

  private static String target(Path link) {
    try {
      return link.toRealPath().toString();
    } catch (IOException unplugged) {
      return "";
    }
  }
}
