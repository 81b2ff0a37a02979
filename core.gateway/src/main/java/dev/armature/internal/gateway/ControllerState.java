package dev.armature.internal.gateway;

import dev.armature.internal.support.Labels;

/** Whether a controller can be used. */
public enum ControllerState {
  CONNECTING,
  ONLINE,
  OFFLINE,
  FAULT,
  MISCONFIGURED,
  NO_DRIVER;

  /** Returns the name that users see, such as {@code no-driver}. */
  public String label() {
    return Labels.of(this);
  }
}
