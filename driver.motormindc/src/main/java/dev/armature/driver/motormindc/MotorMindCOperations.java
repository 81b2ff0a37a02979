package dev.armature.driver.motormindc;

import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.driver.motormindc.MotorMindCFrames.Register;
import dev.armature.driver.motormindc.MotorMindCFrames.Registers;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What the board can do besides driving its motors. */
record MotorMindCOperations(MotorMindCController board) {
  private static final Parameter DEAD_BAND =
      Parameter.integer("deadBand", "Duties up to this many 1023ths count as 0.").range(0, 255);
  private static final Parameter RAMP_STEP =
      Parameter.integer("rampStep", "The most that the duty changes in one update.").range(1, 255);

  List<Operation> all() {
    return List.of(
        Signature.named("read-registers", "Reads all 11 registers.")
            .gives(
                Parameter.integer("status", "For each motor: direction, ramp done, over-current."),
                Parameter.integer("firmware", "The firmware's revision."),
                Parameter.integer("pwm1", "The duty of bridge 1, from -1023 to 1023."),
                Parameter.integer("pwm2", "The duty of bridge 2, from -1023 to 1023."),
                Parameter.number("amps1", "The current through bridge 1.").in("A"),
                Parameter.number("amps2", "The current through bridge 2.").in("A"),
                DEAD_BAND,
                RAMP_STEP,
                Parameter.bool("braking", "Whether a motor at duty 0 is braked."))
            .does(arguments -> readRegisters()),
        Signature.named(
                "set-tuning",
                "Changes the dead band or ramp step, until the settings are next loaded.")
            .takes(DEAD_BAND.optional(), RAMP_STEP.optional())
            .gives(DEAD_BAND, RAMP_STEP)
            .does(this::setTuning)
            .configures());
  }

  private Map<String, ?> readRegisters() throws IOException {
    Registers registers = board.read();
    return Map.of(
        "status", registers.get(Register.STATUS),
        "firmware", registers.get(Register.FIRMWARE),
        "pwm1", registers.duty(1),
        "pwm2", registers.duty(2),
        "amps1", registers.amps(1),
        "amps2", registers.amps(2),
        "deadBand", registers.get(Register.DEAD_BAND),
        "rampStep", registers.get(Register.PWM_STEP),
        "braking", registers.get(Register.BRAKE_MODE) == 0);
  }

  private Map<String, ?> setTuning(Arguments arguments) throws IOException {
    Tuning old = board.tuning();
    Tuning next =
        new Tuning(
            arguments.has("deadBand") ? arguments.integer("deadBand") : old.deadBand(),
            arguments.has("rampStep") ? arguments.integer("rampStep") : old.rampStep());
    board.tune(next);
    return Map.of("deadBand", next.deadBand(), "rampStep", next.rampStep());
  }
}
