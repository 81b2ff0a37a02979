package dev.armature.runtime.command;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Step;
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
import dev.armature.runtime.events.StopCause;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One call of a controller's operation, held to the same rules as a command. */
final class OperationCall {
  private final RuntimeContext runtime;
  private final Client client;
  private final LiveBoard board;
  private final Operation operation;
  private final CheckedArguments arguments;
  private final List<String> channels;
  private final Optional<Operation.Output> output;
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
    boolean asks = found.effect() != Operation.Effect.NONE;
    this.channels =
        asks
            ? TimedDriverCall.callOrRefuse(runtime, () -> List.copyOf(found.channels(arguments)))
            : List.of();
    this.output =
        asks
            ? TimedDriverCall.callOrRefuse(
                runtime, () -> Objects.requireNonNull(found.output(arguments)))
            : Optional.empty();
  }

  CompletableFuture<Map<String, Object>> submit(Lifetime lifetime, long arrived) {
    String name = operation.signature().name();
    if (output.isPresent() && !output.get().on()) {
      runtime.journal.stopped(client, board.name(), StopCause.COMMAND, name + arguments);
      board.outputs.markStopped(client, output.get().name());
      board.refuseUnlessReachable();
      return board
          .outputs
          .switchOff(client, output.get().name(), this::run)
          .thenApply(none -> results);
    }
    Instruction instruction =
        operation.effect() == Operation.Effect.NONE ? passive(lifetime) : energising(lifetime);
    output.ifPresent(each -> board.outputs.noteRequest(client, each.name()));
    instruction.check().run();
    instruction.refuseIfStopped(client, arrived);
    output.ifPresent(each -> board.outputs.refuseIfStopped(client, each.name(), arrived));
    QueuedCall call =
        new QueuedCall(client, List.of(instruction), output.map(Operation.Output::name).orElse(""));
    board.bus.queue().refuseIfFull(call);
    board.bus.queue().add(call);
    runtime.journal.add(
        client, board.name(), instruction.energises() ? Kind.MOTION : Kind.OTHER, name + arguments);
    return call.done().thenApply(none -> results);
  }

  private Instruction passive(Lifetime lifetime) {
    if (lifetime instanceof Lifetime.Timeout) {
      throw new DeviceException(
          Reason.INVALID,
          operation.signature().name()
              + " moves no motor and switches no output, so no time-out undoes it. Leave out timeoutMs.");
    }
    return Instruction.passive(
        board,
        () -> {
          refuseIfClaimed();
          refuseUnlessUsable();
        },
        this::run);
  }

  private Instruction energising(Lifetime lifetime) {
    boolean powers = operation.effect() == Operation.Effect.POWERS;
    List<ChannelDevice> devices = channels.stream().map(board::device).toList();
    List<LiveShaft> shafts = devices.stream().map(device -> device.shaft).toList();
    List<Motion> motions = powers ? List.of() : motions(devices);
    Optional<Duration> timeout = SharedLeases.timeout(lifetime);
    SharedLeases leases = new SharedLeases(runtime);
    for (Motion motion : motions) {
      leases.grant(motion, lifetime);
      motion.device.shaft.noteSetPoint(client);
    }
    Step step =
        () -> {
          if (powers) {
            runtime.lock.run(
                () ->
                    board.outputs.switchingOn(
                        client, operation.signature().name(), output, timeout));
          }
          run();
        };
    return new Instruction(
        board,
        motions,
        shafts,
        true,
        false,
        () -> {
          board.refuseMotion(client, shafts);
          refuseIfClaimed();
        },
        step);
  }

  /** An operation that can loosen a limit or weaken a stop concerns every shaft of its board. */
  private void refuseIfClaimed() {
    if (operation.isConfiguring()) {
      board.shafts.forEach(shaft -> shaft.refuseIfClaimed(client));
    }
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
