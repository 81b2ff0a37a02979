package dev.armature.runtime.command;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Diagnostics.Entry.Kind;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import dev.armature.internal.gateway.Verb;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.CommandQueue;
import dev.armature.runtime.device.Instruction;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.Motion;
import dev.armature.runtime.device.QueuedCall;
import dev.armature.runtime.events.StopCause;
import dev.armature.runtime.lifecycle.Registry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call's commands, from their checks to their receipts. Made and submitted under the lock. */
final class CommandBatch {
  private final RuntimeContext runtime;
  private final Registry registry;
  private final BusPool buses;
  private final Client client;
  private final long arrived;
  private final Function<LiveBoard, CompletableFuture<Void>> restart;
  private final SharedLeases leases;
  private final List<CompletableFuture<Void>> work = new ArrayList<>();
  private final List<Runnable> onAcceptance = new ArrayList<>();
  private final Map<CommandQueue, List<Instruction>> instructions = new LinkedHashMap<>();
  private final Set<LiveShaft> stopped = new HashSet<>();
  private final Set<LiveShaft> moved = new HashSet<>();
  private final List<Receipt> receipts = new ArrayList<>();

  CommandBatch(
      RuntimeContext runtime,
      Registry registry,
      BusPool buses,
      Client client,
      long arrived,
      Function<LiveBoard, CompletableFuture<Void>> restart) {
    this.runtime = runtime;
    this.registry = registry;
    this.buses = buses;
    this.client = client;
    this.arrived = arrived;
    this.restart = restart;
    this.leases = new SharedLeases(runtime);
  }

  CompletableFuture<List<Receipt>> submit(List<Command> commands) {
    commands.forEach(this::stopIfAsked);
    commands.forEach(this::noteSetPoint);
    if (commands.isEmpty() || commands.size() > Gateway.MAX_COMMANDS) {
      throw new DeviceException(
          Reason.INVALID, "Send from 1 to " + Gateway.MAX_COMMANDS + " commands at a time.");
    }
    commands.forEach(this::plan);
    Map<CommandQueue, QueuedCall> calls = new LinkedHashMap<>();
    instructions.forEach((queue, list) -> calls.put(queue, new QueuedCall(client, list)));
    calls.forEach(CommandQueue::refuseIfFull);
    onAcceptance.forEach(Runnable::run);
    calls.forEach(CommandQueue::add);
    calls.values().forEach(call -> work.add(call.done()));
    if (moved.size() > 1 || work.size() > 1) {
      work.replaceAll(part -> part.whenComplete((none, failure) -> stopAllIf(failure)));
    }
    return Waiting.all(work).thenApply(none -> receipts);
  }

  /** Stops come before any check, so that nothing else in the call can keep them from happening. */
  private void stopIfAsked(Command command) {
    for (LiveDevice device : named(command)) {
      device.stopMode(command.action()).ifPresent(mode -> stop(device, mode));
    }
  }

  /** A stop need not spell its device's id exactly. */
  private List<LiveDevice> named(Command command) {
    return command.action().verb().stops()
        ? registry.toStop(command.device())
        : registry.findDevice(command.device()).stream().toList();
  }

  /** Set-points count towards a stream even if they are refused. */
  private void noteSetPoint(Command command) {
    registry
        .findDevice(command.device())
        .ifPresentOrElse(
            device -> device.shafts().forEach(shaft -> shaft.note(client, command.action())),
            () -> buses.shaftRecords.noteWhileClosed(client, command, buses.latch));
  }

  private void stop(LiveDevice device, StopMode mode) {
    for (LiveShaft shaft : device.shafts()) {
      stopped.add(shaft);
      work.add(shaft.stop(client, mode));
    }
  }

  private void plan(Command command) {
    LiveDevice device =
        named(command).stream().findFirst().orElseGet(() -> registry.device(command.device()));
    Action action = command.action();
    List<LiveBoard> failed =
        device.shafts().stream()
            .map(shaft -> shaft.board)
            .filter(LiveBoard::hasDriverFailed)
            .toList();
    Optional<CompletableFuture<MoveOutcome>> ending = Optional.empty();
    if (action.verb() == Verb.KEEPALIVE) {
      keepAlive(device, SharedLeases.timeout(command.lifetime()));
    } else if (action.verb() == Verb.CLEAR_FAULT && !failed.isEmpty()) {
      device.shafts().forEach(shaft -> shaft.refuseIfClaimed(client));
      record(device, Kind.OTHER, action);
      onAcceptance.add(() -> failed.forEach(board -> work.add(restart.apply(board))));
    } else if (device.stopMode(action).isEmpty()) {
      LiveDevice.Plan plan = device.plan(client, action);
      for (Instruction instruction : plan.instructions()) {
        instruction.motions().forEach(motion -> addMotion(motion, command.lifetime()));
        instruction.check().run();
        if (!Motion.isZero(action)) {
          instruction.refuseIfStopped(client, arrived);
        }
        instructions
            .computeIfAbsent(instruction.board().bus.queue(), unused -> new ArrayList<>())
            .add(instruction);
      }
      record(
          device,
          plan.instructions().stream().anyMatch(Instruction::energises) ? Kind.MOTION : Kind.OTHER,
          action);
      ending = plan.ending();
    }
    receipts.add(new Receipt(device.id(), ending));
  }

  private void addMotion(Motion motion, Lifetime lifetime) {
    LiveShaft shaft = motion.device.shaft;
    if (stopped.contains(shaft) || !moved.add(shaft)) {
      throw new DeviceException(
          Reason.INVALID,
          "Two of the commands are for the shaft of " + motion.device.id + ". Send one.");
    }
    leases.grant(motion, lifetime);
    // A repeat shows that the owner is alive, however long it then waits for the bus.
    onAcceptance.add(
        () ->
            shaft
                .motion()
                .filter(old -> old.owner.equals(client))
                .ifPresent(old -> old.follow(motion)));
  }

  private void keepAlive(LiveDevice device, Optional<Duration> timeout) {
    device.shafts().forEach(shaft -> shaft.refuseIfClaimed(client));
    List<Motion> own =
        device.shafts().stream()
            .flatMap(
                shaft ->
                    Stream.concat(
                        shaft.motion().stream(), shaft.board.bus.queue().waitingFor(shaft)))
            .filter(motion -> motion.owner.equals(client))
            .toList();
    if (own.isEmpty()) {
      for (LiveShaft shaft : device.shafts()) {
        shaft.board.latch.refuseIfLatched();
        // A board that closes has not failed: the gateway ended the motion, and the record says
        // why.
        if (!shaft.board.isClosing()) {
          shaft.board.refuseUnlessReachable();
        }
      }
      throw new DeviceException(
          Reason.REFUSED,
          "%s has no motion of %s to keep alive: it has ended. Send the command again."
              .formatted(device.id(), client));
    }
    onAcceptance.add(() -> own.forEach(motion -> motion.renew(timeout)));
  }

  /** One wheel must not go on without the other. */
  private void stopAllIf(@Nullable Throwable failure) {
    if (failure != null) {
      runtime.lock.run(
          () ->
              moved.forEach(
                  shaft ->
                      shaft.endMotionOf(
                          client::equals,
                          StopCause.COMMAND_FAILED,
                          "the failure of a command sent with it")));
    }
  }

  private void record(LiveDevice device, Kind kind, Action action) {
    // Set-points replace each other and so share a line. Relative moves add up: only equal ones do.
    Object run = action.verb().isRepeatable() ? action.verb() : action;
    onAcceptance.add(() -> runtime.journal.add(client, device.id(), kind, run, action::toString));
  }
}
