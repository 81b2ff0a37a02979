package dev.armature.runtime.link.serial;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.ReplyParser;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.support.WireTime;
import dev.armature.runtime.link.Link;
import dev.armature.runtime.link.LinkSet;
import dev.armature.runtime.link.LinkUser;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A serial port with the rules that all protocols share: deadlines, echo, retries and quiet. */
public final class SerialWire implements Link {
  /** What a busy host may add to a reply's time. */
  private static final long HOST_SLACK = TimeUnit.MILLISECONDS.toNanos(30);

  private static final long LONGEST_QUIET = TimeUnit.MILLISECONDS.toNanos(100);

  /** How long a wait may go without looking for a stop. */
  private static final long SLICE = TimeUnit.MILLISECONDS.toNanos(1);

  private static final long LISTENING_SLICE = 10 * SLICE;

  private final SerialTransport transport;
  private final PortSetUp setUp;
  private final Runnable onChange;
  private final Trace trace = new Trace();
  private final byte[] buffer = new byte[512];
  private final AtomicReference<@Nullable SerialConnection> connection = new AtomicReference<>();
  private volatile String failure = "The port is closed.";
  private volatile Optional<String> address = Optional.empty();
  private volatile int baud;
  private long latency;
  private EchoFilter echo = new EchoFilter();
  private boolean disturbed;
  private int failuresInARow;
  private long lastDisturbance;

  /** Makes a closed wire, which runs {@code onChange} when it opens, closes or changes speed. */
  SerialWire(SerialTransport transport, PortSetUp setUp, Runnable onChange) {
    this.transport = transport;
    this.setUp = setUp;
    this.baud = setUp.baud();
    this.onChange = onChange;
  }

  public static SerialWire of(LinkSet links) {
    return links.get(DriverType.Link.SERIAL, SerialWire.class);
  }

  @Override
  public void open(Endpoint endpoint) throws IOException {
    if (!isOpen()) {
      baud = endpoint.settings().containsKey("baud") ? PortSetUp.of(endpoint).baud() : setUp.baud();
      SerialConnection opened = transport.open(endpoint, baud);
      latency = opened.latency().toNanos();
      // The guardian may open it after a replug, when only a link still leads to the board.
      String name = endpoint.location();
      address =
          opened
              .address()
              .map(path -> transport.adapter(endpoint).orElse(name.startsWith("/") ? name : path));
      echo = new EchoFilter();
      disturbed = false;
      connection.set(opened);
      onChange.run();
    } else if (failuresInARow > 1 && !endpoint.controller().isEmpty()) {
      // Another program may have changed the port's settings, which silences every board on it.
      switchBaud(baud);
    }

    if (!endpoint.controller().isEmpty()) {
      connection().expect(endpoint);
    }
  }

  @Override
  public boolean isOpen() {
    return connection.get() != null;
  }

  @Override
  public String failure() {
    return failure;
  }

  @Override
  public void close() {
    SerialConnection old = connection.getAndSet(null);
    if (old != null) {
      old.close();
      onChange.run();
    }
  }

  @Override
  public boolean suits(Endpoint endpoint) {
    return setUp.equals(PortSetUp.of(endpoint));
  }

  @Override
  public void refuseClash(Endpoint newcomer, Endpoint other, String otherFile) {
    setUp.refuseClash(newcomer, other, otherFile);
  }

  @Override
  public boolean carriesFrames() {
    return true;
  }

  @Override
  public Optional<Guardian.Plan> emptyPlan() {
    return address.map(each -> new Guardian.Plan(each, baud, List.of(), Guardian.Need.IDLE));
  }

  /** Returns how another process reaches this wire, while it is open. */
  public Optional<String> address() {
    return isOpen() ? address : Optional.empty();
  }

  @Override
  public List<Diagnostics.Traffic> trace() {
    return trace.view();
  }

  /** Returns the speed that the port is opened at. */
  public int firstBaud() {
    return setUp.baud();
  }

  public int baud() {
    return baud;
  }

  public void switchBaud(int newBaud) throws IOException {
    try {
      connection().setBaud(newBaud);
    } catch (IOException e) {
      throw lost(e);
    }
    baud = newBaud;
    onChange.run();
  }

  /**
   * Sends a frame that gets no reply. Waiting for it to leave keeps a stop from queueing behind it.
   */
  public void send(LinkUser user, byte[] frame) throws IOException {
    user.checkpoint();
    dropStaleInput(user);
    if (!user.isUrgent()) {
      awaitQuiet(user);
    }
    long gone = System.nanoTime() + WireTime.nanos(frame.length, baud);
    write(user, frame.clone());
    for (long left = gone - System.nanoTime(); left > 0; left = gone - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }

  /** Sends frames with no regard for replies, which are then taken for stray input. */
  @Override
  public void sendBlind(LinkUser user, List<Frame> frames) throws IOException {
    for (Frame frame : frames) {
      send(user, frame.bytes());
      pause(user, frame.pause());
    }
  }

  public void pause(LinkUser user, Duration duration) throws IOException {
    long end = System.nanoTime() + duration.toNanos();
    for (long left = duration.toNanos(); left > 0; left = end - System.nanoTime()) {
      user.checkpoint();
      LockSupport.parkNanos(Math.min(left, SLICE));
    }
  }

  public <T> T exchange(LinkUser user, Exchange<T> exchange) throws IOException {
    user.checkpoint();
    dropStaleInput(user);
    if (disturbed && user.isUrgent() && exchange.isRepeatable()) {
      // The stop goes out now. Only its confirmation has to wait until replies can be trusted.
      write(user, exchange.request());
      disturb();
    }
    for (int attempt = 1; ; attempt++) {
      awaitQuiet(user);
      try {
        return attempt(user, exchange);
      } catch (NoReplyException | BadReplyException e) {
        failuresInARow++;
        user.terms().counter().failed(e);
        if (!exchange.isRepeatable() || attempt >= user.attempts()) {
          throw e;
        }
      }
    }
  }

  private <T> T attempt(LinkUser user, Exchange<T> exchange) throws IOException {
    LinkUser.Terms terms = user.terms();
    byte[] request = exchange.request();
    long computed =
        WireTime.nanos(request.length + exchange.replyLength(), baud) + allowance(terms);
    long limit =
        terms.replyTimeout().map(Duration::toNanos).orElse(computed)
            + exchange.extraTime().toNanos();
    long start = System.nanoTime();
    write(user, request);
    ReplyReader<T> reader = new ReplyReader<>(echo, exchange.parser());
    // Time that this thread lost before the request was out is not the board's.
    Optional<T> reply = receive(user, reader, 0, System.nanoTime() + limit);
    if (reply.isEmpty()) {
      int count = reader.reply().length;
      throw new NoReplyException(
          (count == 0 ? "no reply" : "only " + count + " bytes of a reply")
              + " within "
              + TimeUnit.NANOSECONDS.toMillis(limit)
              + " ms");
    }
    failuresInARow = 0;
    terms.counter().answered(System.nanoTime() - start);
    return reply.get();
  }

  public <T> Optional<T> listen(LinkUser user, ReplyParser<T> parser, Duration timeout)
      throws IOException {
    long end = System.nanoTime() + timeout.toNanos();
    do {
      user.checkpoint();
      int count = read(Math.max(0, Math.min(LISTENING_SLICE, end - System.nanoTime())));
      if (count > 0) {
        long patience = System.nanoTime() + allowance(user.terms());
        Optional<T> frame = receive(user, new ReplyReader<>(echo, parser), count, patience);
        if (frame.isPresent()) {
          return frame;
        }
      }
    } while (end - System.nanoTime() > 0);
    return Optional.empty();
  }

  /**
   * Forgets a time-out, for a scan: most of its probes go unanswered, and replies name their
   * sender.
   */
  public void assumeQuiet() {
    disturbed = false;
  }

  private <T> Optional<T> receive(LinkUser user, ReplyReader<T> reader, int buffered, long deadline)
      throws IOException {
    Optional<T> reply = Optional.empty();
    try {
      reply = reader.add(buffer, buffered);
      while (reply.isEmpty()) {
        long left = deadline - System.nanoTime();
        long spare = left + user.spareNanos();
        if (left <= 0 && spare > 0) {
          user.checkpoint();
        }
        int count = read(left > 0 ? left : Math.max(0, Math.min(SLICE, spare)));
        if (count == 0 && spare <= 0) {
          reply = reader.lastChance();
          break;
        }
        reply = reader.add(buffer, count);
      }
      return reply;
    } catch (BadReplyException e) {
      byte[] bytes = reader.reply();
      throw new BadReplyException(
          e.getMessage()
              + " in the reply "
              + Trace.HEX.formatHex(bytes, 0, Math.min(bytes.length, 32)));
    } finally {
      byte[] echoed = reader.echoed();
      trace.add(user.terms().controller(), Trace.Direction.DROPPED, echoed);
      trace.add(user.terms().controller(), Trace.Direction.IN, reader.reply());
      echo.exchangeEnded(reply.isPresent() && echoed.length == 0);
      if (reply.isEmpty() || reader.hasSurplus()) {
        disturb();
      }
    }
  }

  /** Some replies carry no address, so a late one must be over before the next request goes out. */
  private void awaitQuiet(LinkUser user) throws IOException {
    if (!disturbed) {
      return;
    }
    long quiet = Math.min(LONGEST_QUIET, allowance(user.terms()));
    long giveUp = System.nanoTime() + 5 * quiet;
    while (System.nanoTime() - lastDisturbance < quiet && System.nanoTime() - giveUp < 0) {
      user.checkpoint();
      drop(user, read(SLICE));
    }
    user.checkpoint();
    disturbed = false;
  }

  private void dropStaleInput(LinkUser user) throws IOException {
    int count;
    int rounds = 0;
    do {
      count = read(0);
      drop(user, count);
    } while (count == buffer.length && ++rounds < 64);
  }

  private void drop(LinkUser user, int count) {
    if (count > 0) {
      byte[] input = Arrays.copyOf(buffer, count);
      trace.add(user.terms().controller(), Trace.Direction.DROPPED, input);
      if (!echo.absorb(input)) {
        disturb();
      }
    }
  }

  private void disturb() {
    disturbed = true;
    lastDisturbance = System.nanoTime();
  }

  private long allowance(LinkUser.Terms terms) {
    return terms.turnaround().toNanos() + latency + HOST_SLACK;
  }

  private void write(LinkUser user, byte[] frame) throws IOException {
    if (frame.length == 0) {
      return;
    }
    try {
      connection().write(frame);
    } catch (IOException e) {
      throw lost(e);
    }
    echo.sent(frame);
    trace.add(user.terms().controller(), Trace.Direction.OUT, frame);
  }

  private int read(long timeoutNanos) throws IOException {
    try {
      return connection().read(buffer, timeoutNanos);
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private SerialConnection connection() throws IOException {
    SerialConnection open = connection.get();
    if (open == null) {
      throw new IOException(failure);
    }
    return open;
  }

  private IOException lost(IOException cause) {
    failure = String.valueOf(cause.getMessage());
    close();
    return cause;
  }
}
