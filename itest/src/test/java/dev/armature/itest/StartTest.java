package dev.armature.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a person meets when starting the gateway for the first time. */
@Tag("slow")
class StartTest {
  private static Gateway gateway;

  @BeforeAll
  static void start() {
    gateway = Gateway.start(Home.empty());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void oneLineGivesTheAddressAndHowToLogIn() {
    assertThat(gateway.program().out().lines())
        .singleElement()
        .asString()
        .contains("http://127.0.0.1:", "admin", gateway.home().data() + "/admin.password")
        .doesNotContain(gateway.home().password());
  }

  @Test
  void aCleanStartLogsNoComplaint() {
    assertThat(gateway.log()).doesNotContain("WARN", "ERROR", "SLF4J", "Exception");
  }

  @Test
  void thePasswordAndTheDataAreClosedToOtherUsers() throws IOException {
    assertThat(gateway.home().password()).hasSize(20);
    assertThat(mode(gateway.home().data().resolve("admin.password"))).isEqualTo("rw-------");
    assertThat(mode(gateway.home().data())).isEqualTo("rwx------");
  }

  @Test
  void aTakenPortGetsOneLine() {
    String port = Integer.toString(gateway.address().getPort());
    assertRefused(Distribution.shipped().run("run", "--port", port), "port " + port, "--port");
  }

  @Test
  void aHomeInUseGetsOneLineAndIsLeftAlone() {
    String home = gateway.home().root().toString();
    assertRefused(
        Distribution.shipped().run("run", "--home", home, "--port", "0"), "another gateway", home);
    assertThat(gateway.home().data().resolve("gateway.url"))
        .hasContent(gateway.address().toString());
  }

  @Test
  void aHomeThatIsAFileGetsOneLine() throws IOException {
    Path file = Files.createFile(Scratch.folder("home").resolve("rover"));
    assertRefused(
        Distribution.shipped().run("run", "--home", file.toString(), "--port", "0"),
        "not a folder");
  }

  @Test
  void aMistakeInTheGatewaysSettingsGetsOneLineThatPointsAtIt() {
    Home home = Home.empty().gatewaySettings("# the port", "http.prot = 0");
    assertRefused(
        Distribution.shipped().run("run", "--home", home.root().toString(), "--port", "0"),
        "armature.cfg:2",
        "http.port");
  }

  @Test
  void checkRefusesWhatAStartWouldRefuse() {
    Home home = Home.empty().gatewaySettings("http.keystore = lost.p12");
    assertRefused(
        Distribution.shipped().run("check", home.root().resolve("armature.cfg").toString()),
        home.root().resolve("lost.p12") + " is missing");
  }

  @Test
  void adminIsRefusedAsAPassword() throws IOException {
    Home home = Home.empty();
    Files.writeString(Files.createDirectory(home.data()).resolve("admin.password"), "admin\n");
    assertRefused(
        Distribution.shipped().run("run", "--home", home.root().toString(), "--port", "0"),
        "fewer than 8 characters");
  }

  @Test
  void thePasswordOutlivesARestartAndTheAddressDoesNot() {
    Home home = Home.empty();
    Gateway.start(home).close();
    String password = home.password();
    assertThat(home.data().resolve("gateway.url")).doesNotExist();
    assertThat(home.data().resolve("logs/armature.0.log")).content().contains("Stopping: SIGTERM");

    Gateway.start(home).close();
    assertThat(home.password()).isEqualTo(password).isNotEqualTo(gateway.home().password());
  }

  @Test
  void theVersionIsPrintedThroughALinkToTheScript() throws IOException {
    Path script = Distribution.shipped().root().resolve("bin/armature");
    Path link = Files.createSymbolicLink(Scratch.folder("bin").resolve("armature"), script);
    assertThat(Program.succeed(link.toString(), "--version").out())
        .isEqualTo("Armature " + Checkout.version() + "\n");
  }

  static void assertRefused(Program program, String... words) {
    assertThat(program.awaitExit()).isEqualTo(1);
    assertThat(program.out()).isEmpty();
    assertThat(program.err().lines())
        .singleElement()
        .asString()
        .startsWith("armature: ")
        .contains(words);
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
