package dev.armature.api.link;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** Opens one family of serial ports. */
@ConsumerType
public interface SerialTransport {
  /** Returns whether this value of a {@code port} setting is this transport's to open. */
  boolean accepts(String port);

  /**
   * Returns the same text for all endpoints that are one wire right now, such as a device and a
   * symbolic link to it. Must be quick, and work for a port that is absent.
   */
  default String identify(Endpoint endpoint) {
    return endpoint.location();
  }

  /**
   * Returns the lasting name of the adapter that is at this port right now, such as its {@code
   * /dev/serial/by-id} path, which this transport also accepts as a port. Empty if the system gives
   * none. Must be quick.
   */
  default Optional<String> adapter(Endpoint endpoint) {
    return Optional.empty();
  }

  /** Opens the port with 8 data bits, no parity and 1 stop bit. Called anew for each reconnect. */
  SerialConnection open(Endpoint endpoint, int baud) throws IOException;

  /** Returns the ports that are present, stable names first. */
  default List<Location> ports() {
    return List.of();
  }
}
