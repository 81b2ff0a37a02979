package dev.armature.simulator.gertbot;

import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** A simulated Gertbot's expansion header and open drains. Pins are bits, with EXT0 the lowest. */
public final class ExpansionHeader {
  private final IntConsumer errors;
  private final double[] volts = {0.825, 1.65, 2.475, 3.3};
  private final int[] dacValues = new int[2];
  private int adcs = 0x0F;
  private int dacs = 0x03;
  private int outputs;
  private int levels;
  private int openDrains;

  ExpansionHeader(IntConsumer errors) {
    this.errors = errors;
  }

  /** Returns what a DAC was last set to. */
  public int dac(int output) {
    return dacValues[output];
  }

  /** Returns a mask of the open drains that conduct. */
  public int openDrains() {
    return openDrains;
  }

  void forgetAll() {
    adcs = 0x0F;
    dacs = 0x03;
    outputs = 0;
    levels = 0;
    openDrains = 0;
    Arrays.fill(dacValues, 0);
  }

  /** Carries out command 0B, 0C, 0F, 10 or 11; {@code taken} are the pins that motors use. */
  void set(Request request, int taken) {
    switch (request.op()) {
      case 0x0B -> openDrains = request.u8(1) & 3;
      case 0x0C -> {
        int output = request.u8(0) & 3;
        if ((dacs & 1 << output) == 0) {
          errors.accept(0x14);
        } else {
          dacValues[output] = request.u16(1) & 0xFFF;
        }
      }
      case 0x0F -> levels = request.u16(2) & outputs;
      case 0x10 -> outputs = ~request.u16(2) & free(taken);
      default -> {
        if (request.u8(1) > 0x0F || request.u8(2) > 0x03) {
          errors.accept(request.u8(1) > 0x0F ? 0x16 : 0x17);
        } else {
          adcs = request.u8(1);
          dacs = request.u8(2);
        }
      }
    }
  }

  int adc(int input) {
    if ((adcs & 1 << input) == 0) {
      errors.accept(0x15);
      return 0;
    }
    return (int) Math.max(0, Math.min(4095, Math.round(volts[input] / 3.3 * 4095)));
  }

  /** Returns every pin's level, given those that the outside world puts on them. */
  int read(int outside, int taken) {
    int driven = outputs & free(taken);
    return (outside & ~driven) | (levels & driven);
  }

  /** Returns the data of the reply to command 18. */
  int[] setUp(int taken) {
    int in = ~outputs & free(taken);
    int out = outputs & free(taken);
    return new int[] {
      adcs, dacs, 0, in >> 8, in, 0, out >> 8, out, 0, levels >> 8, levels, openDrains, 0, 0
    };
  }

  private int free(int taken) {
    return 0xFFFF & ~(taken | adcs << 10 | dacs << 14);
  }
}
