package dev.armature.runtime.link.serial;

import java.util.Arrays;

/** Byte-array help. */
final class Bytes {
  private Bytes() {}

  /** Returns all of the first array, followed by the start of the second. */
  static byte[] join(byte[] first, byte[] second, int count) {
    byte[] both = Arrays.copyOf(first, first.length + count);
    System.arraycopy(second, 0, both, first.length, count);
    return both;
  }
}
