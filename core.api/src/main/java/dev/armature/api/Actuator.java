package dev.armature.api;

import java.time.Duration;
import org.osgi.annotation.versioning.ProviderType;

/** A device that can move something. A new command replaces the motion under way on its shaft. */
@ProviderType
public interface Actuator extends Device {
  /**
   * Ends motion, holding the shaft where the hardware can, and discards motion still waiting.
   *
   * <p>No claim, fault, latch or full queue refuses a stop.
   *
   * @throws DeviceException if the board did not confirm; the gateway then keeps trying, and shows
   *     {@link Reading#stopUnconfirmed()} until it has
   */
  void stop();

  /** Like {@link #stop()}, but removes drive, so that the shaft turns freely. */
  void release();

  /** Forgets the faults that block motion, once their cause is gone. This starts nothing. */
  void clearFault();

  /**
   * Reserves this device's shaft for the calling bundle. Others can still stop it.
   *
   * <p>Call again to renew. When the claim lapses, the motion that the bundle started is stopped. A
   * claim outlasts a change of the controller's settings or driver.
   *
   * @param lease how long the claim lasts, from 1 ms to one hour
   */
  void claim(Duration lease);

  /** Gives up the calling bundle's claim, if it has one. */
  void unclaim();
}
