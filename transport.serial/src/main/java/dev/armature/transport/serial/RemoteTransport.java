package dev.armature.transport.serial;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import org.osgi.service.component.annotations.Component;

/** Opens the ports of a serial server, such as ser2net. */
@Component
public final class RemoteTransport implements SerialTransport {
  private final Duration timeLimit;

  /** Makes the transport. */
  public RemoteTransport() {
    this(Duration.ofSeconds(3));
  }

  /** A server has this long to accept, to agree to a request, and to show that it is alive. */
  RemoteTransport(Duration timeLimit) {
    this.timeLimit = timeLimit;
  }

  @Override
  public boolean accepts(String port) {
    String lower = port.toLowerCase(Locale.ROOT);
    return lower.startsWith(RemoteAddress.TCP + "://")
        || lower.startsWith(RemoteAddress.RFC2217 + "://");
  }

  @Override
  public String identify(Endpoint endpoint) {
    try {
      return RemoteAddress.parse(endpoint.location()).toString();
    } catch (IOException reportedByOpen) {
      return endpoint.location();
    }
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    RemoteAddress address = RemoteAddress.parse(endpoint.location());
    return address.scheme().equals(RemoteAddress.TCP)
        ? new RawTcpPort(address, timeLimit, baud, endpoint.controller().isEmpty())
        : new Rfc2217Port(address, timeLimit, baud);
  }
}
