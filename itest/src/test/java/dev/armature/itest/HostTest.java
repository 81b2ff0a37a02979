package dev.armature.itest;

import static dev.armature.itest.Wait.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.serial.Ser2net;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway on unusual hosts, which these tests make out of private Linux namespaces. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class HostTest {
  private static final String NOEXEC =
      "mount --bind \"%1$s\" \"%1$s\" && mount -o remount,bind,noexec \"%1$s\"";

  private final Home home = Home.empty();
  private final Wire wire = new Simulator().addFromClassPath().wire("bench");
  private final SimulatedBoard board = wire.add("motormindc", Map.of());
  private final Path folder = Scratch.folder("host");
  private Terminal terminal;

  @BeforeEach
  void plugIn() throws IOException {
    terminal = wire.openTerminal(folder.resolve("tty"));
    usePort(terminal.path());
  }

  @AfterEach
  void unplug() {
    terminal.close();
  }

  private void usePort(Object port) {
    home.controller("motormindc", "rover", "port = " + port, "replyTimeoutMs = 2000");
  }

  private ProcessBuilder run() {
    return Distribution.shipped().command("run", "--home", home.root().toString(), "--port", "0");
  }

  /** Starts the gateway with its own mounts, from a script in which "$@" is its command. */
  private Gateway startInNamespace(String script, String... options) {
    List<String> command = new ArrayList<>(List.of("unshare", "--map-root-user", "--mount"));
    command.addAll(List.of(options));
    Program trial = Program.start("sh", "-c", String.join(" ", command) + " true");
    if (trial.awaitExit() != 0) {
      SystemPackages.unavailable("This test needs user namespaces: " + trial.err());
    }
    ProcessBuilder builder = run();
    command.addAll(List.of("sh", "-c", script, "sh"));
    command.addAll(builder.command());
    return new Gateway(Program.start(builder.command(command)), home);
  }

  private Gateway startInContainer(String script) {
    return startInNamespace(script, "--pid", "--fork", "--mount-proc", "--kill-child");
  }

  private void runMotor(Gateway gateway) {
    gateway.awaitState("rover", "online");
    gateway
        .api()
        .post("/devices/rover.motor1/power", Map.of("value", 0.5, "untilStopped", true))
        .ok();
    patiently().until(() -> board.shaft("motor1").isDriven());
  }

  private void awaitMotorStopped() {
    patiently().until(() -> !board.shaft("motor1").isDriven());
  }

  private static void crash(Gateway gateway) {
    gateway
        .program()
        .handle()
        .descendants()
        .filter(each -> each.info().command().orElse("").endsWith("/java"))
        .filter(each -> each.info().commandLine().orElse("").contains("launcher.Main"))
        .findAny()
        .orElse(gateway.program().handle())
        .destroyForcibly();
  }

  /** The second script stands for an init that ends with its child, as Docker's --init does. */
  @ParameterizedTest
  @ValueSource(strings = {"exec \"$@\"", "\"$@\"; exit $?"})
  void aContainerOutlivesACrashUntilTheGuardianHasStoppedTheMotor(String firstProcess) {
    Gateway gateway = startInContainer(firstProcess);
    runMotor(gateway);

    crash(gateway);

    assertThat(gateway.program().awaitExit()).isNotZero();
    awaitMotorStopped();
  }

  @Test
  void aContainerStopsInOrderWhenItsFirstProcessIsToldTo() {
    Gateway gateway = startInContainer("exec \"$@\"");
    runMotor(gateway);

    gateway.program().handle().children().forEach(ProcessHandle::destroy);

    assertThat(gateway.program().awaitExit()).isZero();
    assertThat(gateway.log()).contains("Stopping: SIGTERM").doesNotContain("armature guardian");
    awaitMotorStopped();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "rfc2217"})
  void gatewayAndGuardianTryEveryAddressOfAHostWithAnUnderscore(String scheme) throws IOException {
    Path hosts =
        Files.writeString(
            folder.resolve("hosts"),
            "127.0.0.1 localhost serial_server\n127.0.0.2 serial_server\n");
    try (Ser2net server = new Ser2net(scheme, terminal.path(), 38_400, "127.0.0.2")) {
      usePort(server.url().replace("127.0.0.2", "serial_server"));
      try (Gateway gateway =
          startInNamespace("mount --bind '" + hosts + "' /etc/hosts && exec \"$@\"")) {
        runMotor(gateway);
        crash(gateway);
        awaitMotorStopped();
      }
    }
  }

  @Test
  void aHomeThatAllowsNoProgramsWorksInFull() {
    try (Gateway gateway = startWithNoexec(home.root(), folder)) {
      runMotor(gateway);
      gateway.program().signal("HUP");
      assertThat(gateway.program().awaitExit()).isZero();
      awaitMotorStopped();
      assertThat(gateway.log()).doesNotContain("did not load");
      assertThat(folder.toFile().list()).containsExactly("tty");
    }
  }

  @Test
  void withNoTemporaryFolderForProgramsEitherThePortStillOpens() {
    try (Gateway gateway = startWithNoexec(home.root(), home.root())) {
      runMotor(gateway);
      assertThat(gateway.log()).contains("noexec");
    }
  }

  /** The user's own folder, where jSerialComm turns last, always allows programs. */
  private Gateway startWithNoexec(Path noexec, Path temporary) {
    return startInNamespace(
        NOEXEC.formatted(noexec)
            + " && ARMATURE_JAVA_OPTS='-Djava.io.tmpdir=%s -Duser.home=%s' exec \"$@\""
                .formatted(temporary, Scratch.folder("user")));
  }

  @Test
  void neitherAnArabicLocaleNorAnAsciiOneChangesAnything() {
    byte[] driver = TestBundle.withVersion(Distribution.shipped().driver("motormindc"), "2.0.0");
    home.drop("driver.jar", driver);
    // By the shell, since this JVM's own locale may have no way to name these files.
    String rename =
        "cd \"$0\" && cp driver.jar \"$(printf 'latin\\366.jar')\" && mv driver.jar \"$(printf 'f\\303\\266rder.jar')\"";
    Program.succeed("sh", "-c", rename, home.deploy().toString());
    home.drop("armature.motormindc-bad.cfg", "port = sim\ngröße = 1\n".getBytes(UTF_8));

    try (Gateway gateway = new Gateway(Program.start(foreign(run())), home)) {
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("2.0.0");
      gateway.awaitLog("förder.jar: started");
      Distribution armature = Distribution.shipped();
      for (ProcessBuilder command :
          List.of(
              armature.command("status", "--home", home.root().toString()),
              armature.command("check", home.settingsFile("motormindc", "bad").toString()))) {
        Program program = Program.start(foreign(command));
        program.awaitExit();
        assertThat(program.out() + program.err()).contains("bad.cfg:2: \"größe\" is not a setting");
      }
    } finally {
      Program.succeed("rm", "-rf", home.root().toString());
    }
  }

  /** Java takes its language from these options as it would from an installed locale. */
  private static ProcessBuilder foreign(ProcessBuilder command) {
    command.environment().put("LC_ALL", "C");
    command.environment().put("ARMATURE_JAVA_OPTS", "-Duser.language=ar -Duser.country=EG");
    return command;
  }
}
