package dev.armature.deploy.folder;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Finds the files of a folder that have changed and then stayed the same. Times are nanoseconds.
 */
final class ChangeDetector {
  /** A file's attributes, of which at least one changes with its content. */
  private record Stamp(Map<String, Object> attributes) {
    static final Stamp ABSENT = new Stamp(Map.of());

    FileTime modified() {
      return attributes.get("lastModifiedTime") instanceof FileTime time
          ? time
          : FileTime.fromMillis(0);
    }
  }

  private record Unsettled(Stamp stamp, long due) {}

  private final Path folder;
  private final FileChangeHandler handler;
  private final String attributes;
  private final Map<Path, Stamp> reported = new HashMap<>();
  private final Map<Path, Unsettled> unsettled = new HashMap<>();

  ChangeDetector(Path folder, FileChangeHandler handler) {
    this.folder = folder;
    this.handler = handler;
    // The change time shows a copy that keeps size and date, and a change of permissions.
    boolean unix = folder.getFileSystem().supportedFileAttributeViews().contains("unix");
    this.attributes = (unix ? "unix:ctime," : "") + "size,lastModifiedTime,fileKey,isRegularFile";
  }

  /** Returns every file at once, for the start. */
  List<Path> all() throws IOException {
    reported.putAll(look());
    return oldestFirst(new ArrayList<>(reported.keySet()));
  }

  /** Looks at the folder, and returns the files whose change has now lasted long enough. */
  List<Path> settled(long now) throws IOException {
    Map<Path, Stamp> present = look();
    Set<Path> files = new HashSet<>(present.keySet());
    files.addAll(reported.keySet());
    unsettled.keySet().retainAll(files);
    List<Path> settled = new ArrayList<>();
    for (Path file : files) {
      Stamp stamp = present.getOrDefault(file, Stamp.ABSENT);
      Unsettled waiting = unsettled.remove(file);
      if (stamp.equals(reported.get(file))) {
        continue;
      }
      if (waiting == null || !waiting.stamp().equals(stamp)) {
        unsettled.put(file, new Unsettled(stamp, now + handler.settleTime(file).toNanos()));
      } else if (now - waiting.due() < 0) {
        unsettled.put(file, waiting);
      } else {
        reported.compute(file, (same, old) -> present.get(file));
        settled.add(file);
      }
    }
    return oldestFirst(settled);
  }

  /** Takes note of a file that the gateway has written or removed, and has already acted on. */
  void known(Path file) {
    // No real stamp equals this one, so the file is reported once more, even if it is gone.
    reported.put(file, new Stamp(Map.of("written", true)));
  }

  /** Returns how long it is until the next file may have settled. */
  OptionalLong nextDue(long now) {
    return unsettled.values().stream().mapToLong(each -> each.due() - now).min();
  }

  private List<Path> oldestFirst(List<Path> files) {
    files.sort(
        Comparator.comparing((Path file) -> reported.getOrDefault(file, Stamp.ABSENT).modified())
            .thenComparing(Comparator.naturalOrder()));
    return files;
  }

  private Map<Path, Stamp> look() throws IOException {
    Map<Path, Stamp> present = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (reported.containsKey(file)
            || handler.handles(FileName.of(file.getFileName().toString()))) {
          Stamp stamp = stamp(file);
          if (Boolean.TRUE.equals(stamp.attributes().get("isRegularFile"))) {
            present.put(file, stamp);
          }
        }
      }
    } catch (NoSuchFileException gone) {
      return Map.of();
    } catch (DirectoryIteratorException e) {
      throw new IOException(e);
    }
    return present;
  }

  private Stamp stamp(Path file) {
    try {
      return new Stamp(Files.readAttributes(file, attributes));
    } catch (IOException goneOrABrokenLink) {
      return Stamp.ABSENT;
    }
  }
}
