package dev.armature.runtime.driver;

/** Thrown at a driver that is out of time, and recorded for one that does not return. */
public final class DriverHungException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DriverHungException() {
    super("a call did not return");
  }
}
