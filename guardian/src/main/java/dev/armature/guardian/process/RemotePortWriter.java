package dev.armature.guardian.process;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A port behind a serial server. It connects only to act, since most servers take one client. */
final class RemotePortWriter implements PortWriter {
  private static final int CONNECT_MILLIS = 1000;
  private static final int LISTEN_MILLIS = 50;
  private static final byte IAC = (byte) 255;

  /** Telnet's WILL BINARY, DO BINARY and WILL COM-PORT-OPTION. */
  private static final byte[] GREETING = HexFormat.of().parseHex("FFFB00FFFD00FFFB2C");

  /** RFC 2217's SET-BAUDRATE, up to its value. */
  private static final byte[] SET_BAUD = HexFormat.of().parseHex("FFFA2C01");

  /** The end of that, and then 8 data bits, no parity, 1 stop bit and no flow control. */
  private static final byte[] EIGHT_N_ONE =
      HexFormat.of()
          .parseHex(
              "FFF0" + "FFFA2C0208FFF0" + "FFFA2C0301FFF0" + "FFFA2C0401FFF0" + "FFFA2C0501FFF0");

  private final String host;
  private final int port;
  private final boolean telnet;
  private Socket socket = new Socket();

  RemotePortWriter(String url) {
    // Not java.net.URI, which finds no host in a name that has an underscore.
    this.host = url.substring(url.indexOf("//") + 2, url.lastIndexOf(':'));
    this.port = Integer.parseInt(url.substring(url.lastIndexOf(':') + 1));
    this.telnet = url.startsWith("rfc2217:");
  }

  @Override
  public void open(int baud) throws IOException {
    if (socket.isConnected()) {
      return;
    }
    connect();
    if (telnet) {
      socket.getOutputStream().write(GREETING);
      // The server takes settings only once it has agreed to the option.
      confirm();
      socket.getOutputStream().write(SET_BAUD);
      write(ByteBuffer.allocate(Integer.BYTES).putInt(baud).array());
      socket.getOutputStream().write(EIGHT_N_ONE);
    }
  }

  private void connect() throws IOException {
    IOException failure = new IOException(host + " has no address");
    for (InetAddress each : InetAddress.getAllByName(host)) {
      try {
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(LISTEN_MILLIS);
        socket.connect(new InetSocketAddress(each, port), CONNECT_MILLIS);
        return;
      } catch (IOException e) {
        failure = e;
        close();
      }
    }
    throw failure;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    ByteArrayOutputStream escaped = new ByteArrayOutputStream();
    for (byte each : bytes) {
      escaped.write(each);
      if (telnet && each == IAC) {
        escaped.write(IAC);
      }
    }
    escaped.writeTo(socket.getOutputStream());
  }

  /** A server that still counts the gateway as its client accepts us and then hangs up. */
  @Override
  public void confirm() throws IOException {
    byte[] ignored = new byte[4096];
    try {
      for (int reads = 0; reads < 16; reads++) {
        if (socket.getInputStream().read(ignored) < 0) {
          throw new IOException("the server hung up; it may allow one client only");
        }
      }
    } catch (SocketTimeoutException e) {
      // It has nothing more to say, and is still there.
    }
  }

  @Override
  public void idle() {
    close();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      // There is nothing left to send on it.
    }
    socket = new Socket();
  }
}
