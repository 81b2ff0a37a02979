package dev.armature.internal.gateway;

import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Signature;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A controller as it stands.
 *
 * @param message why it is in this state and what to do; may be empty when online
 * @param driverVersion empty with no driver
 * @param port the port or chip; empty if the settings give none
 * @param settings as given
 * @param devices their ids
 */
public record ControllerView(
    String name,
    String type,
    ControllerState state,
    String message,
    String driverVersion,
    String port,
    Map<String, String> settings,
    List<String> devices,
    List<OperationView> operations,
    Counters counters) {

  /** An operation, what it can set going, and whether only an admin may run it. */
  public record OperationView(Signature signature, Operation.Effect effect, boolean needsAdmin) {}

  /**
   * A controller's traffic since it was opened.
   *
   * @param exchanges every request that awaited a reply, failed ones too
   * @param roundTrip a moving average over the last few good exchanges
   * @param roundTripTotal the sum over all good exchanges
   */
  public record Counters(
      long exchanges, long timeouts, long badFrames, Duration roundTrip, Duration roundTripTotal) {}
}
