package dev.armature.launcher.cli.motion;

import dev.armature.launcher.cli.output.ReadingText;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.Optional;

/** Finds out why motion that this command began has ended. */
final class MotionEndings {
  private MotionEndings() {}

  /** Explains a refused keep-alive. It is empty for motion that came to its own end. */
  static Optional<Failure> of(ApiClient api, String device, Failure refusal, boolean openEnded) {
    if (refusal.exit() == Exit.NO_BOARD || refusal.exit() == Exit.DENIED) {
      return Optional.of(refusal);
    }
    if (refusal.code().equals("latched") || refusal.exit() == Exit.INVALID) {
      return Optional.of(early(device, refusal.detail()));
    }
    Optional<Failure> known = reason(api, device).map(why -> early(device, why));
    return openEnded && known.isEmpty()
        ? Optional.of(early(device, "'armature record' may say why."))
        : known;
  }

  /** Explains a move whose outcome is not {@code arrived}. */
  static Failure ofMove(ApiClient api, JsonValue device) {
    String id = device.text("id");
    String why = cause(api, device).map(cause -> " " + cause).orElse("");
    return new Failure(
        Exit.ENDED_EARLY,
        device.text("outcome"),
        "The move of %s ended early (%s).%s %s."
            .formatted(
                id, device.text("outcome"), why, ReadingText.line(id, device.get("reading"))));
  }

  /** The device may have gone, with its controller, since its keep-alive was refused. */
  private static Optional<String> reason(ApiClient api, String device) {
    try {
      JsonValue now = api.device(device);
      return cause(api, now).or(() -> takeover(api, now));
    } catch (Failure failure) {
      if (failure.exit() != Exit.INVALID) {
        throw failure;
      }
      return Optional.of(failure.detail());
    }
  }

  /** The record does not show this if the other client drives another device on the same shaft. */
  private static Optional<String> takeover(ApiClient api, JsonValue device) {
    return Optional.of(device.text("owner"))
        .filter(owner -> !owner.isEmpty() && !api.isMe(owner))
        .map(owner -> owner + " has taken over.");
  }

  /** Names whoever ended this client's motion of a device, if the record shows anyone. */
  private static Optional<String> cause(ApiClient api, JsonValue device) {
    Optional<JsonValue> first = Optional.empty();
    for (JsonValue entry : api.get("/record").items()) {
      String kind = entry.text("kind");
      String subject = entry.text("subject");
      // A stop with no subject is the emergency stop.
      boolean coversIt = subject.isEmpty() || subject.equals(device.text("controller"));
      boolean concerns =
          subject.equals(device.text("id"))
              ? kind.equals("stop") || kind.equals("motion")
              : coversIt && kind.equals("stop");
      if (api.isMe(entry.text("client"))) {
        first = Optional.empty();
      } else if (concerns && first.isEmpty()) {
        first = Optional.of(entry);
      }
    }
    return first.map(
        entry ->
            "The record has \"%s\" from %s.".formatted(entry.text("text"), entry.text("client")));
  }

  private static Failure early(String device, String why) {
    return new Failure(Exit.ENDED_EARLY, "The motion of " + device + " was ended. " + why);
  }
}
