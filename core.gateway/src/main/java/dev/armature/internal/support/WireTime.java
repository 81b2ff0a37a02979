package dev.armature.internal.support;

import java.util.concurrent.TimeUnit;

/** How long bytes take on a serial line. */
public final class WireTime {
  /** A start bit, eight data bits and a stop bit. */
  private static final long BITS_PER_BYTE = 10;

  private WireTime() {}

  public static long nanos(int bytes, int baud) {
    return TimeUnit.SECONDS.toNanos(bytes * BITS_PER_BYTE) / baud;
  }
}
