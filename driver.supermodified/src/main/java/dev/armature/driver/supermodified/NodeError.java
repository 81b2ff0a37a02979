package dev.armature.driver.supermodified;

import dev.armature.api.Fault;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The errors of section 12, in order of code. The table of reactions runs the other way. */
enum NodeError {
  STALLED(
      0x01,
      true,
      "The motor stalled. Free the load, ask for less speed, or swap the motor's leads if it is newly wired."),
  ENCODER_OVERFLOW(
      0x02, true, "The position count is about to overflow. Run the zero-count operation."),
  ENCODER_UNDERFLOW(
      0x03, true, "The position count is about to underflow. Run the zero-count operation."),
  OVER_CURRENT(
      0x04,
      true,
      "The current stayed over its limit. Lighten the load, or raise currentLimitMa if the motor can take it."),
  ENCODER_HEALTH(
      0x05, true, "The encoder cannot be read. Check its connector, magnet and mounting."),
  UNKNOWN_COMMAND(0x11, false, "The node got a command that it does not know. " + Advice.STRANGER),
  WRONG_SET_LENGTH(
      0x12, false, "The node got a set command of the wrong length. " + Advice.STRANGER),
  INVALID_ARGUMENT(0x13, false, "The node refused a value. Check the value last written to it."),
  NOT_STARTED(
      0x14,
      false,
      "The node was told to move or hold while released. Check its supply, which may have dipped."),
  WRONG_GET_LENGTH(0x15, false, "The node got a request of the wrong length. " + Advice.STRANGER),
  I2C_ARBITRATION_LOST(0x21, false, "The node lost the I2C bus to another master. " + Advice.I2C),
  I2C_OVERRUN(0x22, false, "I2C packets came too fast for the node. " + Advice.I2C),
  I2C_WRONG_LENGTH(0x23, false, "An I2C packet had the wrong length. " + Advice.I2C),
  UART_OUT_OF_MEMORY(
      0x31,
      true,
      "The firmware has no memory for its serial buffers. Switch the node off and on; if that fails, load the standard firmware."),
  FRAMING_ERROR(
      0x32,
      false,
      "Bytes came at another baud rate, as during a scan, or were garbled. " + Advice.LINE),
  PARITY_ERROR(0x33, false, "A byte came with a parity error. " + Advice.LINE),
  RECEIVE_OVERFLOW(0x34, false, "The node's receive buffer overflowed. " + Advice.PACE),
  RECEIVE_OVERRUN(0x35, false, "A byte came before the node had read the last. " + Advice.PACE),
  RECEIVE_TIMEOUT(0x36, false, "A frame broke off part-way. " + Advice.LINE),
  WRONG_CHECKSUM(0x41, false, "A frame came with a wrong checksum. " + Advice.LINE);

  private static final class Advice {
    static final String LINE = "If it recurs, check the cable, its termination and the ground.";
    static final String PACE = "If it recurs, raise pollMs or lower the baud rate.";
    static final String STRANGER = "Check that nothing else sends on this bus.";
    static final String I2C = "Check what is wired to SDA and SCL.";
  }

  /** What a started node does by itself on an error, in the order of the values that say so. */
  enum Reaction {
    NOTHING,
    RELEASE,
    HOLD;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** An unknown value counts as RELEASE, the worst case. */
    static Reaction of(long value) {
      return value < values().length ? values()[(int) value] : RELEASE;
    }

    long value() {
      return Arrays.asList(values()).indexOf(this);
    }
  }

  private final int code;
  private final boolean blocking;
  private final String advice;

  NodeError(int code, boolean blocking, String advice) {
    this.code = code;
    this.blocking = blocking;
    this.advice = advice;
  }

  int code() {
    return code;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns this error's place in the table of reactions. */
  int reactionIndex() {
    return (int) Arrays.stream(values()).filter(other -> other.code > code).count();
  }

  static Optional<NodeError> of(int code) {
    return Arrays.stream(values()).filter(error -> error.code == code).findFirst();
  }

  static Fault fault(int code) {
    return of(code)
        .map(error -> new Fault(error.label(), error.advice, error.blocking))
        .orElseGet(
            () ->
                Fault.blocking(
                    "unknown-error",
                    "The node reports error %02X, which its data sheet does not list. Ask its maker."
                        .formatted(code)));
  }
}
