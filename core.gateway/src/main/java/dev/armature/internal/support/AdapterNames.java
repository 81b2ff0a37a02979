package dev.armature.internal.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the name that stays with a USB adapter, whichever number the kernel gives it. */
public final class AdapterNames {
  private AdapterNames() {}

  /** Returns /dev, or the folder that a test has put in the system property armature.dev. */
  public static Path dev() {
    return Path.of(System.getProperty("armature.dev", "/dev"));
  }

  /** Returns the link in {@code dev}/serial/by-id that now leads to the same device as a port. */
  public static Optional<Path> byId(Path dev, String port) {
    try (Stream<Path> links = Files.list(dev.resolve("serial/by-id"))) {
      Path device = Path.of(port).toRealPath();
      return links.sorted().filter(link -> leadsTo(link, device)).findFirst();
    } catch (IOException | UncheckedIOException | InvalidPathException noSuchPortOrNoAdapters) {
      return Optional.empty();
    }
  }

  private static boolean leadsTo(Path link, Path device) {
    try {
      return link.toRealPath().equals(device);
    } catch (IOException unplugged) {
      return false;
    }
  }
}
