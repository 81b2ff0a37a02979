package dev.armature.runtime.link.serial;

import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.support.Labels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The newest traffic on one wire. Thread-safe. */
final class Trace {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final int KEPT = 1000;

  enum Direction {
    OUT,
    IN,
    DROPPED
  }

  /**
   * A place in the ring, which is written over. New objects would outlive a garbage collection, and
   * copying them makes every bus pause for longer.
   */
  private static final class Piece {
    long millis;
    String controller = "";
    Direction direction = Direction.OUT;
    byte[] bytes = {};
    int length;

    Piece copy() {
      Piece copy = new Piece();
      copy.set(millis, controller, direction, bytes, length);
      return copy;
    }

    void set(long at, String name, Direction way, byte[] from, int count) {
      millis = at;
      controller = name;
      direction = way;
      bytes = count > bytes.length ? new byte[count] : bytes;
      length = count;
      System.arraycopy(from, 0, bytes, 0, count);
    }

    Diagnostics.Traffic view(long number) {
      return new Diagnostics.Traffic(
          number,
          Instant.ofEpochMilli(millis),
          controller,
          Labels.of(direction),
          HEX.formatHex(bytes, 0, length));
    }
  }

  private final List<Piece> ring = new ArrayList<>();
  private long written;

  synchronized void add(String controller, Direction direction, byte[] bytes) {
    if (bytes.length == 0) {
      return;
    }
    if (ring.size() < KEPT) {
      ring.add(new Piece());
    }
    at(written++).set(System.currentTimeMillis(), controller, direction, bytes, bytes.length);
  }

  /** Returns the pieces, oldest first. They are put into words without holding up the bus. */
  List<Diagnostics.Traffic> view() {
    long first;
    List<Piece> copies;
    synchronized (this) {
      first = written - ring.size();
      copies = LongStream.range(first, written).mapToObj(index -> at(index).copy()).toList();
    }
    return IntStream.range(0, copies.size())
        .mapToObj(i -> copies.get(i).view(first + i + 1))
        .toList();
  }

  private Piece at(long index) {
    return ring.get((int) (index % KEPT));
  }
}
