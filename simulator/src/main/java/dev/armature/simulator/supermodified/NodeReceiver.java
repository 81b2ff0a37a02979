package dev.armature.simulator.supermodified;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntPredicate;

/**
 * Gathers bytes into frames as the published firmware does. After a second 55, or an address that
 * is not for it, it starts over: so it looks for a header inside the frames of other nodes.
 */
final class NodeReceiver {
  private static final long TIMEOUT = Duration.ofMillis(200).toNanos();

  /** A whole frame; {@code sound} tells whether its LRC is right. */
  record Packet(int to, int from, int command, int[] data, boolean sound) {
    /** Returns the data as one number, with or without a sign. */
    long number(boolean signed) {
      long value = signed && data.length > 0 && data[data.length - 1] > 0x7F ? -1 : 0;
      for (int i = data.length - 1; i >= 0; i--) {
        value = value << 8 | data[i];
      }
      return value;
    }
  }

  private final int[] bytes = new int[7 + 255];
  private final IntPredicate accepts;
  private int length;
  private long lastAt;

  NodeReceiver(IntPredicate accepts) {
    this.accepts = accepts;
  }

  boolean isIdle() {
    return length == 0;
  }

  void clear() {
    length = 0;
  }

  /** Drops a frame that has broken off, and returns when it timed out. */
  OptionalLong expire(long now) {
    if (length == 0 || now - lastAt <= TIMEOUT) {
      return OptionalLong.empty();
    }
    length = 0;
    return OptionalLong.of(lastAt + TIMEOUT);
  }

  Optional<Packet> take(int value, long now) {
    lastAt = now;
    boolean fits =
        switch (length) {
          case 0 -> value == 0x55;
          case 1 -> value == 0xAA;
          case 2 -> accepts.test(value);
          default -> true;
        };
    if (!fits) {
      length = 0;
      return Optional.empty();
    }
    bytes[length++] = value;
    if (length < 7 || length < 7 + bytes[5]) {
      return Optional.empty();
    }
    boolean sound = Arrays.stream(bytes, 4, length).reduce(0, (a, b) -> a ^ b) == 0;
    int[] data = Arrays.copyOfRange(bytes, 6, length - 1);
    length = 0;
    return Optional.of(new Packet(bytes[2], bytes[3], bytes[4], data, sound));
  }
}
