package dev.armature.driver.supermodified;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.NoReplyException;
import java.io.IOException;
import java.util.List;

/** The values in a node's EEPROM that can be read back, and so are written only if they differ. */
enum EepromValue {
  GAIN_P("gainP", NodeCommand.GET_GAIN_P, NodeCommand.SET_GAIN_P),
  GAIN_I("gainI", NodeCommand.GET_GAIN_I, NodeCommand.SET_GAIN_I),
  GAIN_D("gainD", NodeCommand.GET_GAIN_D, NodeCommand.SET_GAIN_D),
  ANTI_WINDUP("antiWindup", NodeCommand.GET_ANTI_WINDUP, NodeCommand.SET_ANTI_WINDUP),
  PROFILE_ACCELERATION(
      "profileAcceleration",
      NodeCommand.GET_PROFILE_ACCELERATION,
      NodeCommand.SET_PROFILE_ACCELERATION),
  PROFILE_VELOCITY(
      "profileVelocity", NodeCommand.GET_PROFILE_VELOCITY, NodeCommand.SET_PROFILE_VELOCITY),
  CURRENT_LIMIT("currentLimitMa", NodeCommand.GET_CURRENT_LIMIT, NodeCommand.SET_CURRENT_LIMIT),
  CURRENT_LIMIT_DURATION(
      "currentLimitMs",
      NodeCommand.GET_CURRENT_LIMIT_DURATION,
      NodeCommand.SET_CURRENT_LIMIT_DURATION),
  OUTPUT_PINS(
      "outputs", NodeCommand.GET_DIGITAL_IO_CONFIGURATION, NodeCommand.CONFIGURE_DIGITAL_IO),
  ACCEPTANCE_MASK("mask", NodeCommand.GET_ACCEPTANCE_MASK, NodeCommand.SET_ACCEPTANCE_MASK),
  ERROR_REACTIONS("reactions", NodeCommand.GET_ERROR_REACTIONS, NodeCommand.SET_ERROR_REACTIONS);

  private final String key;
  private final NodeCommand get;
  private final NodeCommand set;

  EepromValue(String key, NodeCommand get, NodeCommand set) {
    this.key = key;
    this.get = get;
    this.set = set;
  }

  /** Returns its name as a setting, an argument or a result. */
  String key() {
    return key;
  }

  long read(NodeLink node) throws IOException {
    return node.get(get);
  }

  void write(NodeLink node, long value) throws IOException {
    write(node, List.of(value));
  }

  void write(NodeLink node, List<Long> values) throws IOException {
    if (node.call(get).equals(values)) {
      return;
    }
    try {
      node.call(set, values.stream().mapToLong(Long::longValue).toArray());
    } catch (NoReplyException | BadReplyException unconfirmed) {
      if (!node.call(get).equals(values)) {
        throw unconfirmed;
      }
    }
  }
}
