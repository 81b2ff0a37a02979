package dev.armature.itest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The build's tar.gz, or the one that {@code -Ditest.archive} names, unpacked outside the checkout.
 * Tests share it, so they leave it as it is.
 */
public record Distribution(Path root) {
  private static final Map<Boolean, Distribution> UNPACKED = new ConcurrentHashMap<>();
  private static final Map<Distribution, Distribution> UNGUARDED = new ConcurrentHashMap<>();

  public static Distribution shipped() {
    return UNPACKED.computeIfAbsent(true, Distribution::unpack);
  }

  /** The same, with drivers/ empty. */
  public static Distribution withoutDrivers() {
    return UNPACKED.computeIfAbsent(false, Distribution::unpack);
  }

  private static Distribution unpack(boolean drivers) {
    String name = "armature-" + Checkout.version();
    String built = "launcher/target/" + name + ".tar.gz";
    Path archive = Checkout.root().resolve(System.getProperty("itest.archive", built));
    // The space and the percent sign find whatever treats a path as words or as a URL.
    Path folder = Scratch.folder("install 100%");
    String exclude = "--exclude=" + name + (drivers ? "/none" : "/drivers/*");
    Program.succeed("tar", exclude, "-xzf", archive.toString(), "-C", folder.toString());
    Distribution distribution = new Distribution(folder.resolve(name));
    Io.run(() -> Files.createDirectories(distribution.root.resolve("drivers")));
    return distribution;
  }

  /**
   * A copy of this with no guardian, for a test that is about something else. With one, a busy
   * machine that stalls the gateway for a second latches its emergency stop.
   */
  public Distribution withoutGuardian() {
    return UNGUARDED.computeIfAbsent(this, Distribution::copyWithoutGuardian);
  }

  private Distribution copyWithoutGuardian() {
    Path copy = copy("unguarded");
    Io.run(() -> Files.delete(copy.resolve("lib/bundles/dev.armature.guardian.jar")));
    return new Distribution(copy);
  }

  /** A copy of this with one more bundle built in. */
  public Distribution withBundle(String fileName, byte[] bundle) {
    Path copy = copy("extended");
    Io.run(() -> Files.write(copy.resolve("lib/bundles").resolve(fileName), bundle));
    return new Distribution(copy);
  }

  private Path copy(String folder) {
    Path copy = Scratch.folder(folder).resolve(root.getFileName());
    Program.succeed("cp", "-Rp", root.toString(), copy.toString());
    return copy;
  }

  /** The shipped jar of a driver such as {@code motormindc}. */
  public Path driver(String type) {
    return root.resolve("drivers/dev.armature.driver." + type + ".jar");
  }

  /** {@code bin/armature} with these arguments, on the tests' own Java, in an empty folder. */
  public ProcessBuilder command(String... arguments) {
    List<String> command = new ArrayList<>(List.of(root.resolve("bin/armature").toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(Scratch.folder("cwd").toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().keySet().removeIf(name -> name.startsWith("ARMATURE_"));
    return builder;
  }

  /** Starts {@code bin/armature}. */
  public Program start(String... arguments) {
    return Program.start(command(arguments));
  }

  /** Runs {@code bin/armature} to its end, whatever its exit status. */
  public Program run(String... arguments) {
    Program program = start(arguments);
    program.awaitExit();
    return program;
  }
}
