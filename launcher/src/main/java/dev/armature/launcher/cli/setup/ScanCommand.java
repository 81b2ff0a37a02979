package dev.armature.launcher.cli.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.SettingsFile;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.SignatureText;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Finds the boards of one type on a port, and prints their settings files.",
      "It only reads from the boards, and needs no running gateway."
    },
    footer = {
      "  armature scan motormindc /dev/ttyUSB0",
      "  armature scan bmsd /dev/ttyUSB1 --save --home ~/conveyor"
    })
public final class ScanCommand extends ClientCommand {
  @Parameters(index = "0", paramLabel = "TYPE", description = "A driver's type, such as bmsd.")
  String type = "";

  @Parameters(index = "1", paramLabel = "PORT", description = "One that 'armature ports' lists.")
  String port = "";

  @Option(names = "--baud", paramLabel = "N", description = "Try only this speed.")
  @Nullable Integer baud;

  @Option(
      names = "--every-address",
      description = "Also send the probes that a Gertbot on this port would act on.")
  boolean everyAddress;

  @Option(names = "--save", description = "Put the files of new boards in the home's deploy/.")
  boolean save;

  @Override
  protected void run(Printer out) {
    gateway
        .find()
        .ifPresentOrElse(
            api -> scan(api, out, (name, settings) -> saveThrough(api, name, settings)),
            () ->
                gateway.borrow(
                    out,
                    api -> scan(api, out, (name, settings) -> saveInHome(api, name, settings))));
  }

  /**
   * The saver takes a board's name and settings, and returns a message that says where they went.
   */
  private void scan(ApiClient api, Printer out, BiFunction<String, JsonValue, String> saver) {
    JsonValue request =
        JsonValue.object()
            .with("port", TaskProgress.port(port))
            .with("baud", baud)
            .with("everyAddress", everyAddress);
    JsonValue task = TaskProgress.run(api, out, ApiClient.path("/drivers/%s/scan", type), request);
    List<JsonValue> found = task.get("found").items();
    if (found.isEmpty()) {
      noteSkipped(out, task);
      throw new Failure(Exit.NO_BOARD, task.text("message"));
    }
    out.result(task, () -> TextTable.paragraphs(found.stream().map(this::file).toList()));
    out.note(task.text("message"));
    noteSkipped(out, task);
    List<JsonValue> fresh = found.stream().filter(board -> !board.is("configured")).toList();
    if (save) {
      fresh.forEach(board -> out.note(saver.apply(board.text("name"), board.get("settings"))));
    } else if (!fresh.isEmpty()) {
      out.note("Run this again with --save to put the settings in deploy/.");
    }
  }

  private static void noteSkipped(Printer out, JsonValue task) {
    List<String> skipped = task.get("skipped").items().stream().map(JsonValue::text).toList();
    if (!skipped.isEmpty()) {
      out.note(
          "Skipped the addresses %s: a Gertbot would act on their probes. If this port has none, add --every-address."
              .formatted(String.join(", ", skipped)));
    }
  }

  private List<String> file(JsonValue board) {
    String name = fileName(board.text("name"));
    if (board.is("configured")) {
      return List.of("# deploy/" + name + " is there already: " + board.text("description"));
    }
    List<String> lines =
        new ArrayList<>(List.of("# deploy/" + name, "# " + board.text("description")));
    lines.addAll(new String(content(board.get("settings")), UTF_8).lines().toList());
    return lines;
  }

  private String fileName(String controller) {
    return "armature." + type + "-" + controller + ".cfg";
  }

  private static byte[] content(JsonValue settings) {
    Map<String, String> values = new LinkedHashMap<>();
    settings.fields().forEach((key, value) -> values.put(key, value.text()));
    try {
      return SettingsFile.parse("", new byte[0]).edited(values);
    } catch (IllegalArgumentException e) {
      throw new Failure(Exit.FAILED, String.valueOf(e.getMessage()));
    }
  }

  private String saveThrough(ApiClient api, String name, JsonValue settings) {
    api.put(
        ApiClient.path("/controllers/%s", name),
        JsonValue.object().with("type", type).with("settings", settings));
    return "Saved deploy/" + fileName(name) + " in the gateway at " + api.target() + ".";
  }

  /** Checks for an existing file itself, because the temporary gateway does not know this home. */
  private String saveInHome(ApiClient api, String name, JsonValue settings) {
    Path deploy = gateway.home().resolve("deploy");
    try {
      Files.createDirectories(deploy);
      List<Path> present;
      try (Stream<Path> files = Files.list(deploy)) {
        present = files.filter(file -> file.toString().endsWith(".cfg")).toList();
      }
      for (Path file : present) {
        if (isSameBoard(file, settings, usualAddress(api))) {
          return "Kept " + file + ", which is for the same board.";
        }
      }
      Path file = deploy.resolve(fileName(name));
      for (int suffix = 2; Files.exists(file); suffix++) {
        file = deploy.resolve(fileName(name + "-" + suffix));
      }
      AtomicFile.write(file, content(settings));
      return "Saved " + file + ".";
    } catch (IOException e) {
      throw new Failure(
          Exit.FAILED, "Cannot save in " + deploy + " (" + e + "). Choose another with --home.");
    }
  }

  private boolean isSameBoard(Path file, JsonValue settings, String usualAddress)
      throws IOException {
    if (!file.getFileName().toString().startsWith("armature." + type + "-")) {
      return false;
    }
    Map<String, String> old = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    old.putAll(SettingsFile.read(file).values());
    String address = settings.text("address");
    return settings.text("port").equals(old.get("port"))
        && address.equals(old.getOrDefault("address", usualAddress));
  }

  private String usualAddress(ApiClient api) {
    JsonValue driver = SignatureText.find(api.get("/drivers").items(), "type", type, "driver");
    return driver.get("settings").items().stream()
        .filter(setting -> setting.text("name").equals("address"))
        .map(setting -> setting.text("default"))
        .findFirst()
        .orElse("");
  }
}
