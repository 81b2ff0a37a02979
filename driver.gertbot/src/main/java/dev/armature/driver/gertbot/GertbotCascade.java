package dev.armature.driver.gertbot;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.SerialLink;
import dev.armature.api.driver.Step;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotFrames.DirectBits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What the boards on one port share: they parse the same bytes, and can start motors together. */
final class GertbotCascade {
  /**
   * A command that may be held back, to go out with others.
   *
   * @param prepare frames that start nothing, such as a duty
   * @param go the frame that sync mode postpones; empty if {@code prepare} is all there is
   * @param direct the same as {@code go} in a direct command, if there is one
   * @param sent records that the board may have it
   * @param confirm reads it back
   */
  record Start(
      BoardLink board,
      int channel,
      byte[] prepare,
      byte[] go,
      @Nullable DirectBits direct,
      Runnable sent,
      Step confirm) {
    /** Returns a command that takes effect at once, even in sync mode. */
    static Start immediate(
        BoardLink board, int channel, byte[] frames, Runnable sent, Step confirm) {
      return new Start(board, channel, frames, new byte[0], null, sent, confirm);
    }
  }

  private record Member(int noChange, BooleanSupplier active) {}

  private final Map<Integer, Member> members = new HashMap<>();
  private final List<Start> held = new ArrayList<>();

  /** The ids for which a board may still keep a start that sync mode postponed. */
  private final BitSet putOff = new BitSet();

  private boolean inStep;
  private int lineErrors;

  /** Records a board that is set up, with the direct-command byte that leaves its motors alone. */
  void join(int address, int noChange, BooleanSupplier active) {
    members.put(address, new Member(noChange, active));
  }

  void leave(int address) {
    members.remove(address);
  }

  boolean anyActive() {
    return members.values().stream().anyMatch(member -> member.active().getAsBoolean());
  }

  /** Counts the times that a byte may have been lost or garbled, in either direction. */
  int lineErrors() {
    return lineErrors;
  }

  /** Has the next write begin with padding. */
  void padNext() {
    inStep = false;
  }

  /** Writes frames in one piece, and runs {@code sent} if any of them may have left. */
  void write(SerialLink link, byte[] frames, Runnable sent) throws IOException {
    try {
      link.send(inStep ? frames : GertbotFrames.join(GertbotFrames.padding(), frames));
      inStep = true;
    } catch (OvertakenException nothingLeft) {
      throw nothingLeft;
    } catch (IOException e) {
      sent.run();
      noteLineError();
      throw e;
    }
    sent.run();
  }

  /**
   * Sends a read, with its own retries, since a board that is out of step needs padding first. It
   * gives up after two time-outs, which hold up the other boards.
   */
  <T> T read(SerialLink link, Exchange<T> question, int tries) throws IOException {
    for (int left = tries - 1; ; left--) {
      if (!inStep) {
        write(link, new byte[0], () -> {});
      }
      try {
        return link.exchange(question);
      } catch (NoReplyException | BadReplyException e) {
        noteLineError();
        if (left == 0 || (e instanceof NoReplyException && left < tries - 1)) {
          throw e;
        }
      }
    }
  }

  /** Drops what a failed batch has left. Its stops may never have reached the driver. */
  void beginBatch() {
    held.clear();
  }

  boolean isPutOff(int id) {
    return putOff.get(id);
  }

  /**
   * Notes that stops have taken the place of these postponed starts. Once no start is left, a sync
   * uses the stops up. Otherwise the next batch would, and hold a stepper that has been released
   * since, or stop one that runs.
   */
  void replacedByStops(SerialLink link, List<Integer> ids) throws IOException {
    if (putOff.stream().allMatch(ids::contains)) {
      write(link, GertbotFrames.sync(), () -> {});
    }
    ids.forEach(putOff::clear);
  }

  void hold(Start start) {
    held.add(start);
  }

  void discard(BoardLink board, int channel) {
    held.removeIf(start -> start.board().equals(board) && start.channel() == channel);
  }

  /** Sends all that is held back, for every board, in one write. */
  void fire(SerialLink link) throws IOException {
    List<Start> starts = List.copyOf(held);
    held.clear();
    if (starts.isEmpty()) {
      return;
    }
    List<byte[]> frames = new ArrayList<>();
    starts.forEach(start -> frames.add(start.prepare()));
    List<Start> going = starts.stream().filter(start -> start.go().length > 0).toList();
    if (!going.isEmpty()) {
      boolean direct =
          going.stream()
              .allMatch(start -> start.direct() != null && start.board().startsDirectly());
      frames.add(direct ? direct(going) : synchronous(going));
    }
    write(link, GertbotFrames.join(frames), () -> starts.forEach(start -> start.sent().run()));
    for (Start start : starts) {
      start.confirm().run();
      putOff.clear(start.board().id(start.channel()));
    }
  }

  /** Sync mode postpones stops too, so it begins and ends within the one write. */
  private byte[] synchronous(List<Start> starts) {
    if (starts.size() == 1) {
      return starts.get(0).go();
    }
    List<BoardLink> boards = starts.stream().map(Start::board).distinct().toList();
    List<byte[]> frames = new ArrayList<>();
    boards.forEach(board -> frames.add(board.configuration(true)));
    for (Start start : starts) {
      frames.add(start.go());
      putOff.set(start.board().id(start.channel()));
    }
    frames.add(GertbotFrames.sync());
    boards.forEach(board -> frames.add(board.configuration(false)));
    return GertbotFrames.join(frames);
  }

  /** A board whose modes are unknown gets 0, the one byte that starts nothing in any of them. */
  private byte[] direct(List<Start> starts) {
    int[] codes = new int[4];
    members.forEach((address, member) -> codes[address] = member.noChange());
    for (Start start : starts) {
      DirectBits bits = start.direct();
      if (bits != null) {
        codes[start.board().address()] = bits.into(codes[start.board().address()]);
      }
    }
    return starts.stream().allMatch(start -> start.board().address() == 0)
        ? GertbotFrames.direct(codes[0])
        : GertbotFrames.direct(codes[0], codes[1], codes[2], codes[3]);
  }

  private void noteLineError() {
    lineErrors++;
    inStep = false;
  }
}
