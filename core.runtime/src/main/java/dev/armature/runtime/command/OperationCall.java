package dev.armature.runtime.command;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Operation;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Diagnostics.Entry.Kind;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.ChannelDevice;
import dev.armature.runtime.device.Instruction;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.Motion;
import dev.armature.runtime.device.QueuedCall;
import dev.armature.runtime.driver.CheckedArguments;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.driver.UnknownName;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One call of a controller's operation, held to the same rules as a command. */
final class OperationCall {
  private final RuntimeContext runtime;
  private final Client client;
  private final LiveBoard board;
  private final Operation operation;
  private final CheckedArguments arguments;
  private final List<String> channels;
  private volatile Map<String, Object> results = Map.of();

  /**
   * Checks the arguments. Called without the lock, since it asks the driver which channels move.
   */
  OperationCall(
      RuntimeContext runtime, Client client, LiveBoard board, String name, Map<String, ?> given) {
    Operation found = board.opened.operations().get(name);
    if (found == null) {
      throw UnknownName.of("operation", name, board.opened.operations().keySet());
    }
    this.runtime = runtime;
    this.client = client;
    this.board = board;
    this.operation = found;
    this.arguments = new CheckedArguments(found.signature(), given);
    this.channels =
        found.effect() == Operation.Effect.NONE
            ? List.of()
            : TimedDriverCall.callOrRefuse(runtime, () -> List.copyOf(found.channels(arguments)));
  }

  CompletableFuture<Map<String, Object>> submit(Lifetime lifetime) {
    Operation.Effect effect = operation.effect();
    boolean moves = effect == Operation.Effect.MOVES || effect == Operation.Effect.RUNS;
    if (!moves && lifetime instanceof Lifetime.Timeout) {
      throw new DeviceException(
          Reason.INVALID,
          operation.signature().name()
              + " moves no motor, so no time-out undoes it. Leave out timeoutMs, and switch any output off yourself.");
    }
    List<ChannelDevice> devices = channels.stream().map(board::device).toList();
    List<Motion> motions = moves ? motions(devices) : List.of();
    SharedLeases leases = new SharedLeases(runtime);
    motions.forEach(motion -> leases.grant(motion, lifetime));
    List<LiveShaft> shafts = devices.stream().map(device -> device.shaft).toList();
    boolean energises = effect != Operation.Effect.NONE;
    Runnable check =
        energises ? () -> board.refuseMotion(client, shafts) : this::refuseUnlessUsable;
    check.run();

    QueuedCall call =
        new QueuedCall(
            client,
            List.of(
                new Instruction(
                    board,
                    motions,
                    energises ? shafts : List.of(),
                    energises,
                    false,
                    check,
                    this::run)));
    board.bus.queue().refuseIfFull(call);
    board.bus.queue().add(call);
    String name = operation.signature().name();
    runtime.journal.add(
        client, board.name(), energises ? Kind.MOTION : Kind.OTHER, name + arguments);
    return call.done().thenApply(none -> results);
  }

  private List<Motion> motions(List<ChannelDevice> devices) {
    Motion.Course course =
        operation.effect() == Operation.Effect.RUNS ? Motion.Course.OPEN : Motion.Course.MOVE;
    Map<LiveShaft, Motion> motions = new LinkedHashMap<>();
    for (ChannelDevice device : devices) {
      for (ChannelDevice onShaft : device.shaft.devices) {
        if (onShaft.limits.narrowed()) {
          throw new DeviceException(
              Reason.REFUSED,
              "%s could take %s past its limits. Use the device's own commands, or remove the limits."
                  .formatted(operation.signature().name(), onShaft.id));
        }
      }
      motions.putIfAbsent(device.shaft, new Motion(client, device, course, 0));
    }
    if (motions.isEmpty()) {
      throw new DeviceException(
          Reason.INVALID, operation.signature().name() + " names no channel to move.");
    }
    return List.copyOf(motions.values());
  }

  private void refuseUnlessUsable() {
    if (!isWayOutOfFault()) {
      board.refuseUnlessReachable();
    }
  }

  private boolean isWayOutOfFault() {
    return operation.isAllowedInFault()
        && (board.state() == ControllerState.FAULT || board.bus.link().isOpen())
        && !board.hasDriverFailed()
        && !board.isClosing();
  }

  private void run() throws IOException {
    results = CheckedArguments.results(operation.signature(), operation.body().run(arguments));
    runtime.lock.run(
        () -> {
          if (!board.isOnline()) {
            board.schedule.now();
          }
        });
  }
}
