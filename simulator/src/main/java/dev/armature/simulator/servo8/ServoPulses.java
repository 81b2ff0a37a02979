package dev.armature.simulator.servo8;

import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The chip's commands, and eight servos that follow its pulses at once. */
final class ServoPulses {
  private static final int SERVOS = 8;
  private static final double SWEEP_SECONDS = 4;

  private final int[] data = new int[SERVOS];
  private final boolean[] on = new boolean[SERVOS];
  private final double[] horns = new double[SERVOS];
  private boolean sweeping;
  private long sweepStart;

  ServoPulses() {
    Arrays.fill(horns, 128 / 255.0);
    Arrays.fill(data, 128);
  }

  void reset(long now) {
    follow(now);
    sweeping = false;
    Arrays.fill(on, false);
    Arrays.fill(data, 128);
  }

  /** Runs a package, and returns whether the manual defines its command. */
  boolean execute(int bufferHigh, int bufferLow, long now) {
    follow(now);
    sweeping = false;
    int address = bufferLow % 8;
    switch (bufferLow / 8) {
      case 0 -> {
        on[address] = true;
        data[address] = bufferHigh;
      }
      case 1 -> on[address] = false;
      case 2 -> Arrays.fill(on, false);
      case 3 -> {
        Arrays.fill(on, true);
        Arrays.fill(data, bufferHigh);
      }
      case 4 -> Arrays.fill(on, true);
      case 31 -> {
        Arrays.fill(on, true);
        sweeping = true;
        sweepStart = now;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  Map<String, Shaft> shafts(long now) {
    follow(now);
    double speed = sweeping ? Math.copySign(2 / SWEEP_SECONDS, 0.5 - phase(now)) : 0;
    Drive driven = sweeping ? Drive.DRIVEN : Drive.HOLDING;
    Map<String, Shaft> shafts = new LinkedHashMap<>();
    for (int i = 0; i < SERVOS; i++) {
      shafts.put("servo" + i, new Shaft(on[i] ? driven : Drive.RELEASED, horns[i], speed));
    }
    return shafts;
  }

  private void follow(long now) {
    if (sweeping) {
      Arrays.fill(data, (int) Math.round(255 * (1 - Math.abs(1 - 2 * phase(now)))));
    }
    for (int i = 0; i < SERVOS; i++) {
      if (on[i]) {
        horns[i] = data[i] / 255.0;
      }
    }
  }

  /** From 0 to 1 over one sweep, there and back. */
  private double phase(long now) {
    return (now - sweepStart) / 1e9 / SWEEP_SECONDS % 1;
  }
}
