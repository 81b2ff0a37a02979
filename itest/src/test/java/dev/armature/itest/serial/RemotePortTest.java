package dev.armature.itest.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import dev.armature.itest.Program;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
import dev.armature.transport.serial.RemoteTransport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The remote transport against ser2net, with a Motor Mind C behind that. */
@EnabledOnOs(OS.LINUX)
@Timeout(600)
@Tag("slow")
class RemotePortTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String FULL_POWER = "D0 01 04 03 FF 00 00 D7";

  private final Wire wire = new Simulator().addFromClassPath().wire("bench");
  private final SimulatedBoard board = wire.add("motormindc", Map.of());
  private Terminal terminal;

  @BeforeEach
  void plugIn(@TempDir Path folder) throws IOException {
    terminal = wire.openTerminal(folder.resolve("tty"));
  }

  @AfterEach
  void unplug() {
    terminal.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "rfc2217"})
  void carriesEveryByteValueBothWays(String scheme) throws IOException {
    byte[] all = new byte[260];
    for (int i = 0; i < 256; i++) {
      all[i] = (byte) i;
    }
    // Telnet would drop the 00 after a carriage return, were the connection not binary.
    System.arraycopy(HEX.parseHex("0D 00 FF FF"), 0, all, 256, 4);
    wire.setEcho(true);
    try (Ser2net server = new Ser2net(scheme, terminal.path(), 38_400);
        SerialConnection port = open(server, 38_400)) {
      assertThat(exchange(port, HEX.formatHex(all), all.length)).isEqualTo(HEX.formatHex(all));
      assertThat(String.join(" ", wire.traffic().stream().map(Traffic::hex).toList()))
          .isEqualTo(HEX.formatHex(all));
    }
  }

  @Test
  void rfc2217SetsTheSpeedOfTheServersPort() throws IOException {
    try (Ser2net server = new Ser2net("rfc2217", terminal.path(), 1200);
        SerialConnection port = open(server, 38_400)) {
      assertThat(exchange(port, FULL_POWER, 1)).isEqualTo("06");

      wire.add("motormindc", Map.of("address", "2", "baud", "9600"));
      port.setBaud(9600);
      assertThat(exchange(port, "D1 02 01 01 D5", 4)).isEqualTo("02 01 01 04");
    }
  }

  @Test
  void tcpToATelnetPortIsRefusedWithTheRightAddress() throws IOException {
    try (Ser2net server = new Ser2net("rfc2217", terminal.path(), 38_400);
        SerialConnection port =
            new RemoteTransport()
                .open(
                    new Endpoint(
                        "rover", "motormindc", server.url().replace("rfc2217", "tcp"), Map.of()),
                    38_400)) {
      assertThatIOException()
          .isThrownBy(() -> exchange(port, "D1 01 01 00 D3", 1))
          .withMessageContainingAll("Telnet", server.url());
    }
  }

  @Test
  void rfc2217UndoesAnotherProgramsSettingsOnTheServer() throws IOException {
    try (Ser2net server = new Ser2net("rfc2217", terminal.path(), 38_400);
        SerialConnection port = open(server, 38_400)) {
      String device = terminal.path().toString();
      Program.succeed("stty", "-F", device, "9600", "cstopb", "crtscts");
      port.setBaud(38_400);

      assertThat(Program.succeed("stty", "-F", device, "-a").out()).contains("-cstopb", "-crtscts");
      assertThat(exchange(port, FULL_POWER, 1)).isEqualTo("06");
    }
  }

  @Test
  void rfc2217TellsASilentBoardFromAFrozenServer() throws IOException {
    board.setSilent(true);
    try (Ser2net server = new Ser2net("rfc2217", terminal.path(), 38_400);
        SerialConnection port = open(server, 38_400)) {
      pester(port, Duration.ofSeconds(4));

      server.program().signal("STOP");
      assertThatIOException()
          .isThrownBy(() -> pester(port, Duration.ofMinutes(1)))
          .withMessageContaining("has stopped answering");
    }
  }

  private static SerialConnection open(Ser2net server, int baud) throws IOException {
    return new RemoteTransport()
        .open(new Endpoint("rover", "motormindc", server.url(), Map.of()), baud);
  }

  private static void pester(SerialConnection port, Duration time) throws IOException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < time.toNanos()) {
      port.write(HEX.parseHex(FULL_POWER));
      assertThat(port.read(new byte[8], Duration.ofMillis(100).toNanos())).isZero();
    }
  }

  private static String exchange(SerialConnection port, String request, int length)
      throws IOException {
    port.write(HEX.parseHex(request));
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    byte[] buffer = new byte[64];
    int count = 1;
    while (reply.size() < length && count > 0) {
      count = port.read(buffer, Duration.ofSeconds(30).toNanos());
      reply.write(buffer, 0, count);
    }
    return HEX.formatHex(reply.toByteArray());
  }
}
