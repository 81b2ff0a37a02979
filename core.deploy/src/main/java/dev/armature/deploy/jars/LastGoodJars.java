package dev.armature.deploy.jars;

import dev.armature.deploy.jars.InstalledJar.Kind;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last copy that worked of each driver and library in the deploy folder, under its file's name.
 * A start begins with it, in case the file has since been overwritten with a broken one. The copy
 * before it is kept too, for a person to roll back to.
 *
 * <p>Applications are not kept: one that its owner has overwritten must not come back after a power
 * cut and set motors going.
 */
final class LastGoodJars {
  private static final Logger LOG = LoggerFactory.getLogger(LastGoodJars.class);

  private final Path folder;
  private final Path previous;

  LastGoodJars(Path data) {
    this.folder = data.resolve("last-good");
    this.previous = data.resolve("previous");
  }

  static boolean keeps(InstalledJar copy) {
    return copy.kind != Kind.APPLICATION;
  }

  /** Takes note of the copy that now runs for its file. */
  void started(InstalledJar copy) {
    if (!keeps(copy)) {
      forget(copy.file);
      return;
    }
    Path kept = folder.resolve(copy.file);
    try {
      if (differs(copy.file, copy.content)) {
        AtomicFile.copy(kept, previous.resolve(copy.file));
      }
      if (Files.notExists(kept) || Files.mismatch(kept, copy.content) >= 0) {
        AtomicFile.copy(copy.content, kept);
      }
    } catch (IOException e) {
      LOG.warn("No copy of {} can be kept to fall back on: {}", copy.file, e.toString());
      forget(copy.file);
    }
  }

  /** Returns whether a file has a kept copy, and that is not this content. */
  boolean differs(String file, Path content) {
    try {
      return Files.mismatch(folder.resolve(file), content) >= 0;
    } catch (IOException none) {
      return false;
    }
  }

  /** Returns what a file goes back to: its running copy if it is refused, else the one before. */
  Optional<Path> before(String file, InstalledJars jars) {
    return jars.refusals.containsKey(file)
        ? jars.runningOf(file).stream().findFirst().map(each -> each.content)
        : Optional.of(previous.resolve(file)).filter(Files::exists);
  }

  void forget(String file) {
    try {
      Files.deleteIfExists(folder.resolve(file));
      Files.deleteIfExists(previous.resolve(file));
    } catch (IOException e) {
      LOG.warn("The kept copy of {} cannot be deleted: {}", file, e.toString());
    }
  }

  List<Path> all() {
    try {
      return Folders.list(folder);
    } catch (IOException e) {
      LOG.warn("{} cannot be read, so no jar falls back on it: {}", folder, e.toString());
      return List.of();
    }
  }
}
