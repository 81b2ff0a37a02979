package dev.armature.sdk;

import dev.armature.api.MoveOutcome;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;

/** Commands that reach the driver between {@code stage()} and {@code fire()}, by device id. */
public final class Together {
  private final Gateway gateway;
  private final List<Command> commands = new ArrayList<>();

  Together(Gateway gateway) {
    this.gateway = gateway;
  }

  public Together setPower(String motor, double power) {
    return add(motor, Action.power(power));
  }

  public Together setRpm(String motor, double rpm) {
    return add(motor, Action.rpm(rpm));
  }

  public Together run(String stepper, double rate) {
    return add(stepper, Action.run(rate));
  }

  public Together moveBy(String device, long distance, double rate) {
    return add(device, Action.moveBy(distance, OptionalDouble.of(rate)));
  }

  public Together moveTo(String device, long position, double rate) {
    return add(device, Action.moveTo(position, OptionalDouble.of(rate)));
  }

  public Together setPosition(String servo, double position) {
    return add(servo, Action.position(position));
  }

  public Together stop(String device) {
    return add(device, Action.STOP);
  }

  public Together release(String device) {
    return add(device, Action.RELEASE);
  }

  /** Sends them, and returns once the boards have them all: with each move's ending, by device. */
  public Map<String, CompletableFuture<MoveOutcome>> send() {
    Map<String, CompletableFuture<MoveOutcome>> endings = new LinkedHashMap<>();
    for (Receipt receipt : Waits.result(gateway.submit(Rig.CLIENT, List.copyOf(commands)))) {
      receipt.ending().ifPresent(ending -> endings.put(receipt.device(), ending));
    }
    return endings;
  }

  private Together add(String device, Action action) {
    commands.add(new Command(device, action, Lifetime.Fixed.UNTIL_STOPPED));
    return this;
  }
}
