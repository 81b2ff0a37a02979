package dev.armature.transport.gpio;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.api.link.Gpio.Bias;
import dev.armature.api.link.Gpio.Polarity;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Version 2 of the kernel's GPIO interface, {@code <linux/gpio.h>}, as pure functions over bytes.
 * The kernel aligns and pads these structs so that they are the same on 32 and 64 bits.
 */
final class GpioUapi {
  static final int NAME_SIZE = 32;

  // struct gpiochip_info
  static final int CHIP_INFO_SIZE = 68;
  static final int CHIP_INFO_LABEL = 32;
  static final int CHIP_INFO_LINES = 64;

  // struct gpio_v2_line_info
  static final int LINE_INFO_SIZE = 256;
  static final int LINE_INFO_NAME = 0;
  static final int LINE_INFO_CONSUMER = 32;
  static final int LINE_INFO_OFFSET = 64;

  // struct gpio_v2_line_request, with its gpio_v2_line_config and that one's first attribute
  static final int REQUEST_SIZE = 592;
  static final int REQUEST_OFFSETS = 0;
  static final int REQUEST_CONSUMER = 256;
  static final int REQUEST_FLAGS = 288;
  static final int REQUEST_NUM_ATTRS = 296;
  static final int REQUEST_ATTR_ID = 320;
  static final int REQUEST_ATTR_VALUES = 328;
  static final int REQUEST_ATTR_MASK = 336;
  static final int REQUEST_NUM_LINES = 560;
  static final int REQUEST_FD = 588;

  // struct gpio_v2_line_values
  static final int VALUES_SIZE = 16;
  static final int VALUES_BITS = 0;
  static final int VALUES_MASK = 8;

  // struct gpio_v2_line_event
  static final int EVENT_SIZE = 48;

  static final int ATTR_OUTPUT_VALUES = 2;

  static final long ACTIVE_LOW = 1 << 1;
  static final long INPUT = 1 << 2;
  static final long OUTPUT = 1 << 3;
  static final long BOTH_EDGES = 1 << 4 | 1 << 5;
  static final long PULL_UP = 1 << 8;
  static final long PULL_DOWN = 1 << 9;
  static final long BIAS_DISABLED = 1 << 10;

  private static final int READ = 2;
  private static final int READ_WRITE = 3;

  static final long GET_CHIP_INFO = ioctl(READ, 0x01, CHIP_INFO_SIZE);
  static final long GET_LINE_INFO = ioctl(READ_WRITE, 0x05, LINE_INFO_SIZE);
  static final long GET_LINE = ioctl(READ_WRITE, 0x07, REQUEST_SIZE);
  static final long GET_VALUES = ioctl(READ_WRITE, 0x0E, VALUES_SIZE);
  static final long SET_VALUES = ioctl(READ_WRITE, 0x0F, VALUES_SIZE);

  private GpioUapi() {}

  private static long ioctl(long direction, int number, int size) {
    return direction << 30 | size << 16 | 0xB4 << 8 | number;
  }

  static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
  }

  static long flags(Bias bias) {
    return switch (bias) {
      case AS_IS -> 0;
      case NONE -> BIAS_DISABLED;
      case PULL_UP -> PULL_UP;
      case PULL_DOWN -> PULL_DOWN;
    };
  }

  static long flags(Polarity polarity) {
    return polarity == Polarity.ACTIVE_LOW ? ACTIVE_LOW : 0;
  }

  static ByteBuffer lineInfo(int offset) {
    return struct(LINE_INFO_SIZE).putInt(LINE_INFO_OFFSET, offset);
  }

  /** Returns the request for one line. The consumer's name is cut to fit. */
  static ByteBuffer request(int offset, String consumer, long flags) {
    byte[] name = consumer.getBytes(UTF_8);
    return struct(REQUEST_SIZE)
        .putInt(REQUEST_OFFSETS, offset)
        .put(REQUEST_CONSUMER, name, 0, Math.min(name.length, NAME_SIZE - 1))
        .putLong(REQUEST_FLAGS, flags)
        .putInt(REQUEST_NUM_LINES, 1);
  }

  /** Adds an output's first value to its request. */
  static ByteBuffer withFirstValue(ByteBuffer request, boolean value) {
    return request
        .putInt(REQUEST_NUM_ATTRS, 1)
        .putInt(REQUEST_ATTR_ID, ATTR_OUTPUT_VALUES)
        .putLong(REQUEST_ATTR_VALUES, value ? 1 : 0)
        .putLong(REQUEST_ATTR_MASK, 1);
  }

  /** Returns the value of a request's only line, to be set or read into. */
  static ByteBuffer values(boolean value) {
    return struct(VALUES_SIZE).putLong(VALUES_BITS, value ? 1 : 0).putLong(VALUES_MASK, 1);
  }

  /** Returns a name, which ends at a zero byte or fills its field. */
  static String name(ByteBuffer struct, int field) {
    int length = 0;
    while (length < NAME_SIZE && struct.get(field + length) != 0) {
      length++;
    }
    return UTF_8.decode(struct.slice(field, length)).toString();
  }
}
