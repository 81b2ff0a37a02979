package dev.armature.transport.gpio;

import java.io.IOException;

/** A system call failed. The message is the system's own, for the caller to put in context. */
final class ErrnoException extends IOException {
  static final int EPERM = 1;
  static final int EINTR = 4;
  static final int EACCES = 13;
  static final int EBUSY = 16;
  static final int EINVAL = 22;
  static final int ENOTTY = 25;

  private static final long serialVersionUID = 1L;

  private final int number;

  ErrnoException(int number, String message) {
    super(message);
    this.number = number;
  }

  boolean is(int errno) {
    return number == errno;
  }
}
