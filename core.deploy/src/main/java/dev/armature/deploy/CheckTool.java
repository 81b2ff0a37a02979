package dev.armature.deploy;

import dev.armature.deploy.controllers.ControllerFiles;
import dev.armature.deploy.folder.FileName;
import dev.armature.deploy.jars.JarFiles;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.SettingsFile;
import dev.armature.internal.support.AdapterNames;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.spi.ToolProvider;

/** {@code armature check}: prints a settings file as understood, or what is wrong with it. */
final class CheckTool implements ToolProvider {
  /** The lines to print, which are problems unless the file is good. */
  private record Verdict(boolean good, List<String> lines) {
    static Verdict bad(String problem) {
      return new Verdict(false, List.of(problem));
    }
  }

  private final Gateway gateway;
  private final JarFiles jars;

  CheckTool(Gateway gateway, JarFiles jars) {
    this.gateway = gateway;
    this.jars = jars;
  }

  @Override
  public String name() {
    return "check";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... arguments) {
    Verdict verdict = check(Path.of(arguments[0]));
    verdict.lines().forEach((verdict.good() ? out : err)::println);
    return verdict.good() ? 0 : 1;
  }

  private Verdict check(Path path) {
    if (Files.isDirectory(path)) {
      return Verdict.bad(path + ": This is a folder. Name a .cfg file in it.");
    }
    if (!Files.isRegularFile(path)) {
      return Verdict.bad(path + ": There is no such file.");
    }
    String file = path.getFileName().toString();
    FileName name = FileName.of(file);
    try {
      if (file.equalsIgnoreCase(GatewayFile.NAME) && !isInDeployFolder(path)) {
        return gatewaySettings(GatewayFile.read(path));
      }
      if (name instanceof FileName.Controller controller) {
        return controllerSettings(path, controller);
      }
    } catch (IOException e) {
      return Verdict.bad(ControllerFiles.unreadable(file, e));
    }
    String other =
        "The gateway reads no settings from a file of this name. Name it armature.<type>-<name>.cfg.";
    return Verdict.bad(file + ": " + (name instanceof FileName.NearMiss miss ? miss.why() : other));
  }

  private static boolean isInDeployFolder(Path file) {
    return file.toAbsolutePath()
        .normalize()
        .endsWith(Path.of("deploy").resolve(file.getFileName()));
  }

  private static Verdict gatewaySettings(GatewayFile file) {
    if (!file.problems().isEmpty()) {
      return new Verdict(false, file.problems());
    }
    return understood(
        List.of("# The gateway's own settings"),
        file.settings().given(),
        file.settings().defaults(),
        GatewayFile.schema()::isSecret);
  }

  private Verdict controllerSettings(Path path, FileName.Controller controller) throws IOException {
    if (isInDeployFolder(path)) {
      // These are the drivers that the gateway will read it with. Jars elsewhere are not run.
      jars.installDriversOnly(path.toAbsolutePath().resolveSibling("."));
    }
    SettingsFile file = SettingsFile.read(path);
    SettingsReport report = gateway.check(controller.type(), controller.name(), file.values());
    List<String> problems = file.errorsWith(report.problems());
    if (!problems.isEmpty()) {
      return new Verdict(false, problems);
    }
    List<String> heading = new ArrayList<>();
    for (DriverView each : gateway.drivers()) {
      if (each.type().equals(controller.type())) {
        heading.add(
            "# Controller %s: %s (driver %s %s)"
                .formatted(controller.name(), each.title(), each.type(), each.version()));
      }
    }
    String devices = report.devices().isEmpty() ? "none" : String.join(", ", report.devices());
    heading.add("# Devices: " + devices);
    heading.addAll(portAdvice(report.given().getOrDefault("port", "")));
    return understood(heading, report.given(), report.defaults(), key -> false);
  }

  /** Linux numbers USB adapters in the order in which it finds them. */
  private static List<String> portAdvice(String port) {
    if (!port.matches(".*/tty(USB|ACM)\\d+")) {
      return List.of();
    }
    String remedy =
        AdapterNames.byId(AdapterNames.dev(), port)
            .map(name -> "Write port = " + name)
            .orElse("Use the name in /dev/serial/by-id that 'armature ports' shows.");
    return List.of("# Note: " + port + " may become another adapter's name. " + remedy);
  }

  private static Verdict understood(
      List<String> heading,
      Map<String, String> given,
      Map<String, String> defaults,
      Predicate<String> isSecret) {
    List<String> lines = new ArrayList<>(heading);
    given.forEach(
        (key, value) -> lines.add(key + " = " + (isSecret.test(key) ? "(not shown)" : value)));
    if (!defaults.isEmpty()) {
      lines.addAll(List.of("", "# Left to their defaults:"));
      defaults.forEach((key, value) -> lines.add("# " + key + " = " + value));
    }
    return new Verdict(true, lines);
  }
}
