package dev.armature.bench.rig;

import java.util.Locale;
import java.util.Map;

/** The four serial boards, each with one motor and at its default speed. */
public enum Protocol {
  /**
   * A new power for a running motor is a read and a write. It stops by SetDC with both duties 0.
   */
  MOTORMINDC(38_400, 1, "motor1", "D0 01 04 00 00 00 00", Map.of("motors", "1")),
  /** It stops by the power-off for all boards. */
  GERTBOT(57_600, 3, "motor0", "A0 17 81 50", Map.of("channel0", "brushed")),
  BMSD(9600, 1, "motor", "E6 01 52", Map.of("pulsesPerRevolution", "3")),
  /** It stops by the global stop. */
  SUPERMODIFIED(115_200, 4, "motor", "55 AA 00 01 CB", Map.of());

  final int baud;
  final int firstAddress;
  final String channel;

  /** How the frame begins that stops the board at the first address in an emergency. */
  final String stop;

  final Map<String, String> settings;

  Protocol(int baud, int firstAddress, String channel, String stop, Map<String, String> settings) {
    this.baud = baud;
    this.firstAddress = firstAddress;
    this.channel = channel;
    this.stop = stop;
    this.settings = settings;
  }

  public String type() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int baud() {
    return baud;
  }
}
