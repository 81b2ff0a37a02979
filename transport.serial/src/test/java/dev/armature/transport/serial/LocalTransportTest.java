package dev.armature.transport.serial;

import static dev.armature.transport.serial.Talk.HEX;
import static dev.armature.transport.serial.Talk.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import dev.armature.api.link.SerialConnection;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
import dev.armature.simulator.pty.Pty;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Real jSerialComm, on a pseudo-terminal with a Motor Mind C behind it. */
@EnabledOnOs(OS.LINUX)
class LocalTransportTest {
  private static final String RUN = "D0 01 04 FE 00 02 00 D5";

  private final LocalTransport transport = new LocalTransport();
  private final Wire wire = new Simulator().addFromClassPath().wire("bench");
  private final SimulatedBoard board = wire.add("motormindc", Map.of());
  @TempDir Path folder;
  private Terminal terminal;

  /** With the kernel's help as on Linux, and without it as elsewhere. */
  static Stream<LocalTransport> transports() {
    return Stream.of(new LocalTransport(), new LocalTransport(device -> PortControl.POLLING));
  }

  @BeforeEach
  void plugIn() throws IOException {
    terminal = wire.openTerminal(folder.resolve("tty"));
  }

  @AfterEach
  void unplug() {
    terminal.close();
  }

  @ParameterizedTest
  @MethodSource("transports")
  void carriesEveryByteValueBothWays(LocalTransport either) throws IOException {
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) i;
    }
    wire.setEcho(true);
    try (SerialConnection port = either.open(at(terminal.path()), 115_200)) {
      port.write(all);
      assertThat(Talk.read(port, 256)).isEqualTo(HEX.formatHex(all));
    }
  }

  @ParameterizedTest
  @MethodSource("transports")
  void neverGivesUpEarly(LocalTransport either) throws IOException {
    try (SerialConnection port = either.open(at(terminal.path()), 38_400)) {
      assertThat(port.read(new byte[8], 0)).isZero();
      long start = System.nanoTime();
      assertThat(port.read(new byte[8], 120_000_000)).isZero();
      assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(120_000_000);
    }
  }

  @ParameterizedTest
  @MethodSource("transports")
  void noticesUnpluggingAndFollowsTheLinkToTheNewDevice(LocalTransport either) throws IOException {
    try (SerialConnection port = either.open(at(terminal.path()), 38_400)) {
      wire.unplug();
      assertThatIOException().isThrownBy(() -> Talk.read(port, 1)).withMessageContaining("is gone");
      assertThatIOException()
          .isThrownBy(() -> either.open(at(terminal.path()), 38_400))
          .withMessageContaining("does not exist");

      // The old device is still open, so the new one has another number.
      wire.plugIn();
      try (SerialConnection again = either.open(at(terminal.path()), 38_400)) {
        assertThat(again.address()).isNotEqualTo(port.address());
        again.write(HEX.parseHex(RUN));
        assertThat(Talk.read(again, 1)).isEqualTo("06");
      }
    }
  }

  @Test
  void aBoardUnderstandsOnlyOnceTheSpeedIsItsOwn() throws IOException {
    try (SerialConnection port = transport.open(at(terminal.path()), 9600)) {
      port.write(HEX.parseHex(RUN));
      await().until(() -> !wire.traffic().isEmpty());
      assertThat(board.shaft("motor1").isDriven()).isFalse();

      port.setBaud(38_400);
      port.write(HEX.parseHex(RUN));
      assertThat(Talk.read(port, 1)).isEqualTo("06");
    }
  }

  @ParameterizedTest
  @MethodSource("transports")
  void settingTheSameSpeedUndoesAnotherProgramsSettings(LocalTransport either) throws Exception {
    try (SerialConnection port = either.open(at(terminal.path()), 38_400)) {
      for (String meddling : List.of("9600", "icanon", "ixon opost echo cstopb")) {
        String before = stty("-a");
        stty(meddling);
        port.setBaud(38_400);

        assertThat(stty("-a")).isEqualTo(before);
        port.write(HEX.parseHex(RUN));
        assertThat(Talk.read(port, 1)).isEqualTo("06");
      }
    }
  }

  @Test
  void aBreakIsIgnoredAtAnySpeed() throws Exception {
    try (SerialConnection port = transport.open(at(terminal.path()), 9600)) {
      assertThat(stty("-a").split("\\s")).contains("-brkint", "ignbrk");
      port.setBaud(250_000);
      assertThat(stty("-a").split("\\s")).contains("-brkint", "ignbrk");
    }
  }

  private String stty(String arguments) throws Exception {
    Process stty =
        new ProcessBuilder("sh", "-c", "stty -F \"$0\" " + arguments, terminal.path().toString())
            .start();
    assertThat(stty.waitFor()).isZero();
    return new String(stty.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  @Test
  void closingLetsTheLastFrameOut() throws IOException {
    try (SerialConnection port = transport.open(at(terminal.path()), 38_400)) {
      port.write(HEX.parseHex(RUN));
    }
    await().until(() -> board.shaft("motor1").isDriven());
  }

  @Test
  void closingEndsAReadOnAnotherThread() throws IOException {
    SerialConnection port = transport.open(at(terminal.path()), 38_400);
    FutureTask<Integer> read = new FutureTask<>(() -> port.read(new byte[1], Long.MAX_VALUE));
    new Thread(read).start();
    port.close();

    assertThatThrownBy(() -> read.get(20, TimeUnit.SECONDS)).hasMessageContaining("closed");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aPortThatTakesNoMoreBytesFailsInsteadOfBlocking() throws IOException {
    try (Pty neverRead = Pty.open(38_400);
        SerialConnection port = transport.open(at(neverRead.device()), 38_400)) {
      assertThatIOException()
          .isThrownBy(
              () -> {
                for (int i = 0; i < 100_000; i++) {
                  port.write(HEX.parseHex("D1 01 01 00 D3"));
                }
              })
          .withMessageContaining("takes no more bytes");
    }
  }

  @Test
  void anotherProcessCanWriteWhileThePortIsHeld() throws Exception {
    try (SerialConnection port = transport.open(at(terminal.path()), 38_400)) {
      String device = port.address().orElseThrow();
      Path frame = Files.write(folder.resolve("frame"), HEX.parseHex(RUN));
      new ProcessBuilder("cat", frame.toString())
          .redirectOutput(Path.of(device).toFile())
          .start()
          .waitFor();

      assertThat(Talk.read(port, 1)).isEqualTo("06");
      assertThat(wire.traffic()).map(Traffic::hex).contains(RUN);
    }
  }

  @Test
  void aPortThatAnotherProgramHoldsIsReportedAsHeld() throws Exception {
    Process holder =
        new ProcessBuilder("flock", terminal.path().toString(), "-c", "echo; cat").start();
    try {
      assertThat(holder.getInputStream().read()).isEqualTo('\n');
      assertThatIOException()
          .isThrownBy(() -> transport.open(at(terminal.path()), 38_400))
          .withMessageContaining("held by another program");
    } finally {
      holder.getOutputStream().close();
      holder.waitFor();
    }
  }

  @Test
  void whatIsNoSerialPortIsRefusedAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "keep");
    for (Object path : new Object[] {file, folder, "/dev/null"}) {
      assertThatIOException()
          .isThrownBy(() -> transport.open(at(path), 9600))
          .withMessageContaining("is not a serial port");
    }
    assertThat(file).hasContent("keep");
  }

  @Test
  void aMissingPathIsNotSwappedForItsNamesakeInDev() {
    assertThatIOException()
        .isThrownBy(() -> transport.open(at(folder.resolve("null")), 9600))
        .withMessageContaining("does not exist");
  }

  @Test
  void rs485IsRefusedWhereTheKernelCannotSwitchDirection() throws IOException {
    Endpoint rs485 = new Endpoint("a", "bmsd", terminal.path().toString(), Map.of("rs485", "true"));
    assertThatIOException()
        .isThrownBy(() -> transport.open(rs485, 9600))
        .withMessageContaining("no RS-485 direction control");
    transport.open(at(terminal.path()), 9600).close();
  }

  @Test
  void aDeviceAndItsLinkAreOneWire() throws IOException {
    assertThat(transport.identify(at(terminal.path())))
        .isEqualTo(transport.identify(at(terminal.path().toRealPath())));
    assertThat(transport.identify(at("/no/such\0port"))).isEqualTo("/no/such\0port");
  }

  @Test
  void theAdapterIsTheOneThatAPortLeadsToNow() throws IOException {
    Path byId = Files.createDirectories(folder.resolve("serial/by-id"));
    Path front = Files.createSymbolicLink(byId.resolve("usb-front"), Path.of("../../tty"));
    Files.createSymbolicLink(byId.resolve("usb-absent"), Path.of("../../ttyUSB9"));
    System.setProperty("armature.dev", folder.toString());
    try {
      assertThat(transport.adapter(at(terminal.path()))).contains(front.toString());
      assertThat(transport.adapter(at(front))).contains(front.toString());

      Path rear = Files.move(front, byId.resolve("usb-rear"));
      assertThat(transport.adapter(at(terminal.path()))).contains(rear.toString());
      assertThat(Stream.of("/dev/null", front, "no\0path").map(port -> transport.adapter(at(port))))
          .containsOnly(Optional.empty());
    } finally {
      System.clearProperty("armature.dev");
    }
  }

  @Test
  void aPseudoTerminalInUseIsNotOfferedAsAPort() throws IOException {
    try (SerialConnection port = transport.open(at(terminal.path()), 38_400)) {
      assertThat(transport.ports())
          .map(Location::name)
          .doesNotContain(port.address().orElseThrow());
    }
  }

  @Test
  void acceptsAnyPathButNoSimulatorOrUrl() {
    assertThat(Stream.of("/dev/ttyUSB0", "COM3", "simulated/tty")).allMatch(transport::accepts);
    assertThat(Stream.of("sim", "sim:bus", "tcp://host:1")).noneMatch(transport::accepts);
  }

  @Test
  void aRefusalOfPermissionNamesTheRemedy() {
    assertThat(OpenFailure.of("/dev/ttyUSB9", folder + "/none", 9600, 13))
        .hasMessageContainingAll("usermod -aG dialout", "log in again");
    assertThat(OpenFailure.remedy("tty")).contains("login prompt").doesNotContain("usermod");
  }
}
