package dev.armature.runtime.command;

import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.Lease;
import dev.armature.runtime.device.Motion;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Gives the motions of one call their leases: one for each time-out, so that they lapse together.
 */
final class SharedLeases {
  private final RuntimeContext runtime;
  private final Map<Duration, Lease> shared = new HashMap<>();

  SharedLeases(RuntimeContext runtime) {
    this.runtime = runtime;
  }

  void grant(Motion motion, Lifetime lifetime) {
    Optional<Duration> timeout = timeout(lifetime);
    if (lifetime == Lifetime.Fixed.DEFAULT && motion.course.timesOutByDefault) {
      timeout = Optional.of(Lease.DEFAULT);
    }
    if (timeout.isPresent() && motion.course != Motion.Course.REST) {
      motion.setLease(
          shared.computeIfAbsent(timeout.get(), duration -> new Lease(runtime, duration)));
    }
  }

  /** Returns the time-out that a lifetime names, once checked. */
  static Optional<Duration> timeout(Lifetime lifetime) {
    return lifetime instanceof Lifetime.Timeout named
        ? Optional.of(Lease.checked(named.duration()))
        : Optional.empty();
  }
}
