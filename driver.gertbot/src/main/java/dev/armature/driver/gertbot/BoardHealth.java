package dev.armature.driver.gertbot;

import dev.armature.api.Fault;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.Sample;
import dev.armature.driver.gertbot.wire.GertbotError;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.BoardStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A board's signals and error queue, and the faults that follow from them. */
final class BoardHealth {
  private static final int QUEUE_LENGTH = 16;
  private static final long WARNING_NANOS = Duration.ofSeconds(10).toNanos();

  private record Key(int channel, String code) {}

  private record Raised(Fault fault, long at) {}

  private final BoardLink board;
  private final Map<Key, Raised> faults = new LinkedHashMap<>();
  private final Deque<Integer> history = new ArrayDeque<>();
  private BoardStatus status = new BoardStatus(0, 0, false, false);
  private final BitSet tolerated = new BitSet();
  private int trips;
  private int errors;
  private boolean watching;

  BoardHealth(BoardLink board) {
    this.board = board;
  }

  /** Returns the signals as last read. */
  BoardStatus status() {
    return status;
  }

  /** Counts the signs of a HALT or an over-current, either of which can stop any channel. */
  int trips() {
    return trips;
  }

  /** Counts the errors that have been taken from the queue. */
  int errors() {
    return errors;
  }

  /** Returns the codes of the latest errors, newest first. */
  List<Integer> history() {
    return List.copyOf(history);
  }

  /** Sets whether errors become faults. Errors from before the set-up are ignored. */
  void watch(boolean on) {
    watching = on;
  }

  /** Makes a short on this channel no fault. It then shows only in {@link #status()}. */
  void tolerateShort(int channel) {
    tolerated.set(channel);
  }

  BoardStatus readStatus() throws IOException {
    status = board.readSurely(GertbotFrames.boardStatus(board.id(0)), status);
    if (status.halted()) {
      take(GertbotError.HALT);
    }
    for (int channel = 0; channel < 4; channel++) {
      if (status.bridgeError(channel)) {
        take(GertbotError.OVER_CURRENT + channel);
      }
    }
    return status;
  }

  /** Empties the error queue, and returns what was in it. */
  List<Integer> drain() throws IOException {
    List<Integer> codes = new ArrayList<>();
    while (codes.size() < QUEUE_LENGTH) {
      int code = nextError();
      if (code == 0) {
        break;
      }
      codes.add(code);
      take(code);
      if (watching) {
        errors++;
        history.addFirst(code);
        if (history.size() > QUEUE_LENGTH) {
          history.removeLast();
        }
      }
    }
    return codes;
  }

  /** If the reply is lost, so is the error. The next poll then checks every output. */
  private int nextError() throws IOException {
    try {
      return board.readOnce(GertbotFrames.nextError(board.id(0)));
    } catch (NoReplyException | BadReplyException lost) {
      return 0;
    }
  }

  /** Reads all that could explain why a motor has stopped. */
  void inspect() throws IOException {
    readStatus();
    drain();
  }

  /** Raises a fault: a blocking one until it is cleared, a warning for ten seconds. */
  void raise(int channel, Fault fault) {
    faults.put(new Key(channel, fault.code()), new Raised(fault, board.now()));
  }

  boolean has(int channel, String code) {
    return faults.containsKey(new Key(channel, code));
  }

  void clear(int channel) {
    faults.keySet().removeIf(key -> key.channel() == channel);
  }

  void clear(int channel, String code) {
    faults.remove(new Key(channel, code));
  }

  /** Adds the HALT line and the faults of an output's channels to its sample. */
  Sample describe(Sample sample, BoardOutput output) {
    long now = board.now();
    faults.values().removeIf(each -> !each.fault().blocking() && now - each.at() > WARNING_NANOS);
    Map<String, Fault> own = new LinkedHashMap<>();
    faults.forEach(
        (key, raised) -> {
          if (output.covers(key.channel())) {
            own.putIfAbsent(key.code(), raised.fault());
          }
        });
    own.values().forEach(sample::fault);
    return sample.flag("halt", status.halted());
  }

  private void take(int code) {
    if (GertbotError.isOverCurrent(code) && tolerated.get(code - GertbotError.OVER_CURRENT)) {
      return;
    }
    Fault fault = GertbotError.fault(code);
    if (fault.blocking()) {
      trips++;
    }
    if (!watching) {
      return;
    }
    if (GertbotError.isOverCurrent(code)) {
      raise(code - GertbotError.OVER_CURRENT, fault);
      return;
    }
    if (!fault.blocking() && !has(0, fault.code())) {
      board.context().notice(fault.message());
    }
    for (int channel = 0; channel < 4; channel++) {
      raise(channel, fault);
    }
  }
}
