package dev.armature.internal.settings;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** Writes files so that a crash or a power cut leaves the old content or the new, whole. */
public final class AtomicFile {
  private static final String TEMPORARY = ".armature-%s.tmp";

  private AtomicFile() {}

  /** Replaces or creates a file. An old file's permissions are kept, and so is a link to it. */
  public static void write(Path file, byte[] content) throws IOException {
    replace(file, new ByteArrayInputStream(content), modeOf(file));
  }

  /** As {@link #write}, with the content of another file. */
  public static void copy(Path source, Path file) throws IOException {
    try (InputStream content = Files.newInputStream(source)) {
      replace(file, content, modeOf(file));
    }
  }

  private static Optional<Set<PosixFilePermission>> modeOf(Path file) throws IOException {
    boolean hasMode = Files.exists(file) && isPosix(file);
    return hasMode ? Optional.of(Files.getPosixFilePermissions(file)) : Optional.empty();
  }

  /** Replaces or creates a file that only its owner can ever read. */
  public static void writePrivate(Path file, byte[] content) throws IOException {
    replace(
        file,
        new ByteArrayInputStream(content),
        Optional.of(PosixFilePermissions.fromString("rw-------")).filter(any -> isPosix(file)));
  }

  /** Removes what a crash in the middle of a write left in a folder. Call it before any write. */
  public static void sweep(Path folder) throws IOException {
    try (DirectoryStream<Path> left = Files.newDirectoryStream(folder, TEMPORARY.formatted("*"))) {
      for (Path each : left) {
        Files.deleteIfExists(each);
      }
    }
  }

  private static void replace(
      Path file, InputStream content, Optional<Set<PosixFilePermission>> mode) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path folder = target.resolveSibling(".").normalize();
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path temporary = folder.resolve(TEMPORARY.formatted(UUID.randomUUID()));
    FileAttribute<?>[] attributes =
        mode.stream().map(PosixFilePermissions::asFileAttribute).toArray(FileAttribute<?>[]::new);
    try {
      try (FileChannel channel =
          FileChannel.open(temporary, Set.of(CREATE_NEW, WRITE), attributes)) {
        content.transferTo(Channels.newOutputStream(channel));
        channel.force(true);
      }
      if (mode.isPresent()) {
        Files.setPosixFilePermissions(temporary, mode.get()); // The umask may have taken some away.
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    if (isPosix(folder)) {
      // The rename is part of the folder, and survives a power cut only once that is on disk.
      try (FileChannel channel = FileChannel.open(folder, READ)) {
        channel.force(true);
      }
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
