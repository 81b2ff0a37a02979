package dev.armature.simulator;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The bytes on their way to the host, with their arrival times. Guarded by the wire's lock. */
final class InboundBytes {
  /** As in a kernel's buffer, the oldest bytes make way when nobody reads. */
  private static final int CAPACITY = 16_384;

  /** As in a UART's FIFO, so many bytes in a row wake the reader once. */
  private static final int BURST = 32;

  private record Carried(byte value, long nanos) {}

  private final NavigableMap<Long, Carried> bytes = new TreeMap<>((a, b) -> Long.signum(a - b));

  /** Adds bytes that leave back to back. Where they overlap others, one garbled byte arrives. */
  void add(byte[] frame, long start, long byteNanos) {
    long at = start;
    for (byte value : frame) {
      at += byteNanos;
      Map.Entry<Long, Carried> other = bytes.higherEntry(at - byteNanos);
      if (other != null && other.getKey() - other.getValue().nanos() - at < 0) {
        Carried first = other.getValue();
        bytes.put(other.getKey(), new Carried(garble(first.value() & value), first.nanos()));
      } else {
        bytes.put(at, new Carried(value, byteNanos));
      }
    }
    while (bytes.size() > CAPACITY) {
      bytes.pollFirstEntry();
    }
  }

  /** Garbles what is on the wire between two times, and returns whether anything is. */
  boolean disturb(long from, long to) {
    Map.Entry<Long, Carried> other = bytes.higherEntry(from);
    if (other == null || other.getKey() - other.getValue().nanos() - to >= 0) {
      return false;
    }
    Carried hit = other.getValue();
    bytes.put(other.getKey(), new Carried(garble(hit.value()), hit.nanos()));
    return true;
  }

  /** Returns how long it is until the next burst has arrived; {@code Long.MAX_VALUE} for none. */
  long nanosUntilDue(long now) {
    if (bytes.isEmpty()) {
      return Long.MAX_VALUE;
    }
    long last = bytes.firstKey();
    int count = 0;
    for (Map.Entry<Long, Carried> next : bytes.entrySet()) {
      if (count++ == BURST || next.getKey() - last > next.getValue().nanos()) {
        break;
      }
      last = next.getKey();
    }
    return Math.max(0, last - now);
  }

  /** Moves the bytes that have arrived into the buffer, and returns how many. */
  int take(byte[] buffer, long now) {
    int count = 0;
    while (count < buffer.length && !bytes.isEmpty() && bytes.firstKey() - now <= 0) {
      buffer[count++] = bytes.pollFirstEntry().getValue().value();
    }
    return count;
  }

  void clear() {
    bytes.clear();
  }

  /** Returns a byte as a receiver reads it in a collision or at the wrong speed: never itself. */
  static byte garble(int value) {
    int smeared = (value | 0xF8) & 0xFE;
    return (byte) (smeared == (value & 0xFF) ? 0x00 : smeared);
  }
}
