package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.time.Duration;

/** A time after which something lapses unless it is renewed. Several motions may share one. */
public final class Lease {
  public static final Duration DEFAULT = Duration.ofSeconds(2);
  private static final Duration SHORTEST = Duration.ofMillis(1);
  private static final Duration LONGEST = Duration.ofHours(1);

  private final RuntimeContext runtime;
  private Duration duration;
  private long end;

  public Lease(RuntimeContext runtime, Duration duration) {
    this.runtime = runtime;
    this.duration = checked(duration);
    this.end = runtime.clock.getAsLong() + duration.toNanos();
    runtime.watchdog.leased(duration);
  }

  public static Duration checked(Duration duration) {
    if (duration.compareTo(SHORTEST) < 0 || duration.compareTo(LONGEST) > 0) {
      throw new DeviceException(
          Reason.INVALID,
          "A time-out or lease must be from 1 to 3600000 ms. For motion with no time-out, use untilStopped.");
    }
    return duration;
  }

  void renew(Duration newDuration) {
    duration = newDuration;
    end = runtime.clock.getAsLong() + duration.toNanos();
    runtime.watchdog.leased(duration);
  }

  Duration duration() {
    return duration;
  }

  /** Returns the nanoseconds left, which are none or fewer once it has lapsed. */
  long left(long now) {
    return end - now;
  }
}
