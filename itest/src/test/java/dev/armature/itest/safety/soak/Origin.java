package dev.armature.itest.safety.soak;

import dev.armature.simulator.Shaft;

/**
 * What a position means at a simulated shaft.
 *
 * @param zero where the shaft is at position 0
 * @param sign -1 if positions fall as the shaft goes forward, else 1
 */
record Origin(double zero, int sign) {
  /** Returns the origin by which a shaft that is here has this position. */
  static Origin of(double shaft, double position, int sign) {
    return new Origin(shaft - sign * position, sign);
  }

  double position(Shaft shaft) {
    return sign * (shaft.position() - zero);
  }
}
