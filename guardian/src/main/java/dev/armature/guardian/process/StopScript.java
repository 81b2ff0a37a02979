package dev.armature.guardian.process;

import java.util.List;

/**
 * What to send to one port.
 *
 * @param address a device's path, or a {@code tcp://} or {@code rfc2217://} URL
 */
public record StopScript(String address, int baud, List<Step> steps) {
  /** Bytes, and the silence after their last has left. */
  public record Step(byte[] bytes, long pauseNanos) {}
}
