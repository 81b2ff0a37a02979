package dev.armature.transport.serial;

import java.util.concurrent.locks.LockSupport;

/**
 * Waits until a port is ready. jSerialComm's own time-outs come in steps of 100 ms, so it is used
 * without them.
 */
interface PortWaiter extends AutoCloseable {
  /** For any system: sleeps a little, and has the caller try. */
  PortWaiter POLLING =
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

  /** Waits for at most this long, and perhaps for less. */
  State await(Direction wanted, long nanos);

  /** Returns false if the kernel is known not to switch an RS-485 transceiver for this port. */
  default boolean mayControlDirection() {
    return true;
  }

  @Override
  default void close() {}
}
