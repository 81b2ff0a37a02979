package dev.armature.launcher.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;

import dev.armature.launcher.gateway.HomeLock;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A home's data/ folder, which is read only if no other user could have written it.
 *
 * <p>Where the system allows, files are reached through the opened folder, so that it cannot be
 * swapped for another between the address and the password.
 */
final class DataFolder implements AutoCloseable {
  private static final int LONGEST_LINE = 4096;
  private static final Set<OpenOption> PLAIN_READ = Set.of(READ, NOFOLLOW_LINKS);

  private final Path path;
  private final Predicate<UserPrincipal> trusted;
  private final DirectoryStream<Path> opened;

  @SuppressWarnings("StreamResourceLeak") // It is closed with this.
  DataFolder(Path path, Predicate<UserPrincipal> trusted) throws IOException {
    this.path = path;
    this.trusted = trusted;
    this.opened = Files.newDirectoryStream(path);
  }

  /** Returns whether a live gateway has this folder. */
  boolean isInUse() throws IOException {
    try (FileChannel lock = open(HomeLock.FILE)) {
      return HomeLock.showsRunning(lock);
    }
  }

  String line(String name) throws IOException {
    requirePrivate(name);
    try (InputStream in = Channels.newInputStream(open(name))) {
      return new String(in.readNBytes(LONGEST_LINE), UTF_8).replace("\uFEFF", "").strip();
    }
  }

  private FileChannel open(String name) throws IOException {
    requirePrivate(".");
    return opened instanceof SecureDirectoryStream<Path> folder
        ? (FileChannel) folder.newByteChannel(Path.of(name), PLAIN_READ)
        : FileChannel.open(path.resolve(name), PLAIN_READ);
  }

  private void requirePrivate(String name) throws IOException {
    PosixFileAttributeView view = attributes(name);
    if (view == null) {
      return;
    }
    PosixFileAttributes file = view.readAttributes();
    Path shown = path.resolve(name).normalize();
    if (!trusted.test(file.owner())) {
      throw new Failure(
          Exit.DENIED,
          "%s belongs to %s, so it is not trusted. Run this as that user, or give --url and a token."
              .formatted(shown, file.owner().getName()));
    }
    if (file.isSymbolicLink() || file.isOther()) {
      throw new Failure(
          Exit.DENIED,
          shown
              + " is no plain file, so it is not trusted. Replace it, or give --url and a token.");
    }
    if (file.permissions().contains(GROUP_WRITE) || file.permissions().contains(OTHERS_WRITE)) {
      throw new Failure(
          Exit.DENIED,
          "Other users can write %s, so it is not trusted. Close it with chmod go-w, and restart the gateway."
              .formatted(shown));
    }
  }

  private @Nullable PosixFileAttributeView attributes(String name) {
    return opened instanceof SecureDirectoryStream<Path> folder
        ? folder.getFileAttributeView(Path.of(name), PosixFileAttributeView.class, NOFOLLOW_LINKS)
        : Files.getFileAttributeView(
            path.resolve(name), PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }

  @Override
  public void close() throws IOException {
    opened.close();
  }
}
