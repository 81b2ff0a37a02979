package dev.armature.launcher.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.HttpSettings;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A gateway's home folder. No other gateway can use it until it is closed. */
public final class HomeFolder implements AutoCloseable {
  /** Without the characters that are easily misread. Twenty of them hold 99 bits. */
  private static final String PASSWORD_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

  private static final int PASSWORD_LENGTH = 20;

  /** What data/ may hold before the first start: a backup's files, or a new volume's. */
  private static final Set<String> PREPARED =
      Set.of(
          "admin.password", "tokens.json", "state", "removed", "last-good", "logs", "lost+found");

  private static final Path SYSTEM_TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));

  private final Path root;
  private final FileChannel lock;
  private final boolean temporary;
  private @Nullable Path standIn;

  private HomeFolder(Path root, FileChannel lock, boolean temporary) {
    this.root = root;
    this.lock = lock;
    this.temporary = temporary;
  }

  /** Locks a home folder, and creates whatever it lacks. */
  public static HomeFolder open(Path folder) throws Refusal, IOException {
    Path root = folder.toAbsolutePath().normalize();
    try {
      return open(root, false);
    } catch (AccessDeniedException e) {
      throw new Refusal(
          "this user may not write " + e.getFile() + ". Choose another home with --home.", e);
    } catch (FileAlreadyExistsException e) {
      throw new Refusal(e.getFile() + " is not a folder. Choose another home with --home.", e);
    }
  }

  private static HomeFolder open(Path root, boolean temporary) throws Refusal, IOException {
    Files.createDirectories(root);
    refuseForeign(root.resolve("data"));
    Files.createDirectories(root.resolve("deploy"));
    Path data = PrivateFiles.folder(root.resolve("data"));
    FileChannel lock = FileChannel.open(data.resolve(HomeLock.FILE), CREATE, WRITE);
    try {
      if (!HomeLock.take(lock)) {
        throw new Refusal(
            "another gateway is using " + root + ". Stop it, or choose another home with --home.");
      }
      HomeFolder home = new HomeFolder(root, lock, temporary);
      home.prepare();
      return home;
    } catch (Refusal | IOException e) {
      lock.close();
      throw e;
    }
  }

  /** The default home is the current folder, whose data/ may be another program's. */
  private static void refuseForeign(Path data) throws Refusal, IOException {
    List<String> names =
        Folders.list(data).stream().map(entry -> entry.getFileName().toString()).toList();
    List<String> foreign = names.stream().filter(name -> !PREPARED.contains(name)).toList();
    if (!names.contains(HomeLock.FILE) && !foreign.isEmpty()) {
      throw new Refusal(
          "%s is not a gateway's folder: it holds %s, and no %s. Choose another home with --home, or move that away."
              .formatted(data, foreign.get(0), HomeLock.FILE));
    }
  }

  /** Makes a home that is deleted when it is closed. */
  public static HomeFolder temporary(String prefix) throws Refusal, IOException {
    return open(Files.createTempDirectory(prefix), true);
  }

  private void prepare() throws Refusal, IOException {
    // In this order, or a command could send the password to a dead gateway's port.
    Files.deleteIfExists(addressFile());
    HomeLock.showRunning(lock);
    PrivateFiles.delete(scratch());
    PrivateFiles.folder(scratch());
    if (isPasswordWiped()) {
      System.err.println(
          "armature: "
              + passwordFile()
              + " was blank, as after a power cut. It has a new password.");
      Files.delete(passwordFile());
    }
    if (!Files.exists(passwordFile())) {
      AtomicFile.writePrivate(passwordFile(), (newPassword() + "\n").getBytes(UTF_8));
    }
    if (password().matches("(?s).*[\\x00\\uFFFD].*")) {
      throw new Refusal(
          passwordFile()
              + " is damaged, or not in UTF-8. Write it again, or delete it to get a new password.");
    }
    if (password().length() < HttpSettings.SHORTEST_PASSWORD) {
      throw new Refusal(
          "the password in %s has fewer than %d characters. Lengthen it, or delete the file to get a new one."
              .formatted(passwordFile(), HttpSettings.SHORTEST_PASSWORD));
    }
  }

  /** A power cut can leave a file that was just written empty, or filled with zero bytes. */
  private boolean isPasswordWiped() throws IOException {
    return Files.exists(passwordFile()) && password().chars().allMatch(each -> each == 0);
  }

  private static String newPassword() {
    StringBuilder password = new StringBuilder();
    new SecureRandom()
        .ints(PASSWORD_LENGTH, 0, PASSWORD_ALPHABET.length())
        .forEach(index -> password.append(PASSWORD_ALPHABET.charAt(index)));
    return password.toString();
  }

  public Path root() {
    return root;
  }

  public Path deploy() {
    return root.resolve("deploy");
  }

  public Path passwordFile() {
    return root.resolve("data/admin.password");
  }

  public String password() throws IOException {
    return new String(Files.readAllBytes(passwordFile()), UTF_8).replace("\uFEFF", "").strip();
  }

  Path logs() {
    return root.resolve("data/logs");
  }

  /** Emptied at each start: Felix's cache, native libraries and temporary files. */
  Path scratch() {
    return root.resolve("data/tmp");
  }

  /**
   * Returns a private folder from which native libraries can be loaded. That is the scratch folder,
   * unless it is mounted noexec and the system's temporary folder can stand in for it.
   */
  Path nativeLibraries() throws IOException {
    Path probe = Files.createTempFile(scratch(), "", "");
    boolean allowsPrograms = probe.toFile().setExecutable(true) && Files.isExecutable(probe);
    Files.delete(probe);
    if (!allowsPrograms && standIn == null && Files.isWritable(SYSTEM_TEMPORARY)) {
      standIn = Files.createTempDirectory(SYSTEM_TEMPORARY, "armature-native-");
    }
    return standIn == null ? scratch() : standIn;
  }

  /** Tells the command line where the gateway of this home answers. */
  void announce(URI address) throws IOException {
    AtomicFile.writePrivate(addressFile(), (address + "\n").getBytes(UTF_8));
  }

  private Path addressFile() {
    return root.resolve("data/gateway.url");
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      Files.deleteIfExists(addressFile());
    }
    if (standIn != null) {
      PrivateFiles.delete(standIn);
    }
    if (temporary) {
      PrivateFiles.delete(root);
    }
  }
}
