package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * Decides whether a command is allowed, fresh and not a copy. Stops are not checked. It outlives
 * connections, because publishers repeat commands after a connection was lost.
 */
final class CommandAdmission {
  /** How far ahead a deadline may be. Ids are kept at least this long, so none expires first. */
  static final Duration MAX_DEADLINE = Duration.ofMinutes(1);

  static final int MAX_IDS = 16_384;

  private static final Duration ID_LIFETIME = Duration.ofMinutes(10);

  private final boolean readOnly;
  private final boolean strict;

  /** When each command with an id arrived, oldest first. */
  private final Map<UUID, Long> seen = new LinkedHashMap<>();

  CommandAdmission(boolean readOnly, boolean strict) {
    this.readOnly = readOnly;
    this.strict = strict;
  }

  /**
   * Returns if a command may be obeyed, and throws a {@link Problem} if not.
   *
   * @param delay the longest that it can have taken from the broker; empty if that is not known
   * @param now from {@link System#nanoTime}
   */
  synchronized void admit(
      IncomingMessage request, Optional<Duration> delay, long now, long unixMillis) {
    if (readOnly) {
      throw new Problem(
          403, "forbidden", "This gateway is read-only on MQTT: it obeys only stops.");
    }
    // Remembered first, so that the copy of a refused command is refused too.
    id(request).ifPresent(id -> remember(fingerprint(id, request), now));
    if (request.retained()) {
      throw new Problem(
          409, "retained", "A retained command is never obeyed. Publish it without retain.");
    }
    if (delay.isEmpty()) {
      throw new Problem(
          503,
          "unavailable",
          "The gateway has only just connected, so this may be an old command. Send a new one"
              + " once its status is online.");
    }
    if (request.expiry().filter(left -> left.compareTo(delay.get()) <= 0).isPresent()) {
      throw new Problem(
          409, "expired", "Its expiry interval may have run out on the way. Send a new command.");
    }
    request.property("deadline").ifPresent(deadline -> checkDeadline(deadline, unixMillis));
    if (strict && (id(request).isEmpty() || request.property("deadline").isEmpty())) {
      throw Json.invalid("This gateway is strict. Add the user properties id and deadline.");
    }
  }

  /** Requires an id, for a command that would move twice if it came twice. */
  static void requireId(IncomingMessage request) {
    if (id(request).isEmpty()) {
      throw Json.invalid(
          "MQTT may deliver a message twice, and this one would then move twice. Add the user"
              + " property id, or correlation data, with a new value for each command.");
    }
  }

  private static Optional<String> id(IncomingMessage request) {
    return request
        .property("id")
        .or(
            () ->
                request
                    .correlation()
                    .filter(data -> data.length > 0)
                    .map(data -> HexFormat.of().formatHex(data)));
  }

  private static UUID fingerprint(String id, IncomingMessage request) {
    // MQTT allows no NUL in a topic or a property, so the parts cannot run into each other.
    String client = request.property("client").orElse("");
    byte[] head = String.join("\0", client, id, request.topic(), "").getBytes(UTF_8);
    ByteBuffer whole = ByteBuffer.allocate(head.length + request.payload().length);
    return UUID.nameUUIDFromBytes(whole.put(head).put(request.payload()).array());
  }

  private void remember(UUID command, long now) {
    for (Iterator<Long> oldest = seen.values().iterator(); oldest.hasNext(); ) {
      Duration keep = seen.size() < MAX_IDS ? ID_LIFETIME : MAX_DEADLINE;
      if (now - oldest.next() <= keep.toNanos()) {
        break;
      }
      oldest.remove();
    }
    if (seen.containsKey(command)) {
      throw new Problem(
          409,
          "duplicate",
          "This command has come before, and is not obeyed twice. Give a new one a new id.");
    }
    if (seen.size() >= MAX_IDS) {
      throw new Problem(
          429, "busy", MAX_IDS + " commands with an id came within a minute. Send fewer.");
    }
    seen.put(command, now);
  }

  private static void checkDeadline(String deadline, long unixMillis) {
    if (!deadline.matches("[0-9]{1,18}")) {
      throw Json.invalid(
          "The deadline is " + Json.quote(deadline) + ". Give it as Unix time in milliseconds.");
    }
    long left = Long.parseLong(deadline) - unixMillis;
    if (left < 0) {
      throw new Problem(
          409,
          "expired",
          "Its deadline passed " + -left + " ms ago by the gateway's clock. Send a new command.");
    }
    if (left > MAX_DEADLINE.toMillis()) {
      throw Json.invalid(
          "Its deadline is %d ms ahead of the gateway's clock. Give one within a minute of the"
                  .formatted(left)
              + " time in its heartbeat.");
    }
  }
}
