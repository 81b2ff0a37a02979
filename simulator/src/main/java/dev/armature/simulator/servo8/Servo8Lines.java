package dev.armature.simulator.servo8;

import dev.armature.api.link.GpioChip;
import dev.armature.simulator.BoardSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** The host's GPIO chip, wired to the servo chip on whichever lines the settings name. */
final class Servo8Lines implements GpioChip {
  private final Servo8Board board;
  private final BoardSettings wiring;
  private final Set<String> held = new HashSet<>();
  private volatile boolean closed;

  Servo8Lines(Servo8Board board, BoardSettings wiring) {
    this.board = board;
    this.wiring = wiring;
  }

  @Override
  public Input input(String line, Bias bias, Polarity polarity) throws IOException {
    if (!isWired(line, "ack")) {
      throw new IOException("No output of the simulated chip is wired to line " + line + ".");
    }
    hold(line);
    return new Input() {
      @Override
      public boolean get() throws IOException {
        checkOpen();
        return level(board.ack(), polarity);
      }

      @Override
      public boolean await(boolean value, Duration timeout) throws IOException {
        checkOpen();
        return board.awaitAck(level(value, polarity), timeout);
      }
    };
  }

  @Override
  public Output output(String line, boolean first, Polarity polarity) throws IOException {
    Consumer<Boolean> pin = pin(line);
    hold(line);
    if (level(first, polarity) && !isWired(line, "reset")) {
      throw board.breach("line " + line + " did not start low");
    }
    pin.accept(level(first, polarity));
    return value -> {
      checkOpen();
      pin.accept(level(value, polarity));
    };
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      board.disconnect();
    }
  }

  private Consumer<Boolean> pin(String line) throws IOException {
    if (isWired(line, "ygm")) {
      return board::setYgm;
    }
    if (isWired(line, "dat")) {
      return board::setDat;
    }
    if (isWired(line, "reset")) {
      return board::setReset;
    }
    throw new IOException("No input of the simulated chip is wired to line " + line + ".");
  }

  private boolean isWired(String line, String signal) {
    return line.equals(wiring.text(signal, ""));
  }

  private void hold(String line) throws IOException {
    checkOpen();
    if (!held.add(line)) {
      throw new IOException("Line " + line + " of the simulated chip is held already.");
    }
  }

  private void checkOpen() throws IOException {
    if (closed) {
      throw new IOException("The simulated chip's lines were given back.");
    }
  }

  private static boolean level(boolean value, Polarity polarity) {
    return value ^ (polarity == Polarity.ACTIVE_LOW);
  }
}
