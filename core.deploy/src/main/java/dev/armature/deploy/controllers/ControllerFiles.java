package dev.armature.deploy.controllers;

import static java.util.stream.Collectors.toSet;

import dev.armature.deploy.folder.FileChangeHandler;
import dev.armature.deploy.folder.FileName;
import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.deploy.folder.Rejections;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.hosting.Configurator;
import dev.armature.internal.hosting.Configurator.Source;
import dev.armature.internal.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands the deploy folder's settings files to the runtime, without waiting for it, and mirrors
 * them. Used only on the thread that watches those files.
 */
public final class ControllerFiles implements FileChangeHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerFiles.class);

  // Editors empty a file or move it away before they write it, and "address = 1" may be half of 12.
  private static final Duration WHOLE = Duration.ofMillis(200);
  private static final Duration DOUBTFUL = Duration.ofSeconds(1);

  /**
   * The file that has a controller's name.
   *
   * @param source what the runtime was last given
   * @param applied completes once the runtime has applied that
   * @param revision when the settings last changed
   */
  private record Holder(
      Controller controller, Source source, CompletableFuture<Void> applied, String revision) {}

  private final Path folder;
  private final Gateway gateway;
  private final Configurator runtime;
  private final ConfigAdminMirror mirror;
  private final Rejections rejections;
  private final Map<String, Holder> holders = new LinkedHashMap<>();

  /** Files that wait for a name which another file has. */
  private final List<Controller> waiting = new ArrayList<>();

  /** The files for which the runtime kept names from the last run. */
  private final Set<String> hadNames = new HashSet<>();

  private boolean restored;

  public ControllerFiles(
      Path folder,
      Gateway gateway,
      Configurator runtime,
      ConfigAdminMirror mirror,
      Rejections rejections) {
    this.folder = folder;
    this.gateway = gateway;
    this.runtime = runtime;
    this.mirror = mirror;
    this.rejections = rejections;
  }

  @Override
  public boolean handles(FileName name) {
    return name instanceof Controller || name instanceof FileName.NearMiss;
  }

  @Override
  public Duration settleTime(Path file) {
    try {
      return SettingsFile.read(file).endsWithLineEnd() ? WHOLE : DOUBTFUL;
    } catch (IOException goneOrUnreadable) {
      return WHOLE;
    }
  }

  @Override
  public void changed(List<Path> files) {
    for (Path each : restored ? files : holdersFirst(files)) {
      String file = each.getFileName().toString();
      FileName name = FileName.of(file);
      if (name instanceof Controller controller) {
        var unused = reload(controller);
      } else if (name instanceof FileName.NearMiss miss && Files.exists(each)) {
        rejections.add(file, miss.why());
      } else {
        rejections.remove(file);
      }
    }
  }

  /** At the start, puts first the files that had their names before. */
  private List<Path> holdersFirst(List<Path> files) {
    restored = true;
    hadNames.addAll(
        runtime.restore(
            files.stream().map(each -> each.getFileName().toString()).collect(toSet())));
    return files.stream()
        .sorted(Comparator.comparing(each -> !hadNames.contains(each.getFileName().toString())))
        .toList();
  }

  /** Reads a file again, which may be gone. The result completes once the runtime has followed. */
  CompletableFuture<Void> reload(Controller controller) {
    waiting.remove(controller);
    Controller holder = holder(controller.name()).orElse(controller);
    if (holder.equals(controller) || !Files.exists(path(controller))) {
      rejections.remove(controller.file());
    } else {
      waiting.add(controller);
      rejections.add(
          controller.file(),
          "%s already has the name %s. Rename one of the two files."
              .formatted(holder.file(), holder.name()));
    }
    return holder.equals(controller) ? load(controller) : CompletableFuture.allOf();
  }

  private CompletableFuture<Void> load(Controller controller) {
    String file = controller.file();
    try {
      SettingsFile content = SettingsFile.read(path(controller));
      String errors = String.join(" ", content.errors().stream().limit(5).toList());
      return handOver(controller, new Source(file, content.values(), content.lines(), errors));
    } catch (NoSuchFileException gone) {
      return drop(controller);
    } catch (IOException e) {
      return handOver(controller, new Source(file, Map.of(), Map.of(), unreadable(file, e)));
    }
  }

  private CompletableFuture<Void> handOver(Controller controller, Source written) {
    Map<String, String> settings = new LinkedHashMap<>();
    SettingsSpelling spelling = spelling(controller);
    written.settings().forEach((key, value) -> settings.put(spelling.key(key), value));
    settings.keySet().removeIf(ConfigAdminMirror::isReserved);
    Source source = new Source(written.file(), settings, written.lines(), written.error());
    Holder holder = holders.get(controller.name());
    // The same settings a second time would make the runtime retry a driver that has failed.
    if (holder == null || !holder.source().equals(source)) {
      var applied = runtime.configure(controller.type(), controller.name(), source);
      String revision =
          holder != null && holder.source().settings().equals(settings)
              ? holder.revision()
              : Instant.now().toString();
      holder = new Holder(controller, source, applied, revision);
      holders.put(controller.name(), holder);
    }
    try {
      mirror.show(controller, source, holder.revision());
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn("The console cannot show {}: {}", controller.file(), e.toString());
    }
    return holder.applied();
  }

  /** Returns the message for a file that cannot be read. */
  public static String unreadable(String file, IOException failure) {
    return "%s: The file cannot be read (%s). Let the user %s read it."
        .formatted(file, failure.getClass().getSimpleName(), System.getProperty("user.name"));
  }

  private CompletableFuture<Void> drop(Controller controller) {
    boolean wasRestored = hadNames.remove(controller.file());
    if (holders.remove(controller.name()) == null && !wasRestored) {
      return CompletableFuture.allOf();
    }
    LOG.info("{} is gone: removing {}", controller.file(), controller.name());
    CompletableFuture<Void> removed = runtime.remove(controller.type(), controller.name());
    try {
      mirror.delete(controller.pid());
    } catch (IOException e) {
      LOG.warn("The console still shows {}: {}", controller.file(), e.toString());
    }
    changed(waiting.stream().map(this::path).toList());
    return removed;
  }

  /** Spells the keys as the drivers that now serve would, without reading any file again. */
  public void driversChanged() {
    for (Holder each : List.copyOf(holders.values())) {
      var unused = handOver(each.controller(), each.source());
    }
  }

  /**
   * Removes the controllers whose files went while this bundle was stopped. The result completes
   * once the runtime has applied all the files.
   */
  public CompletableFuture<Void> finishFirstPass() throws IOException {
    List<CompletableFuture<Void>> changes = new ArrayList<>();
    holders.values().forEach(each -> changes.add(each.applied()));
    for (ControllerView each : gateway.controllers()) {
      if (holderOfPid(Controller.of(each.type(), each.name()).pid()).isEmpty()) {
        changes.add(runtime.remove(each.type(), each.name()));
      }
    }
    for (String pid : mirror.shown()) {
      unmirrorUnlessHeld(pid);
    }
    return CompletableFuture.allOf(changes.toArray(CompletableFuture<?>[]::new));
  }

  /** Deletes a configuration that has no file. */
  void unmirrorUnlessHeld(String pid) throws IOException {
    if (holderOfPid(pid).isEmpty()) {
      mirror.delete(pid);
    }
  }

  Optional<Controller> holderOfPid(String pid) {
    return holders.values().stream()
        .map(Holder::controller)
        .filter(each -> each.pid().equals(pid))
        .findAny();
  }

  Optional<Controller> holder(String name) {
    return Optional.ofNullable(holders.get(name)).map(Holder::controller);
  }

  /** Returns when a controller's settings last changed; empty if it has no file. */
  String revision(Controller controller) {
    return Optional.ofNullable(holders.get(controller.name()))
        .filter(each -> each.controller().equals(controller))
        .map(Holder::revision)
        .orElse("");
  }

  Path path(Controller controller) {
    return folder.resolve(controller.file());
  }

  SettingsSpelling spelling(Controller controller) {
    return SettingsSpelling.of(controller.type(), gateway.drivers());
  }
}
