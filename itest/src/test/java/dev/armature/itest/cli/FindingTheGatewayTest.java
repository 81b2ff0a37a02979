package dev.armature.itest.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Whom a command tells the password. A stand-in for a gateway notes each call that it gets. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class FindingTheGatewayTest {
  private final Shell shell = new Shell();
  private final List<String> calls = new CopyOnWriteArrayList<>();
  private final List<FileChannel> locks = new ArrayList<>();
  private HttpServer standIn;

  @BeforeEach
  void startStandIn() throws IOException {
    standIn = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    standIn.createContext(
        "/",
        exchange -> {
          calls.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
          byte[] answer = "{\"latched\": true, \"reason\": \"\\u001b[2J\"}".getBytes(UTF_8);
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    standIn.start();
  }

  @AfterEach
  void stopStandIn() throws IOException {
    standIn.stop(0);
    for (FileChannel lock : locks) {
      lock.close();
    }
  }

  @Test
  void anAddressLeftByADeadGatewayIsNotUsed() throws IOException {
    Path home = liveHome(Scratch.folder("home"));
    locks.get(0).close();
    assertThat(shell.run(3, "estop --home " + home).err()).contains("NOTHING WAS STOPPED");
    assertThat(calls).isEmpty();
  }

  @Test
  void anAddressThatAnotherUserCouldHaveWrittenIsNotUsed() throws IOException {
    Path home = liveHome(Scratch.folder("home"));
    shell.export("ARMATURE_HOME", home);
    chmod(home.resolve("data"), "rwxrwx---");
    assertThat(shell.run(4, "estop").err()).contains("Other users can write");

    chmod(home.resolve("data"), "rwx------");
    becomeAnotherUser();
    assertThat(shell.run(4, "estop").err()).contains("belongs to");
    assertThat(calls).isEmpty();
  }

  @Test
  void withSeveralGatewaysOnlyTheEmergencyStopNeedsNoChoice() throws IOException {
    liveHome(shell.root().resolve("var/lib/armature"));
    Path other = liveHome(Scratch.folder("home"));
    showProcessIn(other);

    assertThat(shell.run(2, "power left 1").err()).contains("--home " + other, "var/lib/armature");
    assertThat(calls).isEmpty();
    assertThat(shell.run(0, "estop").out()).contains("\\u001b[2J").doesNotContain("\033");
    assertThat(calls).contains("PUT /0/api/v1/estop", "PUT /1/api/v1/estop");
  }

  @Test
  void theEmergencyStopTripsWhatItCanAndFailsForAHomeThatItCannotUse() throws IOException {
    Path service = liveHome(shell.root().resolve("var/lib/armature"));
    chmod(service.resolve("data"), "rwxrwx---");
    showProcessIn(liveHome(Scratch.folder("home")));

    Program estop = shell.run(4, "estop");

    assertThat(estop.out()).contains("EMERGENCY STOP");
    assertThat(estop.err()).contains(service.toString(), "NOT STOPPED");
    assertThat(calls).contains("PUT /1/api/v1/estop").noneMatch(call -> call.contains("/0/"));
  }

  @Test
  void aStopFailsForAHomeThatItCannotUse() throws IOException {
    Path service = liveHome(shell.root().resolve("var/lib/armature"));
    chmod(service.resolve("data"), "rwxrwx---");
    showProcessIn(liveHome(Scratch.folder("home")));

    assertThat(shell.run(4, "stop left").err()).contains(service.toString(), "NOT STOPPED");
    assertThat(calls).contains("POST /1/api/v1/devices/left/stop");
  }

  @Test
  void aGatewayStartsAfterACrashWhileACommandLooksAtItsHome() throws IOException {
    Home home = new Home(liveHome(Scratch.folder("home")));
    locks.get(0).close();
    Program run;
    try (FileChannel lock = FileChannel.open(home.data().resolve("gateway.lock"))) {
      // What a command holds for a moment.
      lock.lock(1, 1, true);
      run = shell.start("run --port 0 --home " + home.root());
      Wait.patiently()
          .until(() -> !run.isAlive() || Files.notExists(home.data().resolve("gateway.url")));
    }
    try (Gateway gateway = new Gateway(run, home)) {
      assertThat(shell.run(0, "status --home " + home.root()).out())
          .contains(gateway.address().toString());
    }
    assertThat(calls).isEmpty();
  }

  @Test
  void tlsNeedsNothingAtHomeAndTheCertificateElsewhere() {
    Home home =
        Home.empty().gatewaySettings("http.keystore = tls.p12", "http.keystorePassword = secret");
    Path pem = home.root().resolve("rover.pem");
    keytool(home, "-genkeypair -keyalg EC -dname CN=rover -ext san=dns:localhost");
    keytool(home, "-exportcert -rfc -file " + pem);
    try (Gateway gateway = Gateway.start(home)) {
      assertThat(shell.run(0, "status --home " + home.root()).out()).contains("https://");

      shell.export("ARMATURE_TOKEN", home.password());
      String byName = "tokens --url https://localhost:" + gateway.address().getPort();
      assertThat(shell.run(3, byName).err()).contains("--certificate");
      shell.export("ARMATURE_CERTIFICATE", pem).run(0, byName);
      shell.run(3, "tokens --url " + gateway.address());
    }
  }

  private static void keytool(Home home, String words) {
    List<String> command = new ArrayList<>(List.of(words.split(" ")));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-keystore", home.root() + "/tls.p12", "-storepass", "secret"));
    Program.succeed(command.toArray(String[]::new));
  }

  /** Fills a home as a running gateway does. Each has a path of its own on the stand-in. */
  private Path liveHome(Path home) throws IOException {
    Path data = chmod(Files.createDirectories(home.resolve("data")), "rwx------");
    String address = "http://127.0.0.1:" + standIn.getAddress().getPort() + "/" + locks.size();
    chmod(Files.writeString(data.resolve("gateway.url"), address), "rw-------");
    chmod(Files.writeString(data.resolve("admin.password"), "a-password"), "rw-------");
    FileChannel lock = FileChannel.open(data.resolve("gateway.lock"), CREATE, WRITE);
    lock.lock();
    locks.add(lock);
    return home;
  }

  private void showProcessIn(Path home) throws IOException {
    Path process = Files.createDirectories(shell.root().resolve("proc/7/fd")).getParent();
    Files.writeString(process.resolve("cmdline"), "java\0dev.armature.launcher.Main\0run\0");
    Files.createSymbolicLink(process.resolve("fd/5"), home.resolve("data/gateway.lock"));
  }

  /** A command takes the owner of /proc/self for its user. */
  private void becomeAnotherUser() throws IOException {
    Path self = shell.root().resolve("proc/self");
    Files.delete(self);
    if (Files.getAttribute(shell.root(), "unix:uid").equals(0)) {
      Files.setAttribute(Files.createDirectory(self), "unix:uid", 54321);
    } else {
      Files.createSymbolicLink(self, Path.of("/"));
    }
  }

  private static Path chmod(Path file, String mode) throws IOException {
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
  }
}
