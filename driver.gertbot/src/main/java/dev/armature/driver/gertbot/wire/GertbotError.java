package dev.armature.driver.gertbot.wire;

import static dev.armature.api.Fault.warning;

import dev.armature.api.Fault;

/** The codes of the board's error queue, from appendix A of the manual, as named faults. */
public final class GertbotError {
  public static final int HALT_AT_START = 0x10;
  public static final int HALT = 0x1A;

  /** The code for channel 0; those of the other three follow it. */
  public static final int OVER_CURRENT = 0x1B;

  private static final String LINE = " If it recurs, check the serial wiring and its ground.";
  private static final String SET_UP = " The board may have been reset, and is checked for that.";

  private GertbotError() {}

  public static boolean isOverCurrent(int code) {
    return code >= OVER_CURRENT && code < OVER_CURRENT + 4;
  }

  public static Fault fault(int code) {
    if (isOverCurrent(code)) {
      return Fault.blocking(
          "over-current",
          ("The bridge of channel %d is shorted or too hot. Check the wiring and the load, or"
                  + " give the motor a ramp, then clear the fault.")
              .formatted(code - OVER_CURRENT));
    }
    if (code == HALT || code == HALT_AT_START) {
      return Fault.blocking(
          "halt", "The HALT line was pulled low. Release it, then clear the fault.");
    }
    return switch (code) {
      case 0x01 ->
          warning("input-overflow", "The board lost bytes that came too fast. Lower the baud.");
      case 0x02, 0x11 ->
          warning("firmware-error", "The firmware failed. Switch the board off and on.");
      case 0x03 -> warning("bad-mode", "The board refused a channel's mode." + LINE);
      case 0x05, 0x06, 0x18 ->
          warning("not-brushed", "A channel was not in brushed mode." + SET_UP);
      case 0x07 -> warning("bad-frequency", "The board refused a PWM frequency." + LINE);
      case 0x08 -> warning("bad-duty", "The board refused a duty." + LINE);
      case 0x09, 0x0A -> warning("no-frequency", "A motor had no frequency." + SET_UP);
      case 0x0B, 0x0C -> warning("not-stepper", "A channel was not in stepper mode." + SET_UP);
      case 0x12 -> warning("output-overflow", "The board could not send a reply." + LINE);
      case 0x13 -> warning("bad-step-rate", "The board refused a step rate." + LINE);
      case 0x14 -> warning("dac-disabled", "A DAC was written while it was off." + SET_UP);
      case 0x15 -> warning("adc-disabled", "An ADC was read while it was off." + SET_UP);
      case 0x16, 0x17 -> warning("bad-converter", "The board refused an ADC or DAC number." + LINE);
      case 0x19 -> warning("bad-command", "The board did not understand a command." + LINE);
      case 0x1F -> warning("dcc-overflow", "The board dropped a DCC packet. Send it again.");
      case 0x20 -> warning("bad-dcc-length", "The board refused a DCC packet's length." + LINE);
      default -> warning("unknown-error", "The board reported error %04X.".formatted(code) + LINE);
    };
  }
}
