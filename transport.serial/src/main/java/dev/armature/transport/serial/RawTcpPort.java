package dev.armature.transport.serial;

import java.io.IOException;
import java.time.Duration;

/** A {@code tcp://} port: bytes pass unchanged, at the speed that the server was set up with. */
final class RawTcpPort extends RemotePort {
  /**
   * More than the tries of one exchange, so that a long reply time-out is not taken for a dead
   * server.
   */
  private static final int UNANSWERED_WRITES = 4;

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

  @Override
  public void setBaud(int wanted) throws IOException {
    if (wanted != baud) {
      throw new IOException(
          address + " cannot change its speed. Set it on the server, or use rfc2217://.");
    }
  }
}
