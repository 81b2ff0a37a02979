package dev.armature.transport.gpio;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;

/**
 * The C library. The first call loads JNA's native part, which a gateway without GPIO never does.
 */
final class GpioLibc {
  static {
    Native.register(GpioLibc.class, Platform.C_LIBRARY_NAME);
  }

  private GpioLibc() {}

  static native int open(byte[] path, int flags);

  static native int close(int fd);

  static native int ioctl(int fd, NativeLong request, byte[] argument);

  static native int poll(byte[] fds, NativeLong count, int timeoutMs);

  static native NativeLong read(int fd, byte[] buffer, NativeLong size);

  static native String strerror(int errno);
}
