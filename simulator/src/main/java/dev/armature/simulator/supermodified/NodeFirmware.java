package dev.armature.simulator.supermodified;

import static dev.armature.simulator.supermodified.Eeprom.bytes;

import dev.armature.simulator.supermodified.NodeReceiver.Packet;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries out the commands of section 11, and keeps the errors of section 12. */
final class NodeFirmware {
  static final int RESET_ERRORS = 0x1E;

  private static final int[] NOTHING = {};
  private static final int BAD_COMMAND = 0x11;
  private static final int BAD_SET_LENGTH = 0x12;
  private static final int BAD_ARGUMENT = 0x13;
  private static final int BAD_STATE = 0x14;
  private static final int BAD_GET_LENGTH = 0x15;

  private final Eeprom eeprom;
  private final ControlledShaft axis;
  private final Set<Integer> errors = new LinkedHashSet<>();

  private int mask = 0xFF;
  private boolean old;
  private long zero;
  private int outputs;
  private int inputs;
  private int relativeMoves;
  private @Nullable Packet buffer;

  NodeFirmware(Eeprom eeprom, ControlledShaft axis) {
    this.eeprom = eeprom;
    this.axis = axis;
  }

  void boot() {
    mask = (int) eeprom.number(Eeprom.MASK);
    axis.release();
    errors.clear();
    zero = axis.ticks();
    outputs = 0;
    buffer = null;
  }

  /** Returns the acceptance mask that the EEPROM held at power-up. */
  int mask() {
    return mask;
  }

  void setOld(boolean on) {
    old = on;
  }

  void setInputs(int bits) {
    inputs = bits;
  }

  int relativeMoves() {
    return relativeMoves;
  }

  boolean hasBuffer() {
    return buffer != null;
  }

  Set<Integer> errors() {
    return errors;
  }

  /**
   * Returns the data of an error frame. The old firmware numbers errors otherwise, and forgets
   * them.
   */
  int[] reportErrors() {
    int[] codes = errors.stream().mapToInt(code -> old ? code & 0x0F : code).toArray();
    if (old) {
      errors.clear();
    }
    return codes;
  }

  void raise(int code) {
    int index = Eeprom.ERRORS.indexOf(code);
    int reaction = index < 0 ? 0 : eeprom.read(Eeprom.REACTIONS)[index];
    errors.add(code);
    if (reaction == 1) {
      axis.release();
    } else if (reaction == 2 && axis.isOn()) {
      axis.hold();
    }
  }

  /** Returns the data of the reply. It counts only if no error stands afterwards. */
  int[] execute(Packet packet) {
    int command = packet.command();
    if (!errors.isEmpty() && command != RESET_ERRORS) {
      return NOTHING;
    }
    boolean set = command <= 0x1E;
    boolean get = command >= 0x64 && command <= 0x74;
    boolean broadcast = command >= 0xC8 && command <= 0xCB;
    boolean newer = command == 0x1D || command == RESET_ERRORS || command == 0x74;
    if (!(set || get || broadcast) || (old && newer)) {
      raise(BAD_COMMAND);
    } else if (packet.data().length != (set ? length(command) : 0)) {
      raise(set ? BAD_SET_LENGTH : BAD_GET_LENGTH);
    } else if (get) {
      return get(command);
    } else if (eeprom.has(command)) {
      store(packet);
    } else {
      act(packet);
    }
    return NOTHING;
  }

  private int length(int command) {
    return switch (command) {
      case 0x07, 0x0A, 0x0D, 0x10 -> 4;
      case 0x08, 0x09, 0x0B, 0x0C, 0x0E, 0x0F, 0x11, 0x12 -> old ? 4 : 8;
      case 0x14 -> 1;
      default -> eeprom.read(command).length;
    };
  }

  private void store(Packet packet) {
    long value = packet.number(false);
    boolean valid =
        switch (packet.command()) {
          case Eeprom.NODE_ID -> value >= 1 && value <= 127;
          case Eeprom.MASK, Eeprom.CURRENT_LIMIT -> value != 0;
          case Eeprom.BAUD -> value >= 600 && value <= 115_200;
          case Eeprom.REACTIONS -> Arrays.stream(packet.data()).allMatch(each -> each <= 2);
          default -> true;
        };
    if (valid) {
      eeprom.write(packet.command(), packet.data());
    } else {
      raise(BAD_ARGUMENT);
    }
  }

  private void act(Packet packet) {
    switch (packet.command()) {
      case 0x07, 0x08, 0x09, 0x0A, 0x0B, 0x0C -> whenStarted(() -> move(packet, 0x07));
      case 0x0D, 0x0E, 0x0F, 0x10, 0x11, 0x12 -> whenStarted(() -> buffer = packet);
      case 0x14 -> outputs = packet.data()[0] & directions();
      case 0x18 -> zeroAndHold(axis.isOn());
      case 0x19, 0xC9 -> zeroAndHold(true);
      case 0x1A, 0xCA -> whenStarted(axis::hold);
      case 0x1B, 0xCB -> axis.release();
      case RESET_ERRORS -> errors.clear();
      default -> doMove();
    }
  }

  private void doMove() {
    Packet waiting = buffer;
    buffer = null;
    if (waiting != null) {
      whenStarted(() -> move(waiting, 0x0D));
    }
  }

  private void whenStarted(Runnable action) {
    if (axis.isOn()) {
      action.run();
    } else {
      raise(BAD_STATE);
    }
  }

  private void zeroAndHold(boolean hold) {
    zero = axis.ticks();
    buffer = null;
    if (hold) {
      axis.hold();
    }
  }

  /** From the first command on come velocity, absolute and relative; then the same, profiled. */
  private void move(Packet packet, int first) {
    int kind = packet.command() - first;
    boolean profiled = kind >= 3;
    double acceleration = profiled ? (double) eeprom.number(Eeprom.ACCELERATION) : Double.MAX_VALUE;
    double cruise = profiled ? (double) eeprom.number(Eeprom.VELOCITY) : Double.MAX_VALUE;
    double value = (double) packet.number(true);
    switch (kind % 3) {
      case 0 -> axis.run(value, acceleration);
      case 1 -> axis.travel(zero + value, cruise, acceleration);
      default -> {
        relativeMoves++;
        axis.travel(axis.ticks() + value, cruise, acceleration);
      }
    }
  }

  private int[] get(int command) {
    return switch (command) {
      case 0x6B -> eeprom.read(Eeprom.PIN_DIRECTIONS);
      case 0x6C -> bytes(mask, 1);
      case 0x6D -> bytes(levels(), 1);
      case 0x6E -> bytes(512L | 256L << 16 | analog(0) << 32 | analog(1) << 48, 8);
      case 0x6F -> bytes(axis.ticks() - zero, old ? 4 : 8);
      case 0x70 -> bytes(Math.floorMod(axis.ticks(), ShaftMounting.TURN), 2);
      case 0x71 -> bytes(axis.speed(), 4);
      case 0x72 -> bytes(axis.isOn() ? Math.min(5000, 20 + Math.abs(axis.speed()) / 100) : 0, 2);
      case 0x73 -> eeprom.read(Eeprom.REACTIONS);
      case 0x74 -> eeprom.read(0x1D);
      default -> eeprom.read(command - 0x64);
    };
  }

  private long analog(int pin) {
    return (levels() >> pin & 1) * 1023L;
  }

  private int levels() {
    return (outputs & directions()) | (inputs & ~directions() & 0b111);
  }

  private int directions() {
    return (int) eeprom.number(Eeprom.PIN_DIRECTIONS) & 0b111;
  }
}
