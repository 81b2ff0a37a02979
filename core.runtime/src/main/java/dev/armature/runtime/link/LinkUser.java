package dev.armature.runtime.link;

import dev.armature.api.link.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** Whoever is using a link now. */
public interface LinkUser {
  /**
   * What one controller expects of the wire.
   *
   * @param replyTimeout the operator's deadline for a whole exchange, in place of the computed one
   */
  record Terms(
      String controller,
      Duration turnaround,
      Optional<Duration> replyTimeout,
      TrafficCounter counter) {
    public static Terms of(Endpoint endpoint, Duration turnaround) {
      Optional<Duration> replyTimeout =
          Optional.ofNullable(endpoint.settings().get("replyTimeoutMs"))
              .map(Long::parseLong)
              .map(Duration::ofMillis);
      return new Terms(endpoint.controller(), turnaround, replyTimeout, new TrafficCounter());
    }
  }

  Terms terms();

  /** Called before each frame and during each wait, to throw if the caller must give way. */
  void checkpoint() throws IOException;

  /** Returns whether this is a stop, whose first frame does not wait for a disturbed wire. */
  boolean isUrgent();

  /** Returns how often a repeatable request may be sent. */
  int attempts();

  /** Returns how much longer than usual a reply may take. A stop does not wait for that time. */
  default long spareNanos() {
    return 0;
  }
}
