package dev.armature.runtime.link.serial;

import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import java.util.Map;

/** The settings on which all boards of one serial port must agree. */
record PortSetUp(int baud, boolean rs485) {
  static PortSetUp of(Endpoint endpoint) {
    Map<String, String> settings = endpoint.settings();
    return new PortSetUp(
        Integer.parseInt(settings.getOrDefault("baud", "0")),
        Boolean.parseBoolean(settings.get("rs485")));
  }

  void refuseClash(Endpoint newcomer, Endpoint other, String otherFile) {
    String uses = otherFile + " already uses " + newcomer.location();
    String address = newcomer.settings().get("address");
    if (of(newcomer).baud != baud) {
      throw new SettingsException(
          "baud", uses + " at " + baud + " baud. Give both the same baud, or choose another port.");
    }
    if (of(newcomer).rs485 != rs485) {
      throw new SettingsException(
          "rs485", uses + " with rs485 = " + rs485 + ". Give both the same.");
    }
    if (address == null) {
      throw new SettingsException(
          "port", uses + ", and this type has no addresses. Choose another port.");
    }
    if (address.equals(other.settings().get("address"))) {
      throw new SettingsException(
          "address", uses + " with address " + address + ". Give each board its own address.");
    }
  }
}
