package dev.armature.runtime.device;

import dev.armature.api.Fault;
import dev.armature.api.Measurement;
import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The runtime's {@link Reading}. */
record DeviceReading(
    Instant at,
    Map<Quantity, Measurement> values,
    boolean moving,
    List<Fault> faults,
    Map<String, Boolean> flags,
    boolean stopUnconfirmed,
    boolean stale)
    implements Reading {

  /** Returns whether the two differ in more than their time. */
  boolean differsFrom(DeviceReading other) {
    return moving != other.moving
        || stopUnconfirmed != other.stopUnconfirmed
        || stale != other.stale
        || !values.equals(other.values)
        || !faults.equals(other.faults)
        || !flags.equals(other.flags);
  }
}
