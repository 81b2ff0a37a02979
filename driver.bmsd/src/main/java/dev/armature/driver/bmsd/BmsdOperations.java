package dev.armature.driver.bmsd;

import static dev.armature.driver.bmsd.BmsdController.RPM_PER_STEP;

import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.driver.bmsd.BmsdFrames.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What a unit can do besides turning. */
record BmsdOperations(BmsdController unit) {
  private static final String ACCELERATION = "acceleration";
  private static final String DECELERATION = "deceleration";

  List<Operation> all() {
    Parameter up = ramp(ACCELERATION, "From rest to full power takes 8 s divided by this.");
    Parameter down = ramp(DECELERATION, "From full power to rest takes 8 s divided by this.");
    return List.of(
        Signature.named("set-ramps", "Changes the ramps, until the settings are next loaded.")
            .takes(up.optional(), down.optional())
            .gives(up, down)
            .does(this::setRamps)
            .configures(),
        Signature.named("read-status", "Reads the mode, and the speed applied and measured.")
            .gives(
                Parameter.bool("closedLoop", "Whether Hall pulses arrive, so that speed is held."),
                Parameter.integer("appliedRpm", "The speed that the unit was given.").in("rpm"),
                Parameter.integer("measuredRpm", "The speed that it measures.").in("rpm"))
            .does(arguments -> readStatus()));
  }

  private static Parameter ramp(String name, String description) {
    return Parameter.integer(name, description).range(1, BmsdFrames.STEEPEST_RAMP);
  }

  private Map<String, ?> setRamps(Arguments arguments) throws IOException {
    unit.setRamps(
        arguments.has(ACCELERATION) ? arguments.integer(ACCELERATION) : unit.acceleration(),
        arguments.has(DECELERATION) ? arguments.integer(DECELERATION) : unit.deceleration());
    return Map.of(
        ACCELERATION, (long) unit.acceleration(), DECELERATION, (long) unit.deceleration());
  }

  private Map<String, ?> readStatus() throws IOException {
    Status status = unit.status();
    return Map.of(
        "closedLoop", status.stabilised(),
        "appliedRpm", (long) unit.applied() * RPM_PER_STEP,
        "measuredRpm", (long) status.speed() * (status.reverse() ? -RPM_PER_STEP : RPM_PER_STEP));
  }
}
