package dev.armature.runtime;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.DeviceKind;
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
import dev.armature.runtime.events.StopCause;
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
final class Batch {
  private final Site site;
  private final Directory directory;
  private final Client client;
  private final Function<Board, CompletableFuture<Void>> restart;
  private final Leases leases;
  private final List<CompletableFuture<Void>> work = new ArrayList<>();
  private final List<Runnable> onAcceptance = new ArrayList<>();
  private final Map<Bus, List<Instruction>> instructions = new LinkedHashMap<>();
  private final Set<Shaft> stopped = new HashSet<>();
  private final Set<Shaft> moved = new HashSet<>();
  private final List<Receipt> receipts = new ArrayList<>();

  Batch(
      Site site,
      Directory directory,
      Client client,
      Function<Board, CompletableFuture<Void>> restart) {
    this.site = site;
    this.directory = directory;
    this.client = client;
    this.restart = restart;
    this.leases = new Leases(site);
  }

  CompletableFuture<List<Receipt>> submit(List<Command> commands) {
    commands.forEach(this::stopIfAsked);
    if (commands.isEmpty() || commands.size() > Gateway.MAX_COMMANDS) {
      throw new DeviceException(
          Reason.INVALID, "Send from 1 to " + Gateway.MAX_COMMANDS + " commands at a time.");
    }
    commands.forEach(this::plan);
    Map<Bus, Order> orders = new LinkedHashMap<>();
    instructions.forEach((bus, list) -> orders.put(bus, new Order(client, list)));
    orders.forEach((bus, order) -> bus.agenda.refuseIfFull(order));

    onAcceptance.forEach(Runnable::run);
    orders.forEach(
        (bus, order) -> {
          bus.agenda.add(order);
          work.add(order.done);
        });
    if (moved.size() > 1 || work.size() > 1) {
      work.replaceAll(part -> part.whenComplete((none, failure) -> stopAllIf(failure)));
    }
    return CompletableFuture.allOf(work.toArray(CompletableFuture<?>[]::new))
        .thenApply(none -> receipts);
  }

  /** Stops come before any check, so that nothing else in the call can keep them from happening. */
  private void stopIfAsked(Command command) {
    LiveDevice device = directory.devices.get(command.device());
    if (device != null) {
      stopMode(device, command.action())
          .ifPresent(
              mode -> {
                stopped.add(device.shaft);
                work.add(device.shaft.stop(client, mode));
              });
    }
  }

  private static Optional<StopMode> stopMode(LiveDevice device, Action action) {
    boolean zeroRate =
        action.verb() == Verb.SPEED && action.has("rate") && action.number("rate") == 0;
    if (action.equals(Action.STOP) || (zeroRate && device.channel.kind() == DeviceKind.STEPPER)) {
      return Optional.of(StopMode.HOLD);
    }
    return action.equals(Action.RELEASE) ? Optional.of(StopMode.RELEASE) : Optional.empty();
  }

  private void plan(Command command) {
    LiveDevice device = directory.device(command.device());
    Action action = command.action();
    Board board = device.shaft.board;
    Optional<CompletableFuture<MoveOutcome>> ending = Optional.empty();
    if (action.equals(Action.KEEP_ALIVE)) {
      keepAlive(device, Leases.timeout(command.lifetime()));
    } else if (action.equals(Action.CLEAR_FAULT) && board.isBroken()) {
      device.shaft.refuseIfClaimed(client);
      record(device, Kind.OTHER, action);
      onAcceptance.add(() -> work.add(restart.apply(board)));
    } else if (stopMode(device, action).isEmpty()) {
      Instruction instruction = new Planner(site, client, device).plan(action);
      for (Motion motion : instruction.motions()) {
        addMotion(motion, command.lifetime());
        boolean isMove = motion.course == Motion.Course.MOVE && device.canTellArrival();
        ending = isMove ? Optional.of(motion.ending) : ending;
      }
      instruction.check().run();
      instructions.computeIfAbsent(board.bus, unused -> new ArrayList<>()).add(instruction);
      record(device, instruction.energises() ? Kind.MOTION : Kind.OTHER, action);
    }
    receipts.add(new Receipt(device.id, ending));
  }

  private void addMotion(Motion motion, Lifetime lifetime) {
    Shaft shaft = motion.device.shaft;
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
    Shaft shaft = device.shaft;
    shaft.refuseIfClaimed(client);
    List<Motion> own =
        Stream.concat(shaft.motion().stream(), shaft.board.bus.agenda.waitingFor(shaft))
            .filter(motion -> motion.owner.equals(client))
            .toList();
    if (own.isEmpty()) {
      site.latch.refuseIfLatched();
      // A board that closes has not failed: the gateway ended the motion, and the record says why.
      if (!shaft.board.isClosing()) {
        shaft.board.refuseUnlessReachable();
      }
      throw new DeviceException(
          Reason.REFUSED,
          device.id
              + " has no motion of "
              + client
              + " to keep alive: it has ended. Send the command again.");
    }
    for (Motion motion : own) {
      Lease lease = motion.lease;
      if (lease != null) {
        onAcceptance.add(() -> lease.renew(timeout.orElse(lease.duration())));
      }
    }
  }

  /** One wheel must not go on without the other. */
  private void stopAllIf(@Nullable Throwable failure) {
    if (failure != null) {
      site.monitor.run(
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
    onAcceptance.add(() -> site.journal.add(client, device.id, kind, run, action::toString));
  }
}
