package dev.armature.simulator.pty;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The far end of a pseudo-terminal. One thread uses it, but any may {@link #wake} that thread. */
public final class Pty implements AutoCloseable {
  private static final int FLAGS =
      PtyLibc.O_RDWR | PtyLibc.O_NOCTTY | PtyLibc.O_NONBLOCK | PtyLibc.O_CLOEXEC;
  private static final int BUFFER = 4096;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  // struct termios2
  private static final int TERMIOS_SIZE = 44;
  private static final int CFLAG = 8;
  private static final int VMIN = 23;
  private static final int ISPEED = 36;
  private static final int OSPEED = 40;
  private static final int CS8_CREAD_CLOCAL_BOTHER = 0x30 | 0x80 | 0x800 | 0x1000;

  // struct pollfd
  private static final int POLLFD_SIZE = 8;
  private static final int EVENTS = 4;
  private static final int REVENTS = 6;

  private final List<Integer> descriptors;
  private final int master;
  private final int bell;
  private final Path device;
  private final Memory termios = new Memory(TERMIOS_SIZE);
  private final Memory fds = new Memory(2 * POLLFD_SIZE);
  private final Memory timespec = new Memory(2L * NativeLong.SIZE);
  private final Memory data = new Memory(BUFFER);

  private Pty(List<Integer> descriptors, int baud) throws IOException {
    this.descriptors = descriptors;
    master = keep(PtyLibc.open("/dev/ptmx", FLAGS));
    bell = keep(PtyLibc.eventfd(0, PtyLibc.O_NONBLOCK | PtyLibc.O_CLOEXEC));
    byte[] name = new byte[128];
    check(PtyLibc.unlockpt(master));
    check(-PtyLibc.ptsname_r(master, name, new NativeLong(name.length)));
    device = Path.of(Native.toString(name));
    // Holding the near end too keeps the terminal up, with its settings, between programs.
    keep(PtyLibc.open(device.toString(), FLAGS));

    termios.clear();
    termios.setInt(CFLAG, CS8_CREAD_CLOCAL_BOTHER);
    termios.setByte(VMIN, (byte) 1);
    termios.setInt(ISPEED, baud);
    termios.setInt(OSPEED, baud);
    check(PtyLibc.ioctl(master, PtyLibc.TCSETS2, termios));

    fds.setInt(0, master);
    fds.setShort(EVENTS, PtyLibc.POLLIN);
    fds.setInt(POLLFD_SIZE, bell);
    fds.setShort(POLLFD_SIZE + EVENTS, PtyLibc.POLLIN);
  }

  /** Makes a terminal that passes bytes unchanged, at this speed until a program sets another. */
  public static Pty open(int baud) throws IOException {
    if (!Platform.isLinux()) {
      throw new IOException("Pseudo-terminals need Linux. Elsewhere, use port = sim.");
    }
    List<Integer> descriptors = new ArrayList<>();
    try {
      return new Pty(descriptors, baud);
    } catch (IOException e) {
      descriptors.forEach(PtyLibc::close);
      throw e;
    }
  }

  /** Has the calling thread's waits end on time. By default Linux adds up to 50 µs to each. */
  public static void keepTime() {
    PtyLibc.prctl(PtyLibc.PR_SET_TIMERSLACK, new NativeLong(1));
  }

  /** Returns the device that programs open. */
  public Path device() {
    return device;
  }

  /** Returns the speed that the program at the near end has set. */
  public int baud() throws IOException {
    check(PtyLibc.ioctl(master, PtyLibc.TCGETS2, termios));
    return Math.max(1, termios.getInt(OSPEED));
  }

  /**
   * Takes what programs have written, waiting for it or for {@link #wake}.
   *
   * @param timeoutNanos {@code Long.MAX_VALUE} waits for ever
   * @return the number of bytes, which may be 0
   */
  public int read(byte[] buffer, long timeoutNanos) throws IOException {
    boolean timed = timeoutNanos != Long.MAX_VALUE;
    if (timed) {
      timespec.setNativeLong(0, new NativeLong(timeoutNanos / NANOS_PER_SECOND));
      timespec.setNativeLong(NativeLong.SIZE, new NativeLong(timeoutNanos % NANOS_PER_SECOND));
    }
    if (orNothing(PtyLibc.ppoll(fds, new NativeLong(2), timed ? timespec : null, null)) == 0) {
      return 0;
    }
    if (fds.getShort(POLLFD_SIZE + REVENTS) != 0) {
      orNothing(PtyLibc.read(bell, data, new NativeLong(Long.BYTES)).intValue());
    }
    NativeLong most = new NativeLong(Math.min(BUFFER, buffer.length));
    int count = orNothing(PtyLibc.read(master, data, most).intValue());
    data.read(0, buffer, 0, count);
    return count;
  }

  /** Hands bytes to the near end. They are lost if nobody has read there for long. */
  public void write(byte[] buffer, int length) throws IOException {
    orNothing(PtyLibc.write(master, buffer, new NativeLong(length)).intValue());
  }

  /** Ends the present or the next {@link #read}. */
  public void wake() {
    PtyLibc.write(bell, new byte[] {1, 0, 0, 0, 0, 0, 0, 0}, new NativeLong(Long.BYTES));
  }

  @Override
  public void close() {
    descriptors.forEach(PtyLibc::close);
    descriptors.clear();
  }

  private int keep(int descriptor) throws IOException {
    descriptors.add(check(descriptor));
    return descriptor;
  }

  private static int orNothing(int result) throws IOException {
    boolean harmless =
        result < 0
            && (Native.getLastError() == PtyLibc.EINTR || Native.getLastError() == PtyLibc.EAGAIN);
    return harmless ? 0 : check(result);
  }

  private static int check(int result) throws IOException {
    if (result < 0) {
      throw new IOException(
          "The pseudo-terminal failed with errno %d. Check that /dev/pts is mounted."
              .formatted(Native.getLastError()));
    }
    return result;
  }
}
