package dev.armature.runtime.link.serial;

import java.util.Arrays;

/** What was sent and may yet come back, as it does through many two-wire RS-485 adapters. */
final class EchoFilter {
  /** Frames that get no reply would otherwise pile up behind an adapter that does not echo. */
  private static final int LONGEST = 4096;

  private static final byte[] NOTHING = {};

  private byte[] pending = NOTHING;
  private boolean absent;

  void sent(byte[] frame) {
    pending = pending.length > LONGEST ? frame : Bytes.join(pending, frame, frame.length);
  }

  /** Accounts for input that came outside an exchange, and returns whether it was all echo. */
  boolean absorb(byte[] input) {
    boolean echo = input.length <= pending.length && agreesWith(input);
    pending = echo ? Arrays.copyOfRange(pending, input.length, pending.length) : NOTHING;
    return echo;
  }

  /** Returns whether this input and the echo are the same as far as both go. */
  boolean agreesWith(byte[] input) {
    int common = Math.min(input.length, pending.length);
    return common > 0 && Arrays.equals(input, 0, common, pending, 0, common);
  }

  int length() {
    return pending.length;
  }

  /**
   * Returns whether the last good exchange had no echo. Input is then tried as a reply first, for
   * the protocols whose reply repeats the request.
   */
  boolean isAbsent() {
    return absent;
  }

  void exchangeEnded(boolean provedAbsent) {
    pending = NOTHING;
    absent = provedAbsent;
  }
}
