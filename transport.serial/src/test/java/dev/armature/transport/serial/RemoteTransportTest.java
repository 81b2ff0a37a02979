package dev.armature.transport.serial;

import static dev.armature.transport.serial.Talk.HEX;
import static dev.armature.transport.serial.Talk.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.armature.api.link.SerialConnection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers that misbehave. A real one, ser2net, is in the integration tests. */
@Timeout(60)
class RemoteTransportTest {
  private static final String DO_COM_PORT = "FF FD 2C";
  private static final String SET_38400 = "FF FA 2C 01 00 00 96 00 FF F0";
  private static final String GOT_38400 = "FF FA 2C 65 00 00 96 00 FF F0";

  private final RemoteTransport transport = new RemoteTransport();
  private final ServerSocket server;

  RemoteTransportTest() throws IOException {
    server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
  }

  @AfterEach
  void closeServer() throws IOException {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tcp://",
        "tcp://127.0.0.1",
        "tcp://127.0.0.1:0",
        "tcp://127.0.0.1:65536",
        "tcp://127.0.0.1:1/path",
        "rfc2217://me@127.0.0.1:1",
        "rfc2217://two words:1"
      })
  void aBadAddressIsRefusedWithTheRightForm(String text) {
    assertThatIOException()
        .isThrownBy(() -> RemoteAddress.parse(text))
        .withMessageContaining("Write tcp://host:port");
  }

  @Test
  void spellingsOfOneAddressAreOneWire() {
    assertThat(transport.identify(at("TCP://Shed.local:3001/"))).isEqualTo("tcp://shed.local:3001");
    assertThat(transport.identify(at("rfc2217://[::1]:3001"))).isEqualTo("rfc2217://[::1]:3001");
  }

  @Test
  void aHostMayHaveAnUnderscore() throws IOException {
    assertThat(RemoteAddress.parse("tcp://Serial_Server:3001").host()).isEqualTo("serial_server");
  }

  @Test
  void aTelnetGreetingIsRecognisedOnlyAtTheStartAndAlsoInPieces() throws IOException {
    try (SerialConnection port = transport.open(at(url("tcp")), 9600);
        Socket peer = server.accept()) {
      peer.getOutputStream().write(HEX.parseHex("FF FF FB 03"));
      assertThat(Talk.read(port, 4)).isEqualTo("FF FF FB 03");
    }
    try (SerialConnection port = transport.open(at(url("tcp")), 9600);
        Socket peer = server.accept()) {
      peer.getOutputStream().write(0xFF);
      Talk.read(port, 1);
      peer.getOutputStream().write(HEX.parseHex("FB 03"));
      assertThatIOException().isThrownBy(() -> Talk.read(port, 2)).withMessageContaining("Telnet");
    }
  }

  @Test
  void aServerThatIsDownIsNamed() throws IOException {
    String url = url("tcp");
    server.close();
    assertThatIOException()
        .isThrownBy(() -> transport.open(at(url), 9600))
        .withMessageContaining("Cannot reach " + url);
  }

  @Test
  void aRawPortPassesFfUnchangedAndNoticesAHangUp() throws IOException {
    try (SerialConnection port = transport.open(at(url("tcp")), 9600)) {
      try (Socket peer = server.accept()) {
        port.write(HEX.parseHex("FF 01"));
        peer.getOutputStream().write(peer.getInputStream().readNBytes(2));
        assertThat(Talk.read(port, 2)).isEqualTo("FF 01");
      }
      assertThatIOException().isThrownBy(() -> Talk.read(port, 1)).withMessageContaining("hung up");
      assertThatIOException()
          .isThrownBy(() -> port.setBaud(19_200))
          .withMessageContaining("rfc2217");
    }
  }

  @Test
  void aRawPortGivesUpOnAServerThatSaysNothing() throws IOException {
    RemoteTransport impatient = new RemoteTransport(Duration.ofMillis(500));
    try (SerialConnection port = impatient.open(at(url("tcp")), 9600)) {
      assertThatIOException().isThrownBy(() -> pester(port)).withMessageContaining("Nothing comes");
    }
  }

  @Test
  void aServerWithoutRfc2217IsToldApart() {
    assertThatIOException()
        .isThrownBy(
            () -> new RemoteTransport(Duration.ofMillis(500)).open(at(url("rfc2217")), 9600))
        .withMessageContaining("does not speak RFC 2217");
  }

  @Test
  void aServerThatKeepsAnotherSpeedIsRefused() throws Exception {
    FutureTask<Socket> peer = serve("FF FA 2C 65 00 00 25 80 FF F0");
    assertThatIOException()
        .isThrownBy(() -> transport.open(at(url("rfc2217")), 38_400))
        .withMessageContaining("did not agree to 38400 baud");
    peer.get().close();
  }

  @Test
  void anRfc2217ServerThatFallsSilentIsGivenUp() throws Exception {
    FutureTask<Socket> peer = serve(GOT_38400);
    try (SerialConnection port = transport.open(at(url("rfc2217")), 38_400)) {
      assertThatIOException().isThrownBy(() -> pester(port)).withMessageContaining("has stopped");
    }
    peer.get().close();
  }

  /** Plays a server up to its answer to the speed. */
  private FutureTask<Socket> serve(String answer) {
    FutureTask<Socket> task =
        new FutureTask<>(
            () -> {
              Socket peer = server.accept();
              peer.getOutputStream().write(HEX.parseHex(DO_COM_PORT));
              StringBuilder heard = new StringBuilder();
              while (heard.indexOf(SET_38400) < 0) {
                heard.append(HEX.toHexDigits(peer.getInputStream().readNBytes(1)[0])).append(' ');
              }
              peer.getOutputStream().write(HEX.parseHex(answer));
              return peer;
            });
    new Thread(task).start();
    return task;
  }

  private static void pester(SerialConnection port) throws IOException {
    do {
      port.write(new byte[] {1});
    } while (port.read(new byte[8], Duration.ofMillis(30).toNanos()) == 0);
  }

  private String url(String scheme) {
    return scheme + "://127.0.0.1:" + server.getLocalPort();
  }
}
