package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Operation.Effect;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.SerialLink;
import dev.armature.api.driver.Signature;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** All of a board's operations, of which the direct commands, attention and baud are here. */
record GertbotOperations(BoardLink board, List<BoardOutput> outputs, DccOperations dcc) {

  List<Operation> all() {
    List<Operation> all = new ArrayList<>(new ReadOperations(board).all());
    all.add(
        Signature.named("set-attention", "Sets what the attention line shows.")
            .takes(
                Parameter.choice(
                    "mode",
                    "With stepping, it is low while a stepper runs.",
                    List.of("off", "stepping")))
            .does(
                arguments -> {
                  board.setAttention(arguments.text("mode").equals("stepping"));
                  return Map.of();
                }));
    all.add(
        Signature.named(
                "set-baud", "Changes the speed of all boards on the port, until they lose power.")
            .takes(
                Parameter.choice(
                    "baud",
                    "The new speed.",
                    GertbotFrames.BAUDS.stream().map(String::valueOf).toList()))
            .gives(Parameter.text("next", "What to do now."))
            .does(arguments -> setBaud(Integer.parseInt(arguments.text("baud"))))
            .configures());
    addDirect(
        all,
        Signature.named("direct-run", "Starts brushed motors together, with a direct command."),
        BrushedOutput.class,
        name -> Parameter.number(name, "Its power.").range(-1, 1));
    addDirect(
        all,
        Signature.named(
            "direct-step", "Moves steppers a few steps together, with a direct command."),
        StepperOutput.class,
        name -> Parameter.integer(name, "Its signed distance.").range(-7, 7).in("steps"));
    all.addAll(
        new HeaderOperations(board, outputs.stream().mapToInt(BoardOutput::pins).sum()).all());
    all.addAll(dcc.operations());
    return all;
  }

  private void addDirect(
      List<Operation> all,
      Signature signature,
      Class<? extends MotorOutput> kind,
      Function<String, Parameter> parameter) {
    List<MotorOutput> motors =
        outputs.stream().filter(kind::isInstance).map(MotorOutput.class::cast).toList();
    if (motors.isEmpty()) {
      return;
    }
    Function<Arguments, List<MotorOutput>> chosen =
        arguments -> motors.stream().filter(motor -> arguments.has(motor.name)).toList();
    all.add(
        signature
            .takes(
                motors.stream()
                    .map(motor -> parameter.apply(motor.name).optional())
                    .toArray(Parameter[]::new))
            .does(arguments -> direct(chosen.apply(arguments), arguments))
            .affects(
                kind == BrushedOutput.class ? Effect.RUNS : Effect.MOVES,
                arguments -> chosen.apply(arguments).stream().map(motor -> motor.name).toList()));
  }

  private Map<String, ?> direct(List<MotorOutput> motors, Arguments arguments) throws IOException {
    if (motors.isEmpty()) {
      throw new DeviceException(
          DeviceException.Reason.INVALID, "Give a value for at least one motor.");
    }
    board.directly(
        () -> {
          for (MotorOutput motor : motors) {
            if (motor instanceof BrushedOutput brushed) {
              brushed.setPower(arguments.number(motor.name));
            } else if (motor instanceof StepperOutput stepper) {
              stepper.step(arguments.integer(motor.name));
            }
          }
        });
    return Map.of();
  }

  private Map<String, ?> setBaud(int baud) throws IOException {
    if (board.cascade().anyActive()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "A motor or a track on this port is running. Stop it first.");
    }
    board.requireFirmware(4, "A change of baud");
    SerialLink link = board.context().serial();
    board.write(GertbotFrames.baud(baud));
    try {
      link.pause(Duration.ofMillis(100));
    } finally {
      link.switchBaud(baud); // A stop that cuts the pause short needs the new speed too.
      board.cascade().padNext();
    }
    link.pause(Duration.ofMillis(500));
    board.firmware();
    return Map.of("next", "Put baud = " + baud + " in the settings of every Gertbot on this port.");
  }
}
