package dev.armature.api.link;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open serial port: bytes out and bytes in. One thread uses it at a time, but any may close it.
 * After an {@code IOException} the runtime closes it and opens another.
 */
@ConsumerType
public interface SerialConnection extends AutoCloseable {
  /**
   * Hands a frame to the port in one piece. Need not wait for it to leave, and never blocks for
   * long.
   */
  void write(byte[] frame) throws IOException;

  /**
   * Takes the bytes that have arrived, waiting for the first.
   *
   * @param timeoutNanos the longest wait, kept to the millisecond; 0 does not wait
   * @return how many bytes were put at the start of the buffer; 0 if the time ran out
   * @throws IOException if the port is gone
   */
  int read(byte[] buffer, long timeoutNanos) throws IOException;

  /**
   * Changes the speed of the open port. Also undoes what another program has changed in its set-up,
   * so the runtime may call it with the speed that the port should have already.
   */
  void setBaud(int baud) throws IOException;

  /** Returns how long an adapter or a network may hold bytes back; reply deadlines allow for it. */
  Duration latency();

  /**
   * Returns how another process reaches the same wire to stop its motors: a device's real path, or
   * a URL. Empty for a wire that ends with this process.
   */
  default Optional<String> address() {
    return Optional.empty();
  }

  /** Announces a controller on this wire, before each attempt to connect to it. For simulators. */
  default void expect(Endpoint endpoint) throws IOException {}

  @Override
  void close();
}
