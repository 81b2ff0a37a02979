package dev.armature.runtime;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * A bus of toy boards, which speak lines of text: {@code 1 motor power 0.5} is answered by {@code 1
 * ok}. Tests read what it heard, and can hold a reply back to keep the bus busy for as long as they
 * like.
 */
final class ToyWire implements SerialTransport {
  final Set<String> silent = ConcurrentHashMap.newKeySet();
  final List<String> closed = new CopyOnWriteArrayList<>();

  /** The adapter at each numbered port, by the name under which it is a port too. */
  final Map<String, String> adapters = new ConcurrentHashMap<>();

  /** Every request, behind the adapter or port that it went to. */
  final List<String> byAdapter = new CopyOnWriteArrayList<>();

  volatile boolean unplugged;
  volatile boolean misconfigured;
  volatile int boardBaud = 9600;
  volatile Runnable onIdentify = () -> {};

  private final List<String> heard = new CopyOnWriteArrayList<>();
  private volatile String holdAt = "\n";
  private volatile CountDownLatch gate = new CountDownLatch(0);

  /** Returns the requests so far, but for polls. */
  List<String> heard() {
    return heard.stream().filter(line -> !line.endsWith("poll")).toList();
  }

  long count(String request) {
    return heard.stream().filter(request::equals).count();
  }

  List<String> everything() {
    return List.copyOf(heard);
  }

  void forget() {
    heard.clear();
  }

  /** Keeps the bus busy from the next request that contains this text, until {@link #resume}. */
  void holdAt(String text) {
    gate = new CountDownLatch(1);
    holdAt = text;
  }

  void resume() {
    gate.countDown();
  }

  @Override
  public boolean accepts(String port) {
    return port.startsWith("toy");
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    failIfUnplugged();
    return new Connection(identify(endpoint), baud);
  }

  @Override
  public String identify(Endpoint endpoint) {
    onIdentify.run();
    return adapter(endpoint).orElse(endpoint.location());
  }

  @Override
  public Optional<String> adapter(Endpoint endpoint) {
    return Optional.ofNullable(adapters.get(endpoint.location()));
  }

  private void failIfUnplugged() throws IOException {
    if (unplugged) {
      throw new IOException("The toy is unplugged.");
    }
  }

  private final class Connection implements SerialConnection {
    private final BlockingQueue<byte[]> replies = new LinkedBlockingQueue<>();
    private final String port;
    private int baud;

    Connection(String port, int baud) {
      this.port = port;
      this.baud = baud;
    }

    @Override
    public void write(byte[] frame) throws IOException {
      failIfUnplugged();
      if (misconfigured) {
        return;
      }
      String line = new String(frame, StandardCharsets.ISO_8859_1).strip();
      CountDownLatch held = line.contains(holdAt) ? gate : new CountDownLatch(0);
      heard.add(line);
      byAdapter.add(port + " " + baud + ": " + line);
      try {
        held.await();
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      String address = line.split(" ")[0];
      if (baud == boardBaud && address.matches("[1-3]") && !silent.contains(address)) {
        replies.add((address + " ok\n").getBytes(StandardCharsets.ISO_8859_1));
      }
    }

    @Override
    public int read(byte[] buffer, long timeoutNanos) throws IOException {
      failIfUnplugged();
      try {
        byte[] reply =
            Objects.requireNonNullElse(
                replies.poll(timeoutNanos, TimeUnit.NANOSECONDS), new byte[0]);
        System.arraycopy(reply, 0, buffer, 0, reply.length);
        return reply.length;
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }

    @Override
    public void setBaud(int newBaud) {
      baud = newBaud;
      misconfigured = false;
    }

    @Override
    public Duration latency() {
      return Duration.ZERO;
    }

    @Override
    public Optional<String> address() {
      return Optional.of("/dev/" + port);
    }

    @Override
    public void close() {
      closed.add(port);
    }
  }
}
