package dev.armature.guardian.process;

import java.util.List;

/**
 * What to send to one port.
 *
 * @param address a device's path, or a {@code tcp://} or {@code rfc2217://} URL
 * @param running whether something on the port may be running
 * @param owed whether a board on it had not confirmed a stop, and so may not hear this one
 */
public record StopScript(
    String address, int baud, boolean running, boolean owed, List<Step> steps) {
  /** Bytes, and the silence after their last has left. */
  public record Step(byte[] bytes, long pauseNanos) {}
}
