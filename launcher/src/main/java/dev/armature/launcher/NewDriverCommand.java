package dev.armature.launcher;

import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.Values;
import dev.armature.launcher.gateway.Installation;
import dev.armature.launcher.gateway.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "new-driver",
    description =
        "Writes a Maven project with a working driver, its simulated board and its tests.",
    footer = {"", "Example:", "  armature new-driver acme && cd acme && mvn verify"})
final class NewDriverCommand implements Callable<Integer> {
  private static final Pattern TYPE = Pattern.compile("[a-z][a-z0-9]{0,31}");

  /** The template is itself a project that builds, for a type named acme. */
  private static final Pattern PLACEHOLDER = Pattern.compile("(example[./\\\\])?[Aa]cme");

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "TYPE",
      description = "The board's name in armature.TYPE-NAME.cfg: lower-case letters and digits.")
  String type;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "The project's folder, which must be new or empty. Default: TYPE.")
  @Nullable Path dir;

  @Override
  public Integer call() throws Refusal, IOException {
    Installation installation = Installation.locate();
    checkType(installation);
    Path project = dir == null ? Path.of(type) : dir;
    checkEmpty(project);

    Path template = installation.root().resolve("examples/template");
    for (Path file : filesIn(template)) {
      Path copy = project.resolve(rename(template.relativize(file).toString()));
      Files.writeString(withFolder(copy), rename(Files.readString(file)));
    }
    for (Path jar : filesIn(installation.root().resolve("sdk"))) {
      Files.write(
          withFolder(project.resolve("sdk").resolve(jar.getFileName())), Files.readAllBytes(jar));
    }
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote the driver %s to %s. In that folder, run%n%n  mvn verify%n%nand copy target/%s-driver-1.0.0.jar"
                + " to a gateway's deploy folder. README.md says what to change.%n",
            type, project.toAbsolutePath().normalize(), type);
    return 0;
  }

  private void checkType(Installation installation) throws Refusal, IOException {
    if (!TYPE.matcher(type).matches()) {
      throw new Refusal(
          "%s cannot name a type. Use up to 32 lower-case letters and digits, beginning with a letter."
              .formatted(Values.quote(type)));
    }
    if (installation.drivers().stream()
        .anyMatch(jar -> jar.endsWith("dev.armature.driver." + type + ".jar"))) {
      throw new Refusal(
          "Armature has a driver named "
              + type
              + ", which the new one would replace. Choose another name.");
    }
  }

  private static void checkEmpty(Path project) throws Refusal, IOException {
    if (!Folders.list(project).isEmpty()) {
      throw new Refusal(project + " is not empty. Give a new or empty folder with --dir.");
    }
    if (Files.exists(project) && !Files.isDirectory(project)) {
      throw new Refusal(project + " is a file. Give a new or empty folder with --dir.");
    }
  }

  private String rename(String text) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(replacement(found)));
  }

  private String replacement(MatchResult found) {
    String packagePrefix = found.group(1);
    if (packagePrefix != null) {
      return packagePrefix + type + (SourceVersion.isKeyword(type) ? "_" : "");
    }
    return found.group().equals("acme")
        ? type
        : Character.toUpperCase(type.charAt(0)) + type.substring(1);
  }

  private static List<Path> filesIn(Path folder) throws Refusal, IOException {
    if (!Files.isDirectory(folder)) {
      throw new Refusal(folder + " is missing. Install Armature again.");
    }
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !file.startsWith(folder.resolve("target")))
          .toList();
    }
  }

  private static Path withFolder(Path file) throws Refusal {
    Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new Refusal(
          "cannot make " + folder + ". Give a folder that you may write to with --dir.", e);
    }
    return file;
  }
}
