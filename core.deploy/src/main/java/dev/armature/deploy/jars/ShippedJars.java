package dev.armature.deploy.jars;

import dev.armature.internal.gateway.JarView;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The installation's drivers. The gateway cannot delete one, so an empty file of its name in the
 * data folder marks it as removed.
 */
record ShippedJars(Path installation, Path data) {
  List<String> inUse() {
    return all().stream().filter(file -> !isRemoved(file)).toList();
  }

  /** Returns the version of each removed one. */
  Map<String, String> removed() {
    return all().stream()
        .filter(this::isRemoved)
        .collect(Collectors.toMap(file -> file, file -> JarInfo.version(path(file))));
  }

  Path path(String file) {
    return installation.resolve(file);
  }

  void remove(String file) throws IOException {
    AtomicFile.write(mark(file), new byte[0]);
  }

  void restore(String file) throws IOException {
    Files.deleteIfExists(mark(file));
  }

  private boolean isRemoved(String file) {
    return Files.exists(mark(file));
  }

  private Path mark(String file) {
    return data.resolve("removed").resolve(file);
  }

  private List<String> all() {
    try {
      return Folders.list(path(JarView.SHIPPED)).stream()
          .filter(JarFiles::isJar)
          .map(each -> JarView.SHIPPED + each.getFileName())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
