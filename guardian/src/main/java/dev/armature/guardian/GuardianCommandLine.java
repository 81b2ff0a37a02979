package dev.armature.guardian;

import dev.armature.guardian.process.GuardianMain;
import dev.armature.internal.gateway.Guardian;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How the guardian process is started. */
final class GuardianCommandLine {
  /**
   * Longer than the runtime's own limit, so that the gateway always knows when the guardian may
   * have acted.
   */
  private static final Duration SILENCE_LIMIT = Guardian.FREEZE.plusMillis(200);

  /**
   * A signal for the gateway's whole process group or service must not take the guardian with it.
   * So it ignores the catchable ones, and leaves the group where setsid is at hand.
   */
  private static final String DETACH =
      "trap '' HUP INT QUIT TERM TSTP; command -v setsid >/dev/null && exec setsid \"$@\"; exec \"$@\"";

  private static final List<String> SMALL_JVM =
      List.of(
          "-Xint",
          "-Xrs",
          "-Xmx8m",
          "-Xss256k",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-XX:+DisplayVMOutputToStderr",
          "-Xlog:disable");

  private GuardianCommandLine() {}

  /** Returns why there can be no guardian here, if there cannot. */
  static Optional<String> obstacle(String system, Path jar) {
    if (!system.equals("Linux")) {
      return Optional.of(
          "it needs Linux, where a second process can write to an open serial port, and this is "
              + system);
    }
    return Files.isRegularFile(jar) ? Optional.empty() : Optional.of(jar + " is missing");
  }

  static ProcessBuilder command(Path classPath, Path lockFile) {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", DETACH, "armature-guardian"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(SMALL_JVM);
    command.addAll(
        List.of(
            "-cp",
            classPath.toString(),
            GuardianMain.class.getName(),
            Long.toString(SILENCE_LIMIT.toMillis()),
            lockFile.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // These hold options meant for the gateway: agents, debuggers, heap sizes.
    Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    return builder;
  }
}
