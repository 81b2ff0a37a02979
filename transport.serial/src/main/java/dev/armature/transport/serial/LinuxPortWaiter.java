package dev.armature.transport.serial;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Sleeps in the kernel on a second descriptor of the device, since jSerialComm does not expose its
 * own. The thread that wants a reply is the one that wakes, with no reader thread in between.
 */
final class LinuxPortWaiter implements PortWaiter {
  private static final int O_RDWR_NOCTTY_NONBLOCK_CLOEXEC = 0x2 | 0x100 | 0x800 | 0x80000;
  private static final short POLLIN = 0x1;
  private static final short POLLOUT = 0x4;
  private static final int POLLERR_HUP_NVAL = 0x8 | 0x10 | 0x20;
  private static final NativeLong TIOCGRS485 = new NativeLong(0x542E);
  private static final int SER_RS485_ENABLED = 0x1;
  private static final NativeLong ONE = new NativeLong(1);
  private static final long LONGEST_NANOS = 999_999_999;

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

  private LinuxPortWaiter(int descriptor) {
    this.descriptor = descriptor;
    pollfdFields.putInt(0, descriptor);
  }

  /** Returns the best waiter that this system has for a device that is open already. */
  static PortWaiter orPolling(String device) {
    int descriptor =
        SerialLibc.AVAILABLE ? SerialLibc.open(device, O_RDWR_NOCTTY_NONBLOCK_CLOEXEC) : -1;
    return descriptor < 0 ? POLLING : new LinuxPortWaiter(descriptor);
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
    int[] serialRs485 = new int[8];
    return SerialLibc.ioctl(descriptor, TIOCGRS485, serialRs485) == 0
        && (serialRs485[0] & SER_RS485_ENABLED) != 0;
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
