package dev.armature.transport.serial;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** A {@code tcp://} port: bytes pass unchanged, at the speed that the server was set up with. */
final class RawTcpPort extends RemotePort {
  /**
   * More than the tries of one exchange, so that a long reply time-out is not taken for a dead
   * server.
   */
  private static final int UNANSWERED_WRITES = 4;

  /** Telnet's WILL or DO, with BINARY, ECHO, SUPPRESS-GO-AHEAD or COM-PORT-OPTION. */
  private static final Pattern TELNET_GREETING = Pattern.compile("ff(fb|fd)(00|01|03|2c)");

  private final byte[] first = new byte[3];
  private final ByteBuffer firstBytes = ByteBuffer.wrap(first);
  private final int baud;
  private final boolean scanning;

  RawTcpPort(RemoteAddress address, Duration timeLimit, int baud, boolean scanning)
      throws IOException {
    super(address, timeLimit);
    this.baud = baud;
    this.scanning = scanning;
  }

  @Override
  public void write(byte[] frame) throws IOException {
    send(frame);
  }

  @Override
  public int read(byte[] buffer, long timeoutNanos) throws IOException {
    int count = receive(buffer, timeoutNanos);
    if (count > 0 && firstBytes.hasRemaining()) {
      refuseTelnet(buffer, count);
    }
    // Only replies show that the server lives. A scan expects none from most addresses.
    if (!scanning
        && timeoutNanos > 0
        && unansweredWrites() >= UNANSWERED_WRITES
        && unansweredNanos() > timeLimit.toNanos()) {
      throw new IOException(
          "Nothing comes back from %s. Check the network and the board, and that the server's port runs at %d baud."
              .formatted(address, baud));
    }
    return count;
  }

  /** A Telnet port would seem to work, until the first frame with an FF in it. */
  private void refuseTelnet(byte[] received, int count) throws IOException {
    firstBytes.put(received, 0, Math.min(count, firstBytes.remaining()));
    if (!firstBytes.hasRemaining()
        && TELNET_GREETING.matcher(HexFormat.of().formatHex(first)).matches()) {
      throw new IOException(
          "%s speaks Telnet, which alters frames. Write port = %s, or set the server's port to raw TCP."
              .formatted(
                  address,
                  new RemoteAddress(RemoteAddress.RFC2217, address.host(), address.port())));
    }
  }

  @Override
  public void setBaud(int wanted) throws IOException {
    if (wanted != baud) {
      throw new IOException(
          address + " cannot change its speed. Set it on the server, or use rfc2217://.");
    }
  }
}
