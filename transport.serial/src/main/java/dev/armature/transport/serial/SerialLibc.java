package dev.armature.transport.serial;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The few calls of Linux's C library that jSerialComm lacks. The numbers hold on x86 and ARM. */
final class SerialLibc {
  /** Whether the calls may be used. Ports work without them, at a higher cost in time. */
  static final boolean AVAILABLE = register();

  private SerialLibc() {}

  static native int open(String path, int flags);

  static native int close(int fd);

  static native int ioctl(int fd, NativeLong request, int[] argument);

  static native int ppoll(Pointer fds, NativeLong count, Pointer timeout, @Nullable Pointer mask);

  static native int sigaction(int signal, @Nullable Pointer action, @Nullable Pointer previous);

  private static boolean register() {
    try {
      if (!Platform.isLinux() || !(Platform.isIntel() || Platform.isARM())) {
        return false;
      }
      Native.register(SerialLibc.class, Platform.C_LIBRARY_NAME);
      return true;
    } catch (LinkageError e) {
      LoggerFactory.getLogger(SerialLibc.class)
          .warn(
              "JNA did not load, so serial ports are polled and SIGHUP is ignored."
                  + " Keep the home folder on a file system that allows programs (not noexec). {}",
              e.toString());
      return false;
    }
  }
}
