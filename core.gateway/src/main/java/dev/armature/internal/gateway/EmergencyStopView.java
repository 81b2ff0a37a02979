package dev.armature.internal.gateway;

import java.time.Instant;

/**
 * The emergency stop as it stands.
 *
 * @param reason why it is latched; empty if it is not
 * @param by who latched it; empty if it is not latched, or if that is not known
 * @param since when it was last latched or reset
 * @param trips how often it has been tripped since the start, repeats included
 */
public record EmergencyStopView(
    boolean latched, String reason, String by, Instant since, long trips) {}
