package dev.armature.itest.deploy;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.TestBundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CheckCommandTest {
  private final Home home = Home.empty();
  private final Path file = home.settingsFile("motormindc", "rover");

  private static Program check(Path file) {
    return Distribution.shipped().run("check", file.toString());
  }

  @Test
  void printsAFileAsTheDriverBesideItUnderstandsIt() {
    String text =
        "PORT = \"\\\\.\\COM10\"  # left adapter\r\ndeadband=0x0C\r\nMotor1.MaxPower = 0,5\r\nmotor1.invert: Yes";
    home.drop(file.getFileName().toString(), text.getBytes(UTF_16));
    home.drop(
        "newer.jar", TestBundle.withVersion(Distribution.shipped().driver("motormindc"), "7.0.0"));

    Program check = check(file);

    assertThat(check.awaitExit()).isZero();
    assertThat(check.out().lines())
        .contains(
            "# Controller rover: Motor Mind C (driver motormindc 7.0.0)",
            "# Devices: rover.motor1, rover.motor2",
            "port = \\\\.\\COM10",
            "deadBand = 12",
            "motor1.maxPower = 0.5",
            "motor1.invert = true",
            "# baud = 38400");
    assertThat(home.root().toFile().list()).containsExactly("deploy");
  }

  @Test
  void advisesTheLastingNameOfAnAdapter() throws IOException {
    Path dev = Scratch.folder("dev");
    Path adapter = Files.createFile(dev.resolve("ttyUSB0"));
    Path byId = Files.createDirectories(dev.resolve("serial/by-id")).resolve("usb-FTDI_A1");
    Files.createSymbolicLink(byId, adapter);
    home.controller("motormindc", "rover", "port = " + adapter);
    ProcessBuilder command = Distribution.shipped().command("check", file.toString());
    command.environment().put("ARMATURE_JAVA_OPTS", "-Darmature.dev=" + dev);

    Program check = Program.start(command);

    assertThat(check.awaitExit()).isZero();
    assertThat(check.out()).contains("may become another adapter's name", "Write port = " + byId);
  }

  @Test
  void printsEveryProblemWithItsLine() {
    home.controller(
        "motormindc", "rover", "port = sim", "baudrate = 9600", "address = 3", "port = COM3");

    Program check = check(file);

    assertThat(check.awaitExit()).isEqualTo(1);
    assertThat(check.err().lines())
        .containsExactlyInAnyOrder(
            "armature.motormindc-rover.cfg:2: \"baudrate\" is not a setting. Did you mean baud?",
            "armature.motormindc-rover.cfg:3: address is \"3\", but must be a whole number from 1 to 2.",
            "armature.motormindc-rover.cfg:4: port is already set on line 1. Remove one of the two lines.");
  }

  @Test
  void printsTheGatewaysOwnSettingsWithoutTheirPasswords() {
    home.gatewaySettings("HTTP.Port = 0x1F91", "http.keystorePassword = swordfish");

    Program check = check(home.root().resolve("armature.cfg"));

    assertThat(check.awaitExit()).isZero();
    assertThat(check.out()).contains("http.port = 8081").doesNotContain("swordfish");
  }
}
