package dev.armature.deploy.jars;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.settings.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which bundle serves each controller type. Bundles of different names are no versions of each
 * other, so the one that has a type keeps it until it is removed, across restarts too.
 */
final class TypeOwners {
  private static final Logger LOG = LoggerFactory.getLogger(TypeOwners.class);
  private static final String FILE = "driver-types.properties";

  private final Path data;
  private final Map<String, String> bundleByType = new TreeMap<>();

  TypeOwners(Path data) {
    this.data = data;
    read(data);
  }

  /** Takes on the choices that are saved in a data folder. */
  void read(Path folder) {
    bundleByType.clear();
    try {
      Files.readAllLines(folder.resolve(FILE)).stream()
          .map(line -> line.split("=", 2))
          .filter(parts -> parts.length == 2)
          .forEach(parts -> bundleByType.put(parts[0], parts[1]));
    } catch (NoSuchFileException e) {
      LOG.debug("No driver has served yet");
    } catch (IOException e) {
      LOG.warn("{} cannot be read, so the highest versions serve: {}", FILE, e.toString());
    }
  }

  boolean isEmpty() {
    return bundleByType.isEmpty();
  }

  /** Throws if another bundle has one of a copy's types. A jar may replace its own file's copy. */
  void refuseIfTaken(InstalledJar copy, InstalledJars jars) throws BadJarException {
    for (String type : copy.types) {
      for (InstalledJar other : jars.all().sorted(InstalledJar.BEST_FIRST).toList()) {
        boolean has = other.types.contains(type);
        boolean isOwner =
            (has && jars.running.contains(other))
                || ((has || other.types.isEmpty()) && other.name().equals(bundleByType.get(type)));
        if (isOwner && !other.name().equals(copy.name()) && !other.file.equals(copy.file)) {
          throw BadJarException.forNow(
              "Another bundle serves the type %s: %s, from %s. Remove that jar to use this one."
                  .formatted(type, other.title(), other.file));
        }
      }
    }
  }

  void claim(InstalledJar copy) {
    Map<String, String> before = Map.copyOf(bundleByType);
    copy.types.forEach(type -> bundleByType.put(type, copy.name()));
    if (!before.equals(bundleByType)) {
      String text =
          bundleByType.entrySet().stream()
              .map(each -> each.getKey() + "=" + each.getValue() + "\n")
              .collect(Collectors.joining());
      try {
        AtomicFile.write(data.resolve(FILE), text.getBytes(UTF_8));
      } catch (IOException e) {
        LOG.warn("{} cannot be saved: {}", FILE, e.toString());
      }
    }
  }
}
