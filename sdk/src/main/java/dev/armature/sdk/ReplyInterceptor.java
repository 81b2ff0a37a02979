package dev.armature.sdk;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A serial transport whose boards hear everything, and whose replies a test can replace. */
record ReplyInterceptor(SerialTransport transport, Supplier<@Nullable Responder> responder)
    implements SerialTransport {
  /** Decides what the host hears. Called on a bus's thread. */
  interface Responder {
    /**
     * Returns what comes back after one write.
     *
     * @param reply what the board has answered by now: all of it, on an unpaced wire
     */
    byte[] respond(byte[] request, byte[] reply);
  }

  @Override
  public boolean accepts(String port) {
    return transport.accepts(port);
  }

  @Override
  public String identify(Endpoint endpoint) {
    return transport.identify(endpoint);
  }

  @Override
  public List<Location> ports() {
    return transport.ports();
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    return new Intercepted(transport.open(endpoint, baud), responder);
  }

  private static final class Intercepted implements SerialConnection {
    private final SerialConnection connection;
    private final Supplier<@Nullable Responder> responder;
    private ByteBuffer waiting = ByteBuffer.allocate(0);

    Intercepted(SerialConnection connection, Supplier<@Nullable Responder> responder) {
      this.connection = connection;
      this.responder = responder;
    }

    @Override
    public void write(byte[] frame) throws IOException {
      connection.write(frame);
      Responder present = responder.get();
      if (present != null) {
        byte[] buffer = new byte[4096];
        byte[] heard = present.respond(frame, Arrays.copyOf(buffer, connection.read(buffer, 0)));
        waiting =
            ByteBuffer.allocate(waiting.remaining() + heard.length).put(waiting).put(heard).flip();
      }
    }

    @Override
    public int read(byte[] buffer, long timeoutNanos) throws IOException {
      if (!waiting.hasRemaining()) {
        return connection.read(buffer, timeoutNanos);
      }
      int count = Math.min(buffer.length, waiting.remaining());
      waiting.get(buffer, 0, count);
      return count;
    }

    @Override
    public void setBaud(int baud) throws IOException {
      connection.setBaud(baud);
    }

    @Override
    public Duration latency() {
      return connection.latency();
    }

    @Override
    public Optional<String> address() {
      return connection.address();
    }

    @Override
    public void expect(Endpoint endpoint) throws IOException {
      connection.expect(endpoint);
    }

    @Override
    public void close() {
      connection.close();
    }
  }
}
