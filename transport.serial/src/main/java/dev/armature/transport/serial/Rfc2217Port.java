package dev.armature.transport.serial;

import dev.armature.transport.serial.Telnet.Command;
import dev.armature.transport.serial.Telnet.Negotiation;
import dev.armature.transport.serial.Telnet.Subnegotiation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** An {@code rfc2217://} port: Telnet, with the option by which a client sets the port up. */
final class Rfc2217Port extends RemotePort {
  private static final int BINARY = 0;
  private static final int SUPPRESS_GO_AHEAD = 3;
  private static final int COM_PORT = 44;

  private static final int SET_BAUDRATE = 1;
  private static final int SET_DATASIZE = 2;
  private static final int SET_PARITY = 3;
  private static final int SET_STOPSIZE = 4;
  private static final int SET_CONTROL = 5;
  private static final int SERVER_OFFSET = 100;

  /** A UART works with a speed that is this far off, and a server reports the one that it got. */
  private static final double BAUD_TOLERANCE = 0.02;

  private final Telnet telnet = new Telnet();
  private final Set<Negotiation> heard = new HashSet<>();
  private OptionalInt serverBaud = OptionalInt.empty();
  private boolean askedIfAlive;
  private long askedAt;

  /**
   * Connects, agrees on binary data and the option, and sets the speed, 8N1 and no flow control.
   */
  Rfc2217Port(RemoteAddress address, Duration timeLimit, int baud) throws IOException {
    super(address, timeLimit);
    try {
      negotiate(baud);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private void negotiate(int baud) throws IOException {
    for (int option : List.of(BINARY, SUPPRESS_GO_AHEAD)) {
      send(Telnet.negotiation(Telnet.WILL, option));
      send(Telnet.negotiation(Telnet.DO, option));
    }
    send(Telnet.negotiation(Telnet.WILL, COM_PORT));
    await(() -> has(Telnet.DO, COM_PORT) || has(Telnet.DONT, COM_PORT));
    if (!has(Telnet.DO, COM_PORT)) {
      throw new IOException(
          address + " does not speak RFC 2217. Switch that on there, or use tcp://.");
    }
    setBaud(baud);
    if (has(Telnet.DONT, BINARY) || has(Telnet.WONT, BINARY)) {
      throw new IOException(address + " refuses binary data. Allow that on the server.");
    }
  }

  @Override
  public void write(byte[] frame) throws IOException {
    send(Telnet.escape(frame));
  }

  @Override
  public int read(byte[] buffer, long timeoutNanos) throws IOException {
    long start = System.nanoTime();
    int count;
    long left = timeoutNanos;
    do {
      count = receiveData(buffer, left);
      left = timeoutNanos - (System.nanoTime() - start);
    } while (count == 0 && left > 0);
    checkAlive();
    return count;
  }

  @Override
  public void setBaud(int baud) throws IOException {
    set(SET_DATASIZE, (byte) 8);
    set(SET_PARITY, (byte) 1);
    set(SET_STOPSIZE, (byte) 1);
    set(SET_CONTROL, (byte) 1);
    serverBaud = OptionalInt.empty();
    set(SET_BAUDRATE, ByteBuffer.allocate(Integer.BYTES).putInt(baud).array());
    await(() -> serverBaud.isPresent());
    if (serverBaud.isEmpty() || Math.abs(serverBaud.getAsInt() - baud) > baud * BAUD_TOLERANCE) {
      throw new IOException(
          "%s did not agree to %d baud. Choose another speed, or let the server's clients set it."
              .formatted(address, baud));
    }
  }

  /** Tells a silent board from a dead server, by asking the server for its data size. */
  private void checkAlive() throws IOException {
    long limit = timeLimit.toNanos();
    if (askedIfAlive && System.nanoTime() - askedAt > limit * 2 / 3) {
      throw new IOException(address + " has stopped answering. Check the network and the server.");
    }
    if (!askedIfAlive && unansweredNanos() > limit / 3) {
      askedIfAlive = true;
      askedAt = System.nanoTime();
      set(SET_DATASIZE, (byte) 0);
    }
  }

  private void set(int command, byte... value) throws IOException {
    send(Telnet.subnegotiation(COM_PORT, command, value));
  }

  private boolean has(int verb, int option) {
    return heard.contains(new Negotiation(verb, option));
  }

  /** Reads until the server has said something, or has had its time. Data meanwhile is stale. */
  private void await(BooleanSupplier said) throws IOException {
    byte[] stale = new byte[256];
    long deadline = System.nanoTime() + timeLimit.toNanos();
    while (!said.getAsBoolean() && deadline - System.nanoTime() > 0) {
      receiveData(stale, deadline - System.nanoTime());
    }
  }

  private int receiveData(byte[] buffer, long timeoutNanos) throws IOException {
    int length = receive(buffer, timeoutNanos);
    askedIfAlive &= length == 0;
    List<Command> commands = new ArrayList<>(0);
    int data = telnet.decode(buffer, length, commands::add);
    for (Command command : commands) {
      if (command instanceof Negotiation negotiation && heard.add(negotiation)) {
        answer(negotiation);
      } else if (command instanceof Subnegotiation sub) {
        note(ByteBuffer.wrap(sub.bytes()));
      }
    }
    return data;
  }

  /** Answers what we did not ask for ourselves: once, so that no loop can start. */
  private void answer(Negotiation offer) throws IOException {
    int option = offer.option();
    if (option == BINARY || option == SUPPRESS_GO_AHEAD) {
      return;
    }
    if (offer.verb() == Telnet.WILL) {
      send(Telnet.negotiation(option == COM_PORT ? Telnet.DO : Telnet.DONT, option));
    } else if (offer.verb() == Telnet.DO && option != COM_PORT) {
      send(Telnet.negotiation(Telnet.WONT, option));
    }
  }

  private void note(ByteBuffer sub) {
    if (sub.remaining() == 2 + Integer.BYTES
        && sub.get() == COM_PORT
        && sub.get() == SET_BAUDRATE + SERVER_OFFSET) {
      serverBaud = OptionalInt.of(sub.getInt());
    }
  }
}
