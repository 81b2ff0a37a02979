package dev.armature.transport.serial;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Sleeps in the kernel on a second descriptor of the device, since jSerialComm does not expose its
 * own. The thread that wants a reply is the one that wakes, with no reader thread in between.
 */
final class LinuxPortControl implements PortControl {
  private static final int O_RDWR_NOCTTY_NONBLOCK_CLOEXEC = 0x2 | 0x100 | 0x800 | 0x80000;
  private static final short POLLIN = 0x1;
  private static final short POLLOUT = 0x4;
  private static final int POLLERR_HUP_NVAL = 0x8 | 0x10 | 0x20;
  private static final NativeLong TIOCGRS485 = new NativeLong(0x542E);
  private static final int SERIAL_RS485_INTS = 8;
  private static final int SER_RS485_ENABLED = 0x1;
  private static final NativeLong ONE = new NativeLong(1);
  private static final long LONGEST_NANOS = 999_999_999;

  // struct termios2, as ints, of which the first is c_iflag
  private static final NativeLong TCGETS2 = new NativeLong(0x802C542AL, true);
  private static final NativeLong TCSETS2 = new NativeLong(0x402C542BL, true);
  private static final int TERMIOS2_INTS = 11;
  private static final int IGNBRK = 0x1;
  private static final int BRKINT = 0x2;

  // struct pollfd
  private static final int POLLFD_SIZE = 8;
  private static final int EVENTS = 4;
  private static final int REVENTS = 6;

  private final int descriptor;
  private final Memory pollfd = new Memory(POLLFD_SIZE);
  private final Memory timespec = new Memory(2L * NativeLong.SIZE);

  // Views of the two, since each of JNA's own accessors is a native call.
  private final ByteBuffer pollfdFields = view(pollfd);
  private final ByteBuffer timespecFields = view(timespec);

  private int[][] setUp = {};

  private LinuxPortControl(int descriptor) {
    this.descriptor = descriptor;
    pollfdFields.putInt(0, descriptor);
  }

  static PortControl open(String device) {
    int descriptor = SerialLibc.open(device, O_RDWR_NOCTTY_NONBLOCK_CLOEXEC);
    return descriptor < 0 ? POLLING : new LinuxPortControl(descriptor);
  }

  @Override
  public State await(Direction wanted, long nanos) {
    pollfdFields.putShort(EVENTS, wanted == Direction.READ ? POLLIN : POLLOUT);
    // The seconds stay 0, and on a little-endian machine an int fills the low half of a long.
    timespecFields.putInt(NativeLong.SIZE, (int) Math.min(nanos, LONGEST_NANOS));
    if (SerialLibc.ppoll(pollfd, ONE, timespec, null) <= 0) {
      return State.NOT_YET;
    }
    return (pollfdFields.getShort(REVENTS) & POLLERR_HUP_NVAL) == 0 ? State.READY : State.GONE;
  }

  @Override
  public boolean mayControlDirection() {
    return (read(TIOCGRS485, SERIAL_RS485_INTS)[0] & SER_RS485_ENABLED) != 0;
  }

  /** With BRKINT a break discards what waits in the port, and a floating RS-485 pair is a break. */
  @Override
  public void finishSetUp() {
    int[] termios = new int[TERMIOS2_INTS];
    if (SerialLibc.ioctl(descriptor, TCGETS2, termios) == 0) {
      termios[0] = (termios[0] & ~BRKINT) | IGNBRK;
      SerialLibc.ioctl(descriptor, TCSETS2, termios);
      setUp = settings();
    }
  }

  @Override
  public boolean isStillSetUp() {
    return Arrays.deepEquals(setUp, settings());
  }

  private int[][] settings() {
    return new int[][] {read(TCGETS2, TERMIOS2_INTS), read(TIOCGRS485, SERIAL_RS485_INTS)};
  }

  /** Returns a struct, which is all zeros if the port does not have it. */
  private int[] read(NativeLong request, int ints) {
    int[] struct = new int[ints];
    SerialLibc.ioctl(descriptor, request, struct);
    return struct;
  }

  @Override
  public void close() {
    SerialLibc.close(descriptor);
  }

  private static ByteBuffer view(Memory memory) {
    memory.clear();
    return memory.getByteBuffer(0, memory.size()).order(ByteOrder.nativeOrder());
  }
}
