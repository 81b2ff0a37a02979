package dev.armature.simulator;

import java.io.IOException;

/** Whether a wire is still plugged in. Each plugging-in makes a new one, so old links stay dead. */
final class PlugState {
  private final String wire;
  private volatile boolean in = true;

  PlugState(String wire) {
    this.wire = wire;
  }

  boolean isIn() {
    return in;
  }

  void pull() {
    in = false;
  }

  void check() throws IOException {
    if (!in) {
      throw new IOException("The simulated wire " + wire + " is unplugged. Plug it in again.");
    }
  }
}
