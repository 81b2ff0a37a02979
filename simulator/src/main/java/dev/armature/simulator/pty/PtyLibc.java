package dev.armature.simulator.pty;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The calls of the C library that a pseudo-terminal needs. The numbers hold on x86 and ARM. */
final class PtyLibc {
  static final int O_RDWR = 0x2;
  static final int O_NOCTTY = 0x100;
  static final int O_NONBLOCK = 0x800;
  static final int O_CLOEXEC = 0x80000;
  static final short POLLIN = 0x1;
  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int PR_SET_TIMERSLACK = 29;
  static final NativeLong TCGETS2 = new NativeLong(0x802C542AL, true);
  static final NativeLong TCSETS2 = new NativeLong(0x402C542BL, true);

  static {
    Native.register(PtyLibc.class, Platform.C_LIBRARY_NAME);
  }

  private PtyLibc() {}

  static native int open(String path, int flags);

  static native int unlockpt(int fd);

  static native int ptsname_r(int fd, byte[] name, NativeLong length);

  static native int eventfd(int first, int flags);

  static native int ioctl(int fd, NativeLong request, Pointer argument);

  static native int ppoll(
      Pointer fds, NativeLong count, @Nullable Pointer timeout, @Nullable Pointer signals);

  static native NativeLong read(int fd, Pointer buffer, NativeLong length);

  static native NativeLong write(int fd, byte[] buffer, NativeLong length);

  static native int prctl(int option, NativeLong value);

  static native int close(int fd);
}
