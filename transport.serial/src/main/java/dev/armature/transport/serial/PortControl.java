package dev.armature.transport.serial;

import java.util.concurrent.locks.LockSupport;

/**
 * What jSerialComm cannot do for an open port. Above all that is to wait until the port is ready:
 * its own time-outs come in steps of 100 ms, so it is used without them.
 */
interface PortControl extends AutoCloseable {
  /** For any system: sleeps a little, and has the caller try. */
  PortControl POLLING =
      (wanted, nanos) -> {
        if (wanted == Direction.READ) {
          LockSupport.parkNanos(Math.min(nanos, 200_000));
        }
        return State.READY;
      };

  /** What the caller wants to do. */
  enum Direction {
    READ,
    WRITE
  }

  /** How a wait ended. */
  enum State {
    READY,
    NOT_YET,
    GONE
  }

  /** Returns the best control that this system has for a device that is open already. */
  static PortControl of(String device) {
    // Without JNA, LinuxPortControl cannot even be initialised.
    return SerialLibc.AVAILABLE ? LinuxPortControl.open(device) : POLLING;
  }

  /** Waits for at most this long, and perhaps for less. */
  State await(Direction wanted, long nanos);

  /** Returns false if the kernel is known not to switch an RS-485 transceiver for this port. */
  default boolean mayControlDirection() {
    return true;
  }

  /** Corrects the settings that jSerialComm has just made, and remembers them. */
  default void finishSetUp() {}

  /** Returns true if the kernel is known to have those settings still. */
  default boolean isStillSetUp() {
    return false;
  }

  @Override
  default void close() {}
}
