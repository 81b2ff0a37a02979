package dev.armature.sdk;

import dev.armature.api.driver.Frame;
import dev.armature.internal.support.WireTime;
import dev.armature.simulator.Board;
import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.BoardType;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.Shaft;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records what the host writes to a board, so that it can be replayed to a copy. A copy has a clock
 * of its own, so that trying every byte of a session takes no real time and gives one result.
 */
final class BoardRecording implements BoardType {
  /** One write of the host, at a time on the board's scale. */
  record Write(long at, byte[] bytes) {}

  private record InitialState(BoardSettings settings, long at, Map<String, Shaft> shafts) {}

  private final BoardType type;
  private final List<Write> writes = new ArrayList<>();
  private volatile @Nullable InitialState initial;

  BoardRecording(BoardType type) {
    this.type = type;
  }

  @Override
  public String name() {
    return type.name();
  }

  @Override
  public Map<String, String> defaults() {
    return type.defaults();
  }

  @Override
  public Board create(BoardSettings settings, long now) {
    Board board = type.create(settings, now);
    initial = new InitialState(settings, now, Map.copyOf(board.shafts(now)));
    return board;
  }

  synchronized void add(byte[] write) {
    writes.add(new Write(System.nanoTime(), write.clone()));
  }

  synchronized List<Write> writes() {
    return List.copyOf(writes);
  }

  /** Returns the shafts as they were before the driver had touched the board. */
  Map<String, Shaft> firstShafts() {
    return Objects.requireNonNull(initial).shafts();
  }

  /** Returns a copy of the board as it was made. */
  Copy copy() {
    InitialState first = Objects.requireNonNull(initial);
    return new Copy((SerialBoard) type.create(first.settings(), first.at()), first.at());
  }

  /** A board that only the calling thread knows. */
  static final class Copy {

    private final SerialBoard board;
    private long now;

    /** How far this copy's clock is ahead of the recording's. */
    private long lead;

    private Copy(SerialBoard board, long now) {
      this.board = board;
      this.now = now;
    }

    /** Hears the first bytes of a recorded write. */
    void replay(Write write, int count) {
      now = write.at() + lead;
      for (int i = 0; i < count; i++) {
        board.receive(write.bytes()[i] & 0xFF, now);
      }
    }

    void replay(List<Write> session) {
      session.forEach(write -> replay(write, write.bytes().length));
    }

    /** Hears a frame at the wire's speed, and returns its answer. */
    byte[] hear(Frame frame) {
      ByteArrayOutputStream answer = new ByteArrayOutputStream();
      for (byte value : frame.bytes()) {
        pass(Duration.ofNanos(WireTime.nanos(1, board.baud())));
        board.receive(value & 0xFF, now).ifPresent(reply -> answer.writeBytes(reply.bytes()));
      }
      pass(frame.pause());
      return answer.toByteArray();
    }

    void pass(Duration time) {
      now += time.toNanos();
      lead += time.toNanos();
    }

    /** Lets time pass until another copy's clock. */
    void catchUpWith(Copy other) {
      pass(Duration.ofNanos(other.now - now));
    }

    Map<String, Shaft> shafts() {
      return board.shafts(now);
    }

    int address() {
      return board.address();
    }
  }
}
