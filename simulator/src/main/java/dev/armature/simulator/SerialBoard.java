package dev.armature.simulator;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** A board on a serial wire. It hears all that the host sends. */
@ConsumerType
public interface SerialBoard extends Board {
  /** Returns the address that it answers to at present. */
  int address();

  /** Returns its present speed. Bytes sent at another reach it, or the host, as garbage. */
  int baud();

  /**
   * Takes one byte from the host.
   *
   * @param value from 0 to 255
   * @param now when its stop bit ended; on an unpaced wire, the same for all bytes of a write
   * @return the reply that this byte calls for, which leaves at the speed that the byte came at
   */
  Optional<Reply> receive(int value, long now);

  /**
   * Takes another board's reply, as a board on a two-wire bus hears it. It cannot answer that.
   *
   * @param now when the last byte ended
   */
  default void overhear(byte[] reply, long now) {}

  /** Returns what it says unasked. Called after each {@link #setFault} and {@link #powerCycle}. */
  default Optional<Reply> announcement(long now) {
    return Optional.empty();
  }

  @Override
  default boolean fits(BoardSettings settings) {
    return settings.integer("baud", baud()) == baud();
  }
}
