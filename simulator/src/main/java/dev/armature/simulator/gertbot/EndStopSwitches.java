package dev.armature.simulator.gertbot;

/** A channel's two switches, and how the firmware has been told to read them. Side 0 is A. */
final class EndStopSwitches {
  private final boolean[] opensWhenPressed = new boolean[2];
  private final boolean[] held = new boolean[2];
  private final double[] place = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
  private final int[] threshold = new int[2];
  private final int[] integrator = new int[2];
  private int bits;

  static int side(int direction) {
    return direction > 0 ? 0 : 1;
  }

  void wire(int side, boolean normallyClosed) {
    opensWhenPressed[side] = normallyClosed;
  }

  /** Puts a switch where the shaft presses it at this position, and beyond. */
  void place(int side, double position) {
    place[side] = position;
  }

  void hold(int side, boolean down) {
    held[side] = down;
  }

  void configure(int enableAndPolarity, int filterA, int filterB) {
    bits = enableAndPolarity & 0x0F;
    threshold[0] = filterA;
    threshold[1] = filterB;
    integrator[0] = 0;
    integrator[1] = 0;
  }

  int bits() {
    return bits;
  }

  /** Returns the pin's level: it is pulled up, and a closed switch takes it to ground. */
  boolean isHigh(int side, double position) {
    boolean pressed = held[side] || (side == 0 ? position >= place[0] : position <= place[1]);
    return pressed == opensWhenPressed[side];
  }

  boolean isActive(int side, double position) {
    return (bits & 1 << side) != 0 && isHigh(side, position) == ((bits & 4 << side) != 0);
  }

  /** Takes the filter's sample for one millisecond, and returns whether it has triggered. */
  boolean filter(int side, double position) {
    boolean active = isActive(side, position);
    integrator[side] = Math.max(0, Math.min(threshold[side], integrator[side] + (active ? 1 : -1)));
    return active && integrator[side] == threshold[side];
  }
}
