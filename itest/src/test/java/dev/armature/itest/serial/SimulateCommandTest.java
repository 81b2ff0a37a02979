package dev.armature.itest.serial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Program;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code armature simulate}, with a client that knows nothing of Armature. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void servesOneClientAfterAnotherAndObeysItsInput() throws IOException {
    Path link = folder.resolve("rover");
    try (Program simulate = simulate("motormindc", "--address", "1-2", "--link", link.toString())) {
      simulate.awaitOutput("Ready");
      assertThat(simulate.out())
          .contains("armature.motormindc-simulated2.cfg", "port = " + link, "address = 2");

      assertThat(exchange(link, "D0 01 04 FE 00 02 00 D5")).isEqualTo(0x06);
      simulate.type("");
      simulate.awaitOutput("(?s)1 motor1 +driven.*2 motor1 +holding");

      simulate.type("unplug");
      Wait.patiently().until(() -> !Files.exists(link));
      simulate.type("plug");
      Wait.patiently().until(() -> Files.exists(link));
      assertThat(exchange(link, "D2 02 02 0A 01 E1")).isEqualTo(0x06);

      simulate.type("1 motor1.over-current on");
      simulate.type("noise 7");
      simulate.type("shafts");
      simulate.awaitOutput("(?s)error: .*from 0 to 1.*1 motor1 +holding.*2 motor1 +released");

      simulate.type("quit");
      assertThat(simulate.awaitExit()).isZero();
      assertThat(Files.exists(link, LinkOption.NOFOLLOW_LINKS)).isFalse();
    }
  }

  @Test
  void leavesAFileAtTheLinksPathAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "keep");
    try (Program simulate = simulate("motormindc", "--link", file.toString())) {
      assertThat(simulate.awaitExit()).isEqualTo(1);
      assertThat(simulate.err()).contains("exists already");
      assertThat(file).hasContent("keep");
    }
  }

  @Test
  void anUnknownTypeIsRefusedWithTheKnownOnes() {
    Program simulate = Distribution.shipped().run("simulate", "motormind");
    assertThat(simulate.awaitExit()).isEqualTo(1);
    assertThat(simulate.err().lines()).singleElement().asString().contains("motormindc");
  }

  private static Program simulate(String... arguments) {
    ProcessBuilder command = Distribution.shipped().command("simulate");
    command.command().addAll(List.of(arguments));
    return Program.start(command);
  }

  private static int exchange(Path port, String frame) throws IOException {
    try (RandomAccessFile device = new RandomAccessFile(port.toFile(), "rw")) {
      device.write(HexFormat.ofDelimiter(" ").parseHex(frame));
      return device.read();
    }
  }
}
