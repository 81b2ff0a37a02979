package dev.armature.transport.gpio;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * An open file descriptor. Calls hold its monitor so that another thread cannot close it during a
 * call: its number might then belong to another file.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every struct is a whole array, from GpioUapi.struct.
final class NativeDescriptor implements AutoCloseable {
  static final int O_RDWR = 2;
  static final int O_CLOEXEC = 0x80000;
  static final short POLLIN = 1;

  // struct pollfd
  static final int POLL_SIZE = 8;
  static final int POLL_EVENTS = 4;
  static final int POLL_REVENTS = 6;

  private final AtomicInteger fd;

  NativeDescriptor(int fd) {
    this.fd = new AtomicInteger(fd);
  }

  static NativeDescriptor open(Path path) throws IOException {
    byte[] name = (path + "\0").getBytes(UTF_8);
    try {
      return new NativeDescriptor(call(() -> GpioLibc.open(name, O_RDWR | O_CLOEXEC)));
    } catch (LinkageError e) {
      throw new IOException(
          "JNA's native library cannot be loaded ("
              + e.getMessage()
              + "). The home folder must be on a file system that is not mounted noexec.",
          e);
    }
  }

  /** Returns the argument, as the kernel left it. */
  synchronized ByteBuffer ioctl(long request, ByteBuffer argument) throws ErrnoException {
    call(() -> GpioLibc.ioctl(fd.get(), new NativeLong(request, true), argument.array()));
    return argument;
  }

  /**
   * Sleeps until there is something to read, a signal comes or the time is up.
   *
   * @return whether there was something, of which up to {@code size} bytes are now discarded
   */
  synchronized boolean drain(int timeoutMs, int size) throws ErrnoException {
    ByteBuffer poll = GpioUapi.struct(POLL_SIZE).putInt(0, fd.get()).putShort(POLL_EVENTS, POLLIN);
    int ready = GpioLibc.poll(poll.array(), new NativeLong(1), timeoutMs);
    if (ready < 0 && Native.getLastError() != ErrnoException.EINTR) {
      throw lastError();
    }
    return ready > 0
        && (poll.getShort(POLL_REVENTS) & POLLIN) != 0
        && call(() -> GpioLibc.read(fd.get(), new byte[size], new NativeLong(size)).intValue()) > 0;
  }

  /** Makes further calls fail, and waits for the one under way. */
  @Override
  public void close() {
    int old = fd.getAndSet(-1);
    synchronized (this) {
      if (old >= 0) {
        GpioLibc.close(old);
      }
    }
  }

  private static int call(IntSupplier function) throws ErrnoException {
    while (true) {
      int result = function.getAsInt();
      if (result >= 0) {
        return result;
      }
      if (Native.getLastError() != ErrnoException.EINTR) {
        throw lastError();
      }
    }
  }

  private static ErrnoException lastError() {
    int errno = Native.getLastError();
    return new ErrnoException(errno, GpioLibc.strerror(errno));
  }
}
