package dev.armature.internal.gateway;

import dev.armature.api.DeviceKind;
import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.api.driver.Signature;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A device as it stands.
 *
 * @param abilities the verbs that it takes beyond those that all devices take, and {@code current}
 * @param verbs every verb that it takes, each with only this device's arguments and their ranges
 * @param units the unit of each quantity that its readings may have
 * @param ranges what commands may ask for, within the limits, by {@code power}, {@code rpm}, {@code
 *     rate}, {@code position} and {@code degrees}; one that has no bound is absent
 * @param ticksPerRevolution for an encoder, if known; else 0
 * @param homed for a device that can be homed, whether homing or a reset has set its position, and
 *     nothing has put that in doubt since
 * @param owner whose motion is under way on its shaft
 * @param claimedBy who has claimed its shaft
 */
public record DeviceView(
    String id,
    DeviceKind kind,
    String controller,
    String channel,
    String driver,
    List<String> abilities,
    List<Signature> verbs,
    Map<Quantity, String> units,
    Map<String, Range> ranges,
    long ticksPerRevolution,
    Reading reading,
    Optional<Boolean> homed,
    Optional<Client> owner,
    Optional<Client> claimedBy) {

  /** Both ends are allowed. One of them may be infinite. */
  public record Range(double min, double max) {
    /** Returns whether a value is inside, which NaN never is. */
    public boolean contains(double value) {
      return value >= min && value <= max;
    }
  }
}
