package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Messages that the gateway sends to itself through the broker, to measure its delay.
 *
 * <p>They come back in order with the commands. So a command that arrives after a heartbeat passed
 * the broker after that heartbeat was sent, which bounds its delay by this host's clock alone.
 * MQTT's own ping shows only that the broker lives, and its reply may overtake queued commands.
 *
 * <p>Times are from {@link System#nanoTime}. The session's lock guards this.
 */
final class BrokerHeartbeat {
  /**
   * A broker that has just come back first delivers old commands. They are refused for this long.
   */
  static final Duration SETTLING = Duration.ofSeconds(1);

  private static final int BEATS_PER_TIMEOUT = 4;

  private final long timeout;
  private final Map<String, Long> underWay = new HashMap<>();

  private boolean started;
  private long lastSent;
  private boolean everReturned;
  private long firstReturn;

  /** When the newest returned heartbeat was sent. Until one returns, when the first was sent. */
  private long proven;

  BrokerHeartbeat(Duration timeout) {
    this.timeout = timeout.toNanos();
  }

  /** Returns the payload to send, if one is due. */
  Optional<byte[]> next(long now, long unixMillis) {
    if (!started) {
      started = true;
      proven = now;
    } else if (now - lastSent < timeout / BEATS_PER_TIMEOUT) {
      return Optional.empty();
    }
    lastSent = now;
    String mark = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    byte[] payload = Json.write(new JsonObject().with("time", unixMillis).with("mark", mark));
    underWay.put(new String(payload, UTF_8), now);
    return Optional.of(payload);
  }

  /** Takes a message from the heartbeat's topic. One that is not ours, or too late, is ignored. */
  void returned(byte[] payload, long now) {
    Long sent = underWay.get(new String(payload, UTF_8));
    if (sent == null || isLost(now)) {
      return;
    }
    underWay.values().removeIf(other -> other - sent <= 0);
    proven = sent;
    if (!everReturned) {
      everReturned = true;
      firstReturn = now;
    }
  }

  /** Returns the longest that a command which arrives now can have taken from the broker. */
  Duration longestDelay(long now) {
    return Duration.ofNanos(now - proven);
  }

  boolean isLost(long now) {
    return started && now - proven > timeout;
  }

  boolean hasEverReturned() {
    return everReturned;
  }

  /** Returns whether the broker has been answering for long enough to take commands from it. */
  boolean isSettled(long now) {
    return everReturned && now - firstReturn >= SETTLING.toNanos();
  }
}
