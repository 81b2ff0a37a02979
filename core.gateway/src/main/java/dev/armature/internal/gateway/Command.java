package dev.armature.internal.gateway;

/**
 * One action for one device.
 *
 * @param device the device's id
 */
public record Command(String device, Action action, Lifetime lifetime) {
  /** Makes a command with the default lifetime. */
  public Command(String device, Action action) {
    this(device, action, Lifetime.Fixed.DEFAULT);
  }
}
