package dev.armature.internal.gateway;

import java.time.Instant;

/**
 * The emergency stop as it stands.
 *
 * @param reason why it is latched; empty if it is not
 * @param since when it was last latched or reset
 * @param trips how often it has been tripped since the start, repeats included
 */
public record EmergencyStopView(boolean latched, String reason, Instant since, long trips) {
  /** Returns the state as the runtime finds it at its start. */
  public EmergencyStopView(boolean latched, String reason, Instant since) {
    this(latched, reason, since, 0);
  }
}
