package dev.armature.deploy.controllers;

import static dev.armature.api.DeviceException.Reason.INVALID;
import static dev.armature.api.DeviceException.Reason.UNKNOWN;

import dev.armature.api.DeviceException;
import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.SettingsFile;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes changes from the front ends and from Configuration Admin to the settings files. Used only
 * on the thread that watches those files.
 */
public final class SettingsEditor {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsEditor.class);

  /** The field of the console's form that names a new controller. */
  static final String NAME_FIELD = "name";

  private final ControllerFiles files;
  private final Path removed;
  private final Consumer<Path> onWrite;

  /**
   * Makes the editor of a folder.
   *
   * @param removed where a deleted file is kept if a person wrote comments in it
   */
  public SettingsEditor(ControllerFiles files, Path removed, Consumer<Path> onWrite) {
    this.files = files;
    this.removed = removed;
    this.onWrite = onWrite;
  }

  /** Saves a controller's whole settings. The result completes once the runtime has them. */
  public CompletableFuture<Void> save(String type, String name, Map<String, String> settings)
      throws IOException {
    Optional<Controller> old = files.holder(name);
    Controller controller =
        old.filter(each -> each.type().equals(type)).orElse(Controller.of(type, name));
    try {
      // A change of type is a change of file name, and takes the comments along.
      boolean moves = old.isPresent() && !old.get().equals(controller);
      Controller template = moves && !Files.exists(files.path(controller)) ? old.get() : controller;
      write(controller, read(template), settings);
      if (moves) {
        var unused = remove(old.get());
      }
    } catch (IllegalArgumentException e) {
      throw new DeviceException(INVALID, String.valueOf(e.getMessage()));
    }
    return files.reload(controller);
  }

  /** Deletes a controller's file. The result completes once the controller is gone. */
  public CompletableFuture<Void> delete(String name) throws IOException {
    Optional<Controller> controller = files.holder(name);
    if (controller.isEmpty()) {
      throw new DeviceException(UNKNOWN, "There is no controller " + Values.quote(name) + ".");
    }
    return remove(controller.get());
  }

  /** Saves what somebody else has set in Configuration Admin. No settings means deleted. */
  public void writeBack(String type, String pid, Optional<Map<String, String>> settings)
      throws IOException {
    Optional<Controller> known = files.holderOfPid(pid);
    if (known.isEmpty() && settings.isEmpty()) {
      return;
    }
    Map<String, String> form = new HashMap<>(settings.orElse(Map.of()));
    String field = Optional.ofNullable(form.remove(NAME_FIELD)).orElse("");
    String wanted = pid.contains("~") ? pid.substring(pid.indexOf('~') + 1) : field;
    Controller controller = known.orElseGet(() -> named(type, wanted));
    try {
      if (settings.isPresent()) {
        SettingsFile file = read(controller);
        write(controller, file, files.spelling(controller).chosen(form, file.values()));
        LOG.info("{}: saved from Configuration Admin", controller.file());
      } else {
        var unused = remove(controller);
      }
    } catch (IOException | IllegalArgumentException e) {
      LOG.error(
          "{} cannot be changed, so the change is undone: {}", controller.file(), e.toString());
    }
    var unused = files.reload(controller);
    files.unmirrorUnlessHeld(pid);
  }

  /** Makes Configuration Admin show the file again, after it has stored a form that was saved. */
  public void showFile(String pid) throws IOException {
    var unused = files.holderOfPid(pid).map(files::reload);
    files.unmirrorUnlessHeld(pid);
  }

  /**
   * Picks a free, valid name near the one asked for, since a program's update cannot be refused.
   */
  Controller named(String type, String wanted) {
    String cleaned = wanted.strip().replaceAll("[^A-Za-z0-9_-]+", "-").replaceFirst("^[_-]+", "");
    String stem = cleaned.isEmpty() ? type : cleaned;
    Controller controller = Controller.of(type, stem);
    for (int number = 2; !isFree(controller); number++) {
      controller =
          Controller.of(type, stem.substring(0, Math.min(stem.length(), 56)) + "-" + number);
    }
    return controller;
  }

  boolean isFree(Controller controller) {
    return Controller.isName(controller.name())
        && files.holder(controller.name()).isEmpty()
        && !Files.exists(files.path(controller));
  }

  SettingsFile read(Controller controller) throws IOException {
    Path path = files.path(controller);
    return Files.exists(path)
        ? SettingsFile.read(path)
        : SettingsFile.parse(controller.file(), new byte[0]);
  }

  private void write(Controller controller, SettingsFile old, Map<String, String> settings)
      throws IOException {
    Path path = files.path(controller);
    AtomicFile.write(path, old.edited(files.spelling(controller).merged(settings, old.values())));
    onWrite.accept(path);
  }

  private CompletableFuture<Void> remove(Controller controller) throws IOException {
    removeFile(controller);
    return files.reload(controller);
  }

  void removeFile(Controller controller) throws IOException {
    Path path = files.path(controller);
    if (read(controller).hasComments()) {
      Path kept = removed.resolve(controller.file());
      for (int number = 2; Files.exists(kept); number++) {
        kept = removed.resolve(controller.file() + "." + number);
      }
      AtomicFile.copy(path, kept);
      LOG.info("{} has comments, so a copy is kept as {}", controller.file(), kept);
    }
    Files.deleteIfExists(path);
    onWrite.accept(path);
  }
}
