package dev.armature.driver.gertbot.wire;

import dev.armature.api.driver.SettingsException;
import dev.armature.driver.gertbot.wire.GertbotFrames.Ramps;

/** What the board's replies mean. {@link GertbotFrames} says where each value is in the bytes. */
public final class GertbotReplies {
  private GertbotReplies() {}

  public record Firmware(int major, int minor) {
    /** Returns whether this is release 2.{@code release} or later. */
    public boolean has(int release) {
      return major > 2 || (major == 2 && minor >= release);
    }

    /** Blames a setting unless this is release 2.{@code release} or later. */
    public void require(int release, String key, String feature) {
      if (!has(release)) {
        throw new SettingsException(
            key,
            "%s needs firmware 2.%d, but this board has %s. Update the board, or change %s."
                .formatted(feature, release, this, key));
      }
    }

    @Override
    public String toString() {
      return major + "." + minor;
    }
  }

  /**
   * The board's input signals.
   *
   * @param endStops two bits for each channel, A below B, set while active
   * @param bridgeErrors a bit for each channel whose bridge is shorted or hot
   * @param halted whether the HALT line is active
   * @param attention the level of the attention line
   */
  public record BoardStatus(int endStops, int bridgeErrors, boolean halted, boolean attention) {
    public boolean endStop(int channel, int direction) {
      return (endStops >> (2 * channel + (direction > 0 ? 0 : 1)) & 1) != 0;
    }

    public boolean bridgeError(int channel) {
      return (bridgeErrors >> channel & 1) != 0;
    }
  }

  public record MotorStatus(Move move, int stepsLeft) {
    public enum Move {
      OFF,
      A,
      B,
      HOLDING
    }

    public int direction() {
      return switch (move) {
        case A -> 1;
        case B -> -1;
        case OFF, HOLDING -> 0;
      };
    }

    public boolean moving() {
      return direction() != 0;
    }
  }

  /** A channel's set-up. A stepper's frequency is in 256ths of a step per second. */
  public record MotorSetUp(
      int mode, int endStops, int reaction, int frequency, int duty, Ramps ramps) {}

  /** The set-up of the expansion header: every value is a mask. */
  public record IoSetUp(int adcs, int dacs, int inputs, int outputs, int high, int openDrains) {}

  /** An encoder's 24-bit counter, and how many impossible transitions the board has seen. */
  public record Count(int ticks, int errors) {}
}
