package dev.armature.transport.serial;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** The framing of RFC 854: splits a stream into data and commands, however it arrives in pieces. */
final class Telnet {
  static final int SE = 240;
  static final int SB = 250;
  static final int WILL = 251;
  static final int WONT = 252;
  static final int DO = 253;
  static final int DONT = 254;
  static final int IAC = 255;

  /** Longer than any that matters; the rest of a subnegotiation is dropped. */
  private static final int LONGEST_SUBNEGOTIATION = 64;

  /** What the other side says, apart from data. */
  sealed interface Command {}

  /** A {@code WILL}, {@code WONT}, {@code DO} or {@code DONT}. */
  record Negotiation(int verb, int option) implements Command {}

  /** What stood between {@code SB} and {@code SE}, beginning with the option. */
  record Subnegotiation(byte[] bytes) implements Command {}

  private enum State {
    DATA,
    COMMAND,
    OPTION,
    SUB,
    SUB_COMMAND
  }

  private final ByteArrayOutputStream sub = new ByteArrayOutputStream();
  private State state = State.DATA;
  private int verb;

  /** Returns data as it is sent: with each FF doubled. */
  static byte[] escape(byte[] data) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(data.length + 2);
    for (byte each : data) {
      out.write(each);
      if (each == (byte) IAC) {
        out.write(each);
      }
    }
    return out.toByteArray();
  }

  static byte[] negotiation(int verb, int option) {
    return new byte[] {(byte) IAC, (byte) verb, (byte) option};
  }

  static byte[] subnegotiation(int option, int command, byte[] value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(negotiation(SB, option));
    out.write(command);
    out.writeBytes(escape(value));
    out.write(IAC);
    out.write(SE);
    return out.toByteArray();
  }

  /** Decodes the next piece in place, and returns how many bytes of data now start the buffer. */
  int decode(byte[] buffer, int length, Consumer<Command> commands) {
    int data = 0;
    for (int i = 0; i < length; i++) {
      int value = buffer[i] & 0xFF;
      if (state == State.DATA ? value != IAC : state == State.COMMAND && value == IAC) {
        buffer[data++] = buffer[i];
      }
      state = next(value, commands);
    }
    return data;
  }

  private State next(int value, Consumer<Command> commands) {
    return switch (state) {
      case DATA -> value == IAC ? State.COMMAND : State.DATA;
      case COMMAND -> {
        verb = value;
        sub.reset();
        yield value == SB ? State.SUB : value >= WILL && value <= DONT ? State.OPTION : State.DATA;
      }
      case OPTION -> {
        commands.accept(new Negotiation(verb, value));
        yield State.DATA;
      }
      case SUB -> value == IAC ? State.SUB_COMMAND : keep(value);
      case SUB_COMMAND -> {
        if (value == IAC) {
          yield keep(value);
        }
        commands.accept(new Subnegotiation(sub.toByteArray()));
        yield State.DATA;
      }
    };
  }

  private State keep(int value) {
    if (sub.size() < LONGEST_SUBNEGOTIATION) {
      sub.write(value);
    }
    return State.SUB;
  }
}
