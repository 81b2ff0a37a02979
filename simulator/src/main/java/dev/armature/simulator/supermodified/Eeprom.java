package dev.armature.simulator.supermodified;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a node keeps through a power cycle, by the command that writes it. */
final class Eeprom {
  static final int ACCELERATION = 0x03;
  static final int VELOCITY = 0x04;
  static final int CURRENT_LIMIT = 0x05;
  static final int PIN_DIRECTIONS = 0x13;
  static final int NODE_ID = 0x15;
  static final int MASK = 0x16;
  static final int BAUD = 0x17;
  static final int REACTIONS = 0x1C;

  /** The error that each byte of the reactions is for. */
  static final List<Integer> ERRORS =
      List.of(
          0x41, 0x36, 0x35, 0x34, 0x33, 0x32, 0x31, 0x23, 0x22, 0x21, 0x15, 0x14, 0x13, 0x12, 0x11,
          0x05, 0x04, 0x03, 0x02, 0x01);

  private final Map<Integer, int[]> cells = new HashMap<>();
  private int writes;

  Eeprom(int id, int baud) {
    cells.put(0x00, bytes(2000, 2));
    cells.put(0x01, bytes(1000, 2));
    cells.put(0x02, bytes(10_000, 2));
    cells.put(ACCELERATION, bytes(10_000, 4));
    cells.put(VELOCITY, bytes(30_000, 4));
    cells.put(CURRENT_LIMIT, bytes(5000, 2));
    cells.put(0x06, bytes(2000, 2));
    cells.put(PIN_DIRECTIONS, bytes(0, 1));
    cells.put(NODE_ID, bytes(id, 1));
    cells.put(MASK, bytes(0xFF, 1));
    cells.put(BAUD, bytes(baud, 4));
    cells.put(REACTIONS, new int[] {0, 2, 2, 2, 2, 2, 1, 0, 2, 2, 0, 0, 0, 0, 0, 1, 1, 2, 2, 1});
    cells.put(0x1D, bytes(80_000, 4));
  }

  boolean has(int cell) {
    return cells.containsKey(cell);
  }

  int[] read(int cell) {
    return cells.getOrDefault(cell, new int[0]);
  }

  long number(int cell) {
    return new NodeReceiver.Packet(0, 0, cell, read(cell), true).number(false);
  }

  void write(int cell, int[] data) {
    cells.put(cell, data);
    writes++;
  }

  int writes() {
    return writes;
  }

  static int[] bytes(long value, int count) {
    int[] bytes = new int[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (int) (value >>> (8 * i)) & 0xFF;
    }
    return bytes;
  }
}
