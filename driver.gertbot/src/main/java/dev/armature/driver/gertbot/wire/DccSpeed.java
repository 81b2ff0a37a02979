package dev.armature.driver.gertbot.wire;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * What a DCC packet tells a locomotive about its speed.
 *
 * @param address in decimal, with at least four digits if it is a long one; {@link #EVERY} for all
 * @param moves whether the locomotive may move after the packet
 * @param stop a packet that stops the locomotive at once, and keeps its direction
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DccSpeed(String address, boolean moves, byte[] stop) {
  public static final String EVERY = "0";

  /** The instruction after which a second byte holds the direction and one of 128 steps. */
  private static final int FINE_SPEED = 0x3F;

  /** Reads a packet of two bytes or more. Returns nothing if it sets no locomotive's speed. */
  public static Optional<DccSpeed> of(byte[] packet) {
    int first = packet[0] & 0xFF;
    boolean longAddress = first >= 0xC0 && first <= 0xE7;
    int at = longAddress ? 2 : 1;
    if ((first >= 0x80 && !longAddress) || packet.length <= at) {
      return Optional.empty();
    }
    boolean fine = packet[at] == FINE_SPEED && packet.length > at + 1;
    if (!fine && (packet[at] & 0xC0) != 0x40) {
      return Optional.empty();
    }
    // Step 0 is a stop and step 1 an emergency stop. A further instruction could undo either.
    int last = fine ? at + 1 : at;
    int stepBits = fine ? 0x7F : 0x0F;
    boolean moves = (packet[last] & stepBits) > 1 || packet.length > last + 1;
    byte[] stop = Arrays.copyOf(packet, last + 1);
    stop[last] = (byte) ((stop[last] & ~stepBits) | 1);
    String address =
        longAddress
            ? String.format(Locale.ROOT, "%04d", (first & 0x3F) << 8 | (packet[1] & 0xFF))
            : String.valueOf(first);
    return Optional.of(new DccSpeed(address, moves, stop));
  }

  /** Returns whether this packet also reaches the locomotives of another. */
  public boolean covers(DccSpeed other) {
    return address.equals(EVERY) || address.equals(other.address);
  }
}
