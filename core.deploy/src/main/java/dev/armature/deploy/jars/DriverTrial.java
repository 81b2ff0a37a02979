package dev.armature.deploy.jars;

import dev.armature.deploy.folder.FileName;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tries a driver that does not serve yet on the controllers' settings, with no port. It goes by the
 * files, so that a start of the gateway judges a jar just as a running gateway does.
 */
record DriverTrial(HostedBundles host, Path folder) {
  private static final String REMEDY =
      " To change over all the same, first switch that controller's file off, and then adapt it.";

  /** Throws unless the copy opens each controller that a present driver opens, with its devices. */
  void run(InstalledJar copy, List<InstalledJar> present) throws IOException, BadJarException {
    for (Path file : Folders.list(folder)) {
      if (FileName.of(file.getFileName().toString()) instanceof FileName.Controller controller) {
        List<InstalledJar> drivers =
            present.stream()
                .filter(each -> host.types(each.id()).contains(controller.type()))
                .toList();
        boolean replacesItsDriver =
            drivers.stream()
                .anyMatch(each -> each.file.equals(copy.file) && host.serves(each.id()));
        if (replacesItsDriver || copy.types.contains(controller.type())) {
          compare(copy, drivers, controller, settings(file));
        }
      }
    }
  }

  private static Map<String, String> settings(Path file) {
    try {
      return SettingsFile.read(file).values();
    } catch (IOException opensNoController) {
      return Map.of();
    }
  }

  private void compare(
      InstalledJar copy,
      List<InstalledJar> drivers,
      FileName.Controller controller,
      Map<String, String> settings)
      throws BadJarException {
    String type = controller.type();
    Optional<SettingsReport> before =
        drivers.stream()
            .sorted(InstalledJar.BEST_FIRST)
            .map(each -> host.check(each.id(), type, controller.name(), settings))
            .filter(report -> report.problems().isEmpty())
            .findFirst();
    if (before.isEmpty()) {
      return;
    }
    String cannot = "It cannot open " + controller.name() + ". ";
    if (!copy.types.contains(type)) {
      throw new BadJarException(cannot + "It has no driver for the type " + type + "." + REMEDY);
    }
    SettingsReport after = host.check(copy.id(), type, controller.name(), settings);
    if (!after.problems().isEmpty()) {
      String why = cannot + after.problems().get(0).message();
      throw after.problems().get(0).key().isEmpty()
          ? BadJarException.ofCode(why)
          : new BadJarException(why + REMEDY);
    }
    for (String device : before.get().devices()) {
      if (!after.devices().contains(device)) {
        throw new BadJarException(cannot + "The device " + device + " would be gone." + REMEDY);
      }
    }
  }
}
