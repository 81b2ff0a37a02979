package dev.armature.launcher.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.armature.launcher.gateway.HomeLock;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the gateways that run on this machine, through their home folders. */
public final class LocalGateways {
  private static final String MAIN_CLASS = "dev.armature.launcher.Main";

  private final Path root;
  private final Path serviceHome;

  /** Looks at the machine whose /proc and /var are below {@code root}. */
  public LocalGateways(Path root) {
    this.root = root;
    this.serviceHome = root.resolve("var/lib/armature");
  }

  /**
   * Returns the gateway that runs in a home. An address left by one that died is not used, since
   * anyone may have taken its port.
   *
   * @throws Failure if the home is closed to this user, or is not to be trusted
   */
  public Optional<GatewayAddress> in(Path folder) {
    Path home = folder.toAbsolutePath().normalize();
    // Only root can have made the service's home, so its owner is one that root chose.
    boolean service = home.equals(serviceHome);
    try (var data = new DataFolder(home.resolve("data"), owner -> service || isMe(owner))) {
      if (!Files.exists(home.resolve("data/gateway.url")) || !data.isInUse()) {
        return Optional.empty();
      }
      return Optional.of(
          new GatewayAddress(
              GatewayAddress.parse(data.line("gateway.url")),
              data.line("admin.password"),
              Optional.of(home),
              Optional.empty()));
    } catch (NoSuchFileException | NotDirectoryException e) {
      return Optional.empty();
    } catch (AccessDeniedException e) {
      throw new Failure(
          Exit.DENIED,
          "This user may not read the login in %s. Use %s, or give --url and a token."
              .formatted(home, service ? "sudo" : "its owner's account"));
    } catch (IOException e) {
      throw new Failure(Exit.FAILED, "The home " + home + " cannot be read: " + e);
    }
  }

  private boolean isMe(UserPrincipal owner) {
    try {
      // By number where there is a /proc, since a container's user may have no name.
      return owner.equals(Files.getOwner(root.resolve("proc/self")));
    } catch (IOException noProc) {
      return owner.getName().equals(System.getProperty("user.name"));
    }
  }

  /**
   * Returns every gateway that runs: that of the current folder, the service, and this user's own.
   *
   * @param unusableHomes is called for each home that cannot be used
   */
  public List<GatewayAddress> all(Path currentFolder, Consumer<Failure> unusableHomes) {
    Set<Path> homes = new LinkedHashSet<>(List.of(currentFolder.toAbsolutePath(), serviceHome));
    for (Path process : list(root.resolve("proc"))) {
      if (Character.isDigit(process.getFileName().toString().charAt(0))) {
        homeOf(process).ifPresent(homes::add);
      }
    }
    List<GatewayAddress> found = new ArrayList<>();
    for (Path home : homes) {
      try {
        in(home)
            .filter(next -> found.stream().noneMatch(old -> old.address().equals(next.address())))
            .ifPresent(found::add);
      } catch (Failure e) {
        unusableHomes.accept(e);
      }
    }
    return found;
  }

  /** Finds a gateway's home by the lock file that its process keeps open. */
  private static Optional<Path> homeOf(Path process) {
    try {
      if (!Files.readString(process.resolve("cmdline"), ISO_8859_1).contains(MAIN_CLASS)) {
        return Optional.empty();
      }
    } catch (IOException ended) {
      return Optional.empty();
    }
    return list(process.resolve("fd")).stream()
        .flatMap(LocalGateways::openFile)
        .filter(file -> file.endsWith("data/" + HomeLock.FILE))
        .map(file -> file.resolve("../..").normalize())
        .findFirst();
  }

  private static Stream<Path> openFile(Path descriptor) {
    try {
      return Stream.of(Files.readSymbolicLink(descriptor));
    } catch (IOException closed) {
      return Stream.empty();
    }
  }

  private static List<Path> list(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : Stream.of(names).sorted().map(folder::resolve).toList();
  }
}
