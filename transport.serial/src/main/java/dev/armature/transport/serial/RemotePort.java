package dev.armature.transport.serial;

import dev.armature.api.link.SerialConnection;
import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/**
 * A port on a serial server. This class has the TCP connection, on which nothing waits without a
 * limit; each subclass has one protocol.
 */
abstract sealed class RemotePort implements SerialConnection permits RawTcpPort, Rfc2217Port {
  /** Allows for the server's adapter, the server's buffering, and a local network. */
  private static final Duration LEAST_LATENCY = Duration.ofMillis(50);

  private static final Duration MOST_LATENCY = Duration.ofMillis(500);
  private static final long NANOS_PER_MILLI = 1_000_000;

  final RemoteAddress address;
  final Duration timeLimit;
  private final SocketChannel channel;
  private final Selector selector;
  private Duration latency = LEAST_LATENCY;
  private volatile int unansweredWrites;
  private volatile long unansweredSince;

  /** Connects. */
  RemotePort(RemoteAddress address, Duration timeLimit) throws IOException {
    this.address = address;
    this.timeLimit = timeLimit;
    this.channel = connectToAny(lookUp(address, timeLimit));
    this.selector = Selector.open();
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
  }

  /** Tries a host's addresses in turn. Each has an equal share of the time that is left. */
  private SocketChannel connectToAny(InetAddress[] hosts) throws IOException {
    long deadline = System.nanoTime() + timeLimit.toNanos();
    IOException failure = new IOException("it has no address");
    for (int i = 0; i < hosts.length; i++) {
      long share = (deadline - System.nanoTime()) / (hosts.length - i) / NANOS_PER_MILLI;
      try {
        return connect(new InetSocketAddress(hosts[i], address.port()), (int) Math.max(1, share));
      } catch (IOException e) {
        failure = i == 0 ? e : failure;
      }
    }
    throw new IOException(
        "Cannot reach %s (%s). Check that its serial server runs, and the network."
            .formatted(address, reason(failure)),
        failure);
  }

  private SocketChannel connect(InetSocketAddress server, int millis) throws IOException {
    SocketChannel attempt = SocketChannel.open();
    try {
      attempt.setOption(StandardSocketOptions.TCP_NODELAY, true);
      attempt.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      long start = System.nanoTime();
      attempt.socket().connect(server, millis);
      Duration estimate = LEAST_LATENCY.plusNanos(3 * (System.nanoTime() - start));
      latency = estimate.compareTo(MOST_LATENCY) < 0 ? estimate : MOST_LATENCY;
      return attempt;
    } catch (IOException | UnsupportedAddressTypeException e) {
      attempt.close();
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public final Optional<String> address() {
    return Optional.of(address.toString());
  }

  @Override
  public final Duration latency() {
    return latency;
  }

  /** Returns how many writes there have been since the server last sent anything. */
  int unansweredWrites() {
    return unansweredWrites;
  }

  /** Returns how long ago the first of those was. */
  long unansweredNanos() {
    return unansweredWrites == 0 ? 0 : System.nanoTime() - unansweredSince;
  }

  void send(byte[] bytes) throws IOException {
    int before = unansweredWrites;
    if (before == 0) {
      unansweredSince = System.nanoTime();
    }
    unansweredWrites = before + 1;
    try {
      if (channel.write(ByteBuffer.wrap(bytes)) < bytes.length) {
        throw new IOException("it takes no more bytes");
      }
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /** Like {@link #read}, for the bytes as the server sends them. */
  int receive(byte[] buffer, long timeoutNanos) throws IOException {
    long start = System.nanoTime();
    while (true) {
      int count = take(buffer);
      long left = timeoutNanos - (System.nanoTime() - start);
      if (count > 0 || left <= 0) {
        return count;
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("Interrupted while reading " + address);
      }
      try {
        selector.select(ready -> {}, (left - 1) / NANOS_PER_MILLI + 1);
      } catch (ClosedSelectorException e) {
        throw new IOException(address + " has been closed.", e);
      }
    }
  }

  @Override
  public final void close() {
    try (channel;
        selector) {
      if (channel.isConnected() && unansweredNanos() > timeLimit.toNanos()) {
        // Discards what is unsent, which would otherwise move a motor when the network returns.
        channel.setOption(StandardSocketOptions.SO_LINGER, 0);
      } else if (channel.isConnected()) {
        // Unread input would have the same effect, and here the last frame is usually a stop.
        channel.read(ByteBuffer.allocate(8192));
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(RemotePort.class).debug("{} was broken when closed", address, e);
    }
  }

  private int take(byte[] buffer) throws IOException {
    try {
      int count = channel.read(ByteBuffer.wrap(buffer));
      if (count < 0) {
        throw new IOException("the server hung up");
      }
      if (count > 0) {
        unansweredWrites = 0;
      }
      return count;
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private IOException lost(IOException cause) {
    return new IOException(
        "Lost %s (%s). Check the network, the server's own port, and that no other client has it."
            .formatted(address, reason(cause)),
        cause);
  }

  private static String reason(IOException e) {
    return Objects.requireNonNullElse(e.getMessage(), "closed");
  }

  /** Looks a name up on a thread of its own, since the system's resolver takes no time limit. */
  private static InetAddress[] lookUp(RemoteAddress address, Duration timeLimit)
      throws IOException {
    FutureTask<InetAddress[]> task =
        new FutureTask<>(() -> InetAddress.getAllByName(address.host()));
    Threads.daemon("armature-lookup " + address.host(), task).start();
    try {
      return task.get(timeLimit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(
          "Cannot find the host of " + address + ". Check its name, or give its IP address.", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while looking for " + address);
    }
  }
}
