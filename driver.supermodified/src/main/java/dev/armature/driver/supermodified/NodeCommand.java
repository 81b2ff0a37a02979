package dev.armature.driver.supermodified;

import java.time.Duration;

/** The command set, section 11 of the data sheet, apart from how a link frames it. */
enum NodeCommand {
  SET_GAIN_P(0x00, Kind.STORE, Data.U16),
  SET_GAIN_I(0x01, Kind.STORE, Data.U16),
  SET_GAIN_D(0x02, Kind.STORE, Data.U16),
  SET_PROFILE_ACCELERATION(0x03, Kind.STORE, Data.U32),
  SET_PROFILE_VELOCITY(0x04, Kind.STORE, Data.U32),
  SET_CURRENT_LIMIT(0x05, Kind.STORE, Data.U16),
  SET_CURRENT_LIMIT_DURATION(0x06, Kind.STORE, Data.U16),
  MOVE_WITH_VELOCITY(0x07, Kind.SET, Data.S32),
  MOVE_TO_ABSOLUTE(0x08, Kind.SET, Data.S64),
  MOVE_TO_RELATIVE(0x09, Kind.ONCE, Data.S64),
  PROFILED_MOVE_WITH_VELOCITY(0x0A, Kind.SET, Data.S32),
  PROFILED_MOVE_TO_ABSOLUTE(0x0B, Kind.SET, Data.S64),
  PROFILED_MOVE_TO_RELATIVE(0x0C, Kind.ONCE, Data.S64),
  BUFFER_VELOCITY(0x0D, Kind.SET, Data.S32),
  BUFFER_ABSOLUTE(0x0E, Kind.SET, Data.S64),
  BUFFER_RELATIVE(0x0F, Kind.ONCE, Data.S64),
  BUFFER_PROFILED_VELOCITY(0x10, Kind.SET, Data.S32),
  BUFFER_PROFILED_ABSOLUTE(0x11, Kind.SET, Data.S64),
  BUFFER_PROFILED_RELATIVE(0x12, Kind.ONCE, Data.S64),
  CONFIGURE_DIGITAL_IO(0x13, Kind.STORE, Data.U8),
  SET_DIGITAL_OUTPUTS(0x14, Kind.SET, Data.U8),
  SET_NODE_ID(0x15, Kind.STORE, Data.U8),
  SET_ACCEPTANCE_MASK(0x16, Kind.STORE, Data.U8),
  SET_BAUD(0x17, Kind.STORE, Data.U32),
  RESET_POSITION(0x18, Kind.SET, Data.NONE),
  START(0x19, Kind.SET, Data.NONE),
  HALT(0x1A, Kind.SET, Data.NONE),
  STOP(0x1B, Kind.SET, Data.NONE),
  SET_ERROR_REACTIONS(0x1C, Kind.STORE, Data.U8_X20),
  SET_ANTI_WINDUP(0x1D, Kind.STORE, Data.U32),
  RESET_ERRORS(0x1E, Kind.SET, Data.NONE),

  GET_GAIN_P(0x64, Kind.GET, Data.U16),
  GET_GAIN_I(0x65, Kind.GET, Data.U16),
  GET_GAIN_D(0x66, Kind.GET, Data.U16),
  GET_PROFILE_ACCELERATION(0x67, Kind.GET, Data.U32),
  GET_PROFILE_VELOCITY(0x68, Kind.GET, Data.U32),
  GET_CURRENT_LIMIT(0x69, Kind.GET, Data.U16),
  GET_CURRENT_LIMIT_DURATION(0x6A, Kind.GET, Data.U16),
  GET_DIGITAL_IO_CONFIGURATION(0x6B, Kind.GET, Data.U8),
  GET_ACCEPTANCE_MASK(0x6C, Kind.GET, Data.U8),
  GET_DIGITAL_INPUTS(0x6D, Kind.GET, Data.U8),
  GET_ANALOG_INPUTS(0x6E, Kind.GET, Data.U16_X4),
  GET_POSITION(0x6F, Kind.GET, Data.S64),
  GET_ABSOLUTE_POSITION(0x70, Kind.GET, Data.U16),
  GET_VELOCITY(0x71, Kind.GET, Data.S32),
  GET_CURRENT(0x72, Kind.GET, Data.S16),
  GET_ERROR_REACTIONS(0x73, Kind.GET, Data.U8_X20),
  GET_ANTI_WINDUP(0x74, Kind.GET, Data.U32),

  DO_MOVE(0xC8, Kind.BROADCAST, Data.NONE),
  GLOBAL_START(0xC9, Kind.BROADCAST, Data.NONE),
  GLOBAL_HALT(0xCA, Kind.BROADCAST, Data.NONE),
  GLOBAL_STOP(0xCB, Kind.BROADCAST, Data.NONE);

  enum Kind {
    /** Sends data, and does no more if sent twice. */
    SET,
    /** Sends data, and would act again if sent twice. */
    ONCE,
    /** Writes to the EEPROM, which is slow and wears out. */
    STORE,
    /** Asks for data. */
    GET,
    /** Goes to every node, and gets no reply. */
    BROADCAST
  }

  /** The integers that a request or a reply carries, each low byte first. */
  enum Data {
    NONE(0, 1, false),
    U8(1, 1, false),
    U16(1, 2, false),
    S16(1, 2, true),
    U32(1, 4, false),
    S32(1, 4, true),
    S64(1, 8, true),
    U16_X4(4, 2, false),
    U8_X20(20, 1, false);

    private final int count;
    private final int width;
    private final boolean signed;

    Data(int count, int width, boolean signed) {
      this.count = count;
      this.width = width;
      this.signed = signed;
    }

    int length() {
      return count * width;
    }

    byte[] encode(long... values) {
      if (values.length != count) {
        throw new IllegalArgumentException(this + " takes " + count + " values");
      }
      byte[] bytes = new byte[length()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) (values[i / width] >> (8 * (i % width)));
      }
      return bytes;
    }

    long[] decode(byte[] bytes) {
      long[] values = new long[count];
      for (int i = 0; i < bytes.length; i++) {
        boolean carriesSign = signed && i % width == width - 1;
        values[i / width] |= (carriesSign ? bytes[i] : bytes[i] & 0xFFL) << (8 * (i % width));
      }
      return values;
    }
  }

  private final int code;
  private final Kind kind;
  private final Data data;

  NodeCommand(int code, Kind kind, Data data) {
    this.code = code;
    this.kind = kind;
    this.data = data;
  }

  int code() {
    return code;
  }

  Data sends() {
    return kind == Kind.GET ? Data.NONE : data;
  }

  Data returns() {
    return kind == Kind.GET ? data : Data.NONE;
  }

  boolean isStore() {
    return kind == Kind.STORE;
  }

  boolean isRepeatable() {
    return kind == Kind.SET || kind == Kind.GET;
  }

  /** Returns how much later than usual the reply may come. */
  Duration extraTime() {
    if (!isStore()) {
      return Duration.ZERO;
    }
    return this == SET_ERROR_REACTIONS ? Duration.ofSeconds(3) : Duration.ofMillis(300);
  }
}
