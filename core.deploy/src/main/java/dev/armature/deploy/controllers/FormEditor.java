package dev.armature.deploy.controllers;

import static dev.armature.api.DeviceException.Reason.INVALID;

import dev.armature.api.DeviceException;
import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves the forms of the console's Configuration page, and refuses one that would not do what it
 * shows. Used only on the thread that watches the settings files.
 */
public record FormEditor(ControllerFiles files, SettingsEditor editor) {
  private static final Logger LOG = LoggerFactory.getLogger(FormEditor.class);

  /** The whole settings that a form gives to a controller. */
  public record Edit(Controller controller, Map<String, String> settings) {}

  /** Returns what saving a form would write. */
  public Edit read(String type, String pid, Map<String, Object> form) throws IOException {
    Map<String, String> settings = new HashMap<>(ConfigAdminMirror.settings(form));
    String name = Objects.toString(settings.remove(SettingsEditor.NAME_FIELD), "").strip();
    // The file may hold an edit that has not been noticed yet.
    var unused = files.holderOfPid(pid).map(files::reload);
    Optional<Controller> known = files.holderOfPid(pid);
    String shown = Objects.toString(form.get(Deployment.REVISION), "").strip();
    if (!shown.isEmpty() && !shown.equals(known.map(files::revision).orElse(""))) {
      throw refusal(
          "These settings were changed elsewhere after this form was opened, and saving it would"
              + " undo that. Open the form again.");
    }
    Controller controller =
        known.orElseGet(
            () -> fresh(type, pid.contains("~") ? pid.substring(pid.indexOf('~') + 1) : name));
    if (!name.isEmpty() && !name.equals(controller.name())) {
      throw refusal(
          "This form cannot rename %s. Empty the name, or rename the file %s."
              .formatted(controller.name(), controller.file()));
    }
    return new Edit(
        controller, files.spelling(controller).chosen(settings, editor.read(controller).values()));
  }

  private Controller fresh(String type, String name) {
    if (name.isEmpty()) {
      return editor.named(type, name);
    }
    if (!Controller.isName(name)) {
      throw refusal(Values.quote(name) + " cannot name a controller. " + Controller.NAME_RULE);
    }
    if (!editor.isFree(Controller.of(type, name))) {
      throw refusal("There is a controller named " + name + " already. Choose another name.");
    }
    return Controller.of(type, name);
  }

  /** Writes a form to its file, marks it as saved, and returns its controller. */
  public Controller save(String type, String pid, Map<String, Object> form) throws IOException {
    Edit edit = read(type, pid, form);
    var unused = editor.save(type, edit.controller().name(), edit.settings());
    form.put(ConfigAdminMirror.SAVED, true);
    LOG.info("{}: saved from Configuration Admin", edit.controller().file());
    return edit.controller();
  }

  /** Removes the file of a configuration, and returns whether it had one. */
  public boolean delete(String pid) throws IOException {
    Optional<Controller> known = files.holderOfPid(pid);
    if (known.isPresent()) {
      editor.removeFile(known.get());
    }
    return known.isPresent();
  }

  private static DeviceException refusal(String why) {
    return new DeviceException(INVALID, why);
  }
}
