package dev.armature.driver.servo8;

import static dev.armature.driver.servo8.Servo8Driver.CHANNELS;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Operation.Effect;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The commands for all eight servos, and the ways back from a doubtful bit count. */
record Servo8Operations(
    Servo8Controller chip, Handshake handshake, ServoStates servos, boolean hasResetLine) {
  static final String CONFIRM = "confirm-power-cycle";

  List<Operation> all() {
    String[] eight = CHANNELS.toArray(String[]::new);
    List<Operation> all = new ArrayList<>();
    all.add(
        Signature.named("all-on", "Turns all servos on, with one word.")
            .takes(
                Parameter.number(
                        "position",
                        "Where to, in the chip's own direction. Without it, each goes to its last.")
                    .range(0, 1)
                    .optional())
            .does(this::allOn)
            .affects(Effect.MOVES, eight));
    all.add(
        Signature.named("all-off", "Turns all servos off, with one word.")
            .does(arguments -> send(Servo8Frames.allOff())));
    all.add(
        Signature.named("sweep", "Sweeps all servos from end to end, and loses their positions.")
            .does(arguments -> send(Servo8Frames.sweep()))
            .affects(Effect.RUNS, eight));
    all.add(
        Signature.named(CONFIRM, "Declares that the chip has lost power, and any part of a word.")
            .does(arguments -> startAfresh())
            .configures()
            .allowedInFault());
    if (hasResetLine) {
      all.add(
          Signature.named("reset-chip", "Pulses the reset line, which turns all servos off.")
              .does(arguments -> startAfresh())
              .allowedInFault());
    }
    return all;
  }

  private Map<String, ?> allOn(Arguments arguments) throws IOException {
    if (arguments.has("position")) {
      return send(Servo8Frames.allOn(arguments.number("position")));
    }
    if (servos.anyLost()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED, "The sweep lost the last positions. Give a position.");
    }
    return send(Servo8Frames.allOnPrevious());
  }

  private Map<String, ?> startAfresh() throws IOException {
    handshake.startAfresh();
    return Map.of();
  }

  private Map<String, ?> send(int word) throws IOException {
    chip.send(word);
    return Map.of();
  }
}
