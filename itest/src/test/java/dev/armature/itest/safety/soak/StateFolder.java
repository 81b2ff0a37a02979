package dev.armature.itest.safety.soak;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * Makes data/state fail, for root too. It becomes a symbolic link, which one atomic step turns from
 * the real folder to a plain file and back.
 */
final class StateFolder {
  private final Path link;

  /** Must come before the runtime's first write. */
  StateFolder(Path home) {
    link = home.resolve("data/state");
    try {
      Files.createFile(link.resolveSibling("state.file"));
      Files.move(Files.createDirectories(link), link.resolveSibling("state.folder"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    unblock();
  }

  void block() {
    pointAt("state.file");
  }

  void unblock() {
    pointAt("state.folder");
  }

  private void pointAt(String target) {
    try {
      Path draft = Files.createSymbolicLink(link.resolveSibling("state.draft"), Path.of(target));
      Files.move(draft, link, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
