package dev.armature.remote.http.access;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delays the answers to failed logins. All connections from one address share one queue. */
final class FailedLogins {
  private static final Logger LOG = LoggerFactory.getLogger(FailedLogins.class);

  /** A failure that would have to wait longer than this is refused at once. */
  static final Duration LONGEST_WAIT = Duration.ofSeconds(16);

  private static final long FIRST_GAP = Duration.ofMillis(250).toNanos();
  private static final long LONGEST_GAP = Duration.ofSeconds(8).toNanos();
  private static final long FORGOTTEN = Duration.ofMinutes(5).toNanos();
  private static final int MAX_ADDRESSES = 1024;

  /** When an address's last failure is answered, and how long it must then wait for the next. */
  private record Delay(long lastAnswer, long gap) {}

  private final LongSupplier nanos;

  /** Oldest failure first. */
  private final Map<String, Delay> byAddress = new LinkedHashMap<>();

  FailedLogins(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Records a failure, and returns how long to delay its answer. Empty if the queue is full. */
  synchronized Optional<Duration> add(String address) {
    long now = nanos.getAsLong();
    Delay delay = byAddress.remove(address);
    if (delay == null || now - delay.lastAnswer > FORGOTTEN) {
      LOG.warn("A login from {} failed. Further failures from there are slowed.", address);
      delay = new Delay(now, FIRST_GAP);
    }
    if (byAddress.size() == MAX_ADDRESSES) {
      byAddress.remove(byAddress.keySet().iterator().next());
    }
    long wait = Math.max(0, delay.lastAnswer - now) + delay.gap;
    if (wait > LONGEST_WAIT.toNanos()) {
      byAddress.put(address, delay);
      return Optional.empty();
    }
    byAddress.put(address, new Delay(now + wait, Math.min(delay.gap * 2, LONGEST_GAP)));
    return Optional.of(Duration.ofNanos(wait));
  }
}
