package dev.armature.runtime.device;

import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Step;
import dev.armature.internal.gateway.Client;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.events.StopCause;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** The power outputs of one board that may be on, each with its owner and perhaps a time-out. */
public final class PowerOutputs {

  private record On(Client owner, Optional<Lease> lease, Optional<Step> off) {}

  private final RuntimeContext runtime;
  private final LiveBoard board;
  private final ShaftRecords records;
  private final Map<String, On> on = new HashMap<>();

  PowerOutputs(RuntimeContext runtime, LiveBoard board, ShaftRecords records) {
    this.runtime = runtime;
    this.records = records;
    this.board = board;
  }

  boolean isAnyOn() {
    return !on.isEmpty();
  }

  void allOff() {
    on.clear();
  }

  private ShaftRecord record(String name) {
    return records.of(board.memory, "output " + name);
  }

  /** Notes a request to switch an output on, before anything can refuse it. */
  public void noteRequest(Client client, String name) {
    record(name).noteSetPoint(client, board.latch);
  }

  /** Refuses the rest of a stream of renewals, or a request from before the output went off. */
  public void refuseIfStopped(Client client, String name, long arrived) {
    record(name).refuseIfStopped(client, name, arrived);
  }

  /** Notes that a client switches an output off, which nothing already on its way may undo. */
  public void markStopped(Client client, String name) {
    record(name).streams.end(client::equals);
    record(name).markStopped("a switching off by " + client);
  }

  void markAllStopped(String by) {
    for (String name : on.keySet()) {
      record(name).markStopped(by);
    }
  }

  /**
   * Notes an output just before it is switched on. Only a stop of the whole board ends an unnamed
   * one.
   */
  public void switchingOn(
      Client owner,
      String operation,
      Optional<Operation.Output> output,
      Optional<Duration> timeout) {
    on.put(
        output.map(Operation.Output::name).orElse(operation + " of " + owner),
        new On(
            owner,
            timeout.map(each -> new Lease(runtime, each)),
            output.map(Operation.Output::off)));
    runtime.watchdog.plansChanged(false);
  }

  /** Switches an output off ahead of all commands. If that fails, the whole board is stopped. */
  public CompletableFuture<Void> switchOff(Client client, String name, Step step) {
    Step noted =
        () -> {
          step.run();
          runtime.lock.run(() -> on.remove(name));
        };
    QueuedCall call =
        new QueuedCall(
            client, List.of(Instruction.passive(board, board::refuseUnlessReachable, noted)), name);
    board
        .bus
        .queue()
        .discard(
            other -> other.switchesOn(board, name), QueuedCall.stopped("switching off " + name));
    board.bus.queue().addFirst(call);
    board.bus.overtakeReservation();
    return call.done()
        .whenComplete(
            (none, failure) -> {
              if (failure != null) {
                runtime.lock.run(() -> stopBoardIfOn(name));
              }
            });
  }

  private void stopBoardIfOn(String name) {
    if (on.containsKey(name) && board.isOnline() && !board.isClosing()) {
      var unused = board.stops.request("switching off " + name);
    }
  }

  /** Switches off the outputs of these clients, and drops their calls that would switch one on. */
  public void revoke(Predicate<Client> clients, String why) {
    board
        .bus
        .queue()
        .discard(
            call -> clients.test(call.client) && call.energises(board), QueuedCall.stopped(why));
    Map.copyOf(on)
        .forEach(
            (name, output) -> {
              if (clients.test(output.owner)) {
                end(name, output, StopCause.OWNER_GONE, why);
              }
            });
  }

  /** Switches off what has timed out, and returns the nanoseconds until the next output does. */
  public long enforceLeases(long now) {
    long next = Long.MAX_VALUE;
    for (Map.Entry<String, On> each : Map.copyOf(on).entrySet()) {
      long left = each.getValue().lease.map(lease -> lease.left(now)).orElse(Long.MAX_VALUE);
      if (left <= 0) {
        end(
            each.getKey(),
            each.getValue(),
            StopCause.TIMEOUT,
            "the time-out of " + each.getValue().owner + " ran out");
      } else {
        next = Math.min(next, left);
      }
    }
    return next;
  }

  private void end(String name, On output, StopCause cause, String why) {
    runtime.journal.stopped(
        Client.GATEWAY, board.name(), cause, "switched off " + name + ": " + why);
    runtime.events.info("Switching off " + name + " of " + board.name() + ": " + why);
    on.put(name, new On(Client.GATEWAY, Optional.empty(), output.off));
    output.off.ifPresentOrElse(
        step -> {
          var unused = switchOff(Client.GATEWAY, name, step);
        },
        () -> stopBoardIfOn(name));
  }
}
