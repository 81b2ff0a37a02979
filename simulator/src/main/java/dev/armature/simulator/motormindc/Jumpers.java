package dev.armature.simulator.motormindc;

import dev.armature.simulator.BoardSettings;

/** What the ADDR, MODE0 and NUM_MOT pins choose. */
record Jumpers(int address, int baud, int motors) {
  Jumpers {
    if (address < 1 || address > 2) {
      throw new IllegalArgumentException("A Motor Mind C's address is 1 or 2, not " + address);
    }
    if (baud != 9600 && baud != 38_400) {
      throw new IllegalArgumentException("A Motor Mind C's baud is 9600 or 38400, not " + baud);
    }
    if (motors < 1 || motors > 2) {
      throw new IllegalArgumentException("A Motor Mind C has 1 or 2 motors, not " + motors);
    }
  }

  static Jumpers of(BoardSettings settings) {
    return new Jumpers(
        settings.integer("address", 1),
        settings.integer("baud", 38_400),
        settings.integer("motors", 2));
  }
}
