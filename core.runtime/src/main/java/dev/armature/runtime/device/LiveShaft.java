package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Diagnostics.Entry.Kind;
import dev.armature.internal.support.Labels;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.events.StopCause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One thing that turns, under one or more channels: its motion, claim and record.faults. */
public final class LiveShaft {

  public final LiveBoard board;
  public final ShaftStops stops;
  public final List<ChannelDevice> devices = new ArrayList<>();
  private final RuntimeContext runtime;
  private final ShaftRecord record;
  private @Nullable Motion motion;

  private @Nullable ChannelDevice lastDriven;
  private boolean driven;

  /** Whether a stop was confirmed after the last poll, whose readings may still show motion. */
  private boolean stoppedSincePoll;

  LiveShaft(RuntimeContext runtime, LiveBoard board, ShaftRecord record) {
    this.runtime = runtime;
    this.record = record;
    this.board = board;
    this.stops = new ShaftStops(runtime, this, board);
  }

  /** Returns the device through which the shaft is stopped; none for an encoder by itself. */
  public Optional<ChannelDevice> actuator() {
    return lastDriven != null
        ? Optional.of(lastDriven)
        : devices.stream().filter(ChannelDevice::isActuator).findFirst();
  }

  public Optional<Motion> motion() {
    return Optional.ofNullable(motion);
  }

  public Optional<Client> claimHolder() {
    return Optional.ofNullable(record.claim).map(ShaftRecord.Claim::holder);
  }

  Collection<Fault> faults() {
    return record.faults.values();
  }

  /** Returns whether it was set going, and has not been seen to stop. */
  public boolean isDriven() {
    return driven;
  }

  boolean isRunning() {
    return driven
        || (!stoppedSincePoll
            && devices.stream().anyMatch(each -> each.isActuator() && each.isMoving()));
  }

  public void refuseIfClaimed(Client client) {
    ShaftRecord.Claim claim = record.claim;
    if (claim != null && !claim.holder().equals(client)) {
      throw new DeviceException(
          Reason.CLAIMED,
          "%s is claimed by %s. Wait until the claim ends; a stop always works."
              .formatted(name(), claim.holder()));
    }
  }

  /** Notes a command that would move the shaft, before anything can refuse it. */
  public void noteSetPoint(Client client) {
    record.streams.note(client);
    if (board.latch.state().latched()) {
      record.streams.stop(EmergencyLatch.NAME);
    }
  }

  /** Notes that a client has asked for rest, or has cleared a fault, and so may stream again. */
  public void endStreamOf(Client client) {
    record.streams.end(client::equals);
  }

  /**
   * Refuses motion that would undo a stop: the rest of a stream, or a request from before the stop.
   */
  public void refuseIfStopped(Client client, long arrived) {
    record.streams.refuseIfStopped(client, name());
    if (record.stoppedBy != null && record.stoppedAt - arrived > 0) {
      throw QueuedCall.stopped(record.stoppedBy);
    }
  }

  /** Notes a stop that later motion must not undo. */
  void markStopped(String by) {
    record.stoppedAt = System.nanoTime();
    record.stoppedBy = by;
    record.streams.stop(by);
  }

  /** Returns whether it is without drive, and a hold would power it. */
  boolean isReleased() {
    return record.released;
  }

  void setReleased(boolean now) {
    boolean released = now && devices.stream().anyMatch(each -> each.spec.holdsWithPower());
    if (record.released != released) {
      record.released = released;
      runtime.watchdog.plansChanged(false);
    }
  }

  /** Refuses motion that the next start would not know of. */
  void refuseIfUnsaved() {
    if (!board.memory.isMarkedOpen()
        && devices.stream().anyMatch(each -> each.channel.odometer().isPresent())) {
      throw new DeviceException(
          Reason.REFUSED,
          "The position of %s cannot be saved, so it would be wrong after a restart. Make room in data/state, and make it writable."
              .formatted(name()));
    }
  }

  void refuseIfFaulted() {
    for (Fault fault : record.faults.values()) {
      throw new DeviceException(
          Reason.FAULT,
          "%s has the fault %s: %s Use clear-fault once the cause is gone."
              .formatted(name(), fault.code(), fault.message()));
    }
  }

  public void claim(Client client, Duration duration) {
    refuseIfClaimed(client);
    boolean fresh = record.claim == null;
    record.claim = new ShaftRecord.Claim(client, new Lease(runtime, duration));
    if (fresh) {
      runtime.journal.add(client, name(), "claimed");
    }
  }

  public void unclaim(Client client) {
    refuseIfClaimed(client);
    if (record.claim != null) {
      record.claim = null;
      runtime.journal.add(client, name(), "claim given up");
    }
  }

  /** Ends all that these clients have here. */
  public void abandon(Predicate<Client> clients, StopCause cause, String why) {
    record.endClaimOf(clients);
    endMotionOf(clients, cause, why);
  }

  /** Stops or discards these clients' motion, and leaves that of others alone. */
  public void endMotionOf(Predicate<Client> clients, StopCause cause, String why) {
    board
        .bus
        .queue()
        .discard(call -> clients.test(call.client) && call.moves(this), QueuedCall.stopped(why));
    if (motion != null && clients.test(motion.owner)) {
      if (driven) {
        stopFor(cause, MoveOutcome.STOPPED, why);
      }
      motion = null;
    }
  }

  /** Returns the nanoseconds until a lease here lapses. */
  public long enforceLeases(long now) {
    ShaftRecord.Claim claim = record.claim;
    if (claim != null && claim.lease().left(now) <= 0) {
      Client holder = claim.holder();
      runtime.journal.add(holder, name(), "claim lapsed");
      abandon(holder::equals, StopCause.CLAIM_LAPSED, "the claim of " + holder + " lapsed");
    }
    if (motion != null && motion.timeLeft(now) <= 0) {
      stopFor(
          StopCause.TIMEOUT, MoveOutcome.STOPPED, "the time-out of " + motion.owner + " ran out");
    }
    return Math.min(
        record.claim == null ? Long.MAX_VALUE : record.claim.lease().left(now),
        motion == null ? Long.MAX_VALUE : motion.timeLeft(now));
  }

  /** Takes on a motion just before its first byte goes out. */
  public void begin(Motion next) {
    end(MoveOutcome.REPLACED);
    board.bus.queue().cancelSteps(board, this);
    motion = next;
    lastDriven = next.device;
    setReleased(false);
    setDriven(driven || next.course != Motion.Course.REST);
  }

  /** Notes that the board has a motion. */
  public void started(Motion begun) {
    begun.started = true;
    if (begun.equals(motion) && begun.course == Motion.Course.REST) {
      setDriven(false);
    }
  }

  /** Stops the shaft on the gateway's own account. */
  public void stopFor(StopCause cause, MoveOutcome outcome, String why) {
    runtime.journal.stopped(Client.GATEWAY, name(), cause, "stopped: " + why);
    runtime.events.info("Stopping " + name() + ": " + why);
    var unused = owe(cause == StopCause.FAULT ? board.stopMode : StopMode.HOLD, outcome, why);
  }

  /** Stops the shaft for a client. The future fails if the board does not confirm it. */
  public CompletableFuture<Void> stop(Client client, StopMode mode) {
    runtime.journal.stopped(
        client, name(), StopCause.COMMAND, mode == StopMode.HOLD ? "stop" : "release");
    String why = "a stop by " + client;
    endStreamOf(client);
    markStopped(why);
    return owe(mode, MoveOutcome.STOPPED, why);
  }

  private CompletableFuture<Void> owe(StopMode mode, MoveOutcome outcome, String why) {
    if (actuator().isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    List<Runnable> endings =
        takeMotion().stream()
            .<Runnable>map(ended -> () -> runtime.lock.complete(ended.ending, outcome))
            .toList();
    board.bus.queue().discard(call -> call.moves(this), QueuedCall.stopped(why));
    boolean counted = driven && lastDriven != null && lastDriven.channel.moves().isPresent();
    setReleased(isReleased() || mode == StopMode.RELEASE);
    return stops.owe(isReleased() ? StopMode.RELEASE : mode, counted, endings);
  }

  /** Notes that the board has confirmed a stop. */
  void atRest() {
    setDriven(false);
    stoppedSincePoll = true;
  }

  /** Ends the motion ahead of a stop of the whole board. */
  void beforeStopAll() {
    if (motion != null) {
      board.stops.endAfter(motion);
      motion = null;
    }
  }

  /** Notes that the board is lost. Its next connect begins with the stop that is owed. */
  void lost(DeviceException why) {
    if (isRunning()) {
      stops.setUnconfirmed(true);
    }
    end(MoveOutcome.FAULT);
    stops.fail(why);
  }

  /** Keeps a blocking fault, and stops for it. */
  void raise(Fault fault) {
    if (record.faults.put(fault.code(), fault) == null) {
      boolean wasRunning = isRunning();
      String why = "fault " + fault.code();
      markStopped(why);
      stopFor(StopCause.FAULT, MoveOutcome.FAULT, why);
      if (wasRunning) {
        board.tripIfAsked(name() + " had the " + why + " while it was running");
      }
    }
  }

  void clearFaults() {
    record.faults.clear();
  }

  /** Ends the motion if a poll shows that it is over, or has run out of travel. */
  void follow(Map<String, Sample> samples) {
    stoppedSincePoll = false;
    Motion current = motion;
    if (current == null || !current.started || current.course == Motion.Course.REST) {
      return;
    }
    Sample sample = Objects.requireNonNull(samples.get(current.device.channel.name()));
    Optional<Fault> passed =
        Optional.ofNullable(current.homingCheck).flatMap(check -> check.follow(sample));
    if (passed.isPresent()) {
      raise(passed.get());
    } else if (!sample.isMoving() && current.course.endsByItself) {
      MoveOutcome usual =
          current.course == Motion.Course.MOVE ? MoveOutcome.ARRIVED : MoveOutcome.END_STOP;
      MoveOutcome outcome = sample.ending().orElse(usual);
      if (outcome != MoveOutcome.ARRIVED) {
        runtime.journal.add(Client.GATEWAY, name(), Kind.STOP, "move ended: " + Labels.of(outcome));
      }
      end(outcome);
      setDriven(false);
    } else if (!sample.isMoving() && sample.ending().isPresent()) {
      // The command still stands on the board, and could act again once the end-stop is clear.
      MoveOutcome outcome = sample.ending().get();
      stopFor(StopCause.LIMIT, outcome, "the board ended its motion: " + Labels.of(outcome));
    } else if (current.device.isOutOfTravel(current.direction)) {
      stopFor(StopCause.LIMIT, MoveOutcome.END_STOP, "the end of its travel");
    }
  }

  private void end(MoveOutcome outcome) {
    takeMotion().ifPresent(ended -> runtime.lock.complete(ended.ending, outcome));
  }

  private Optional<Motion> takeMotion() {
    Optional<Motion> taken = motion();
    motion = null;
    return taken;
  }

  private void setDriven(boolean now) {
    if (driven != now) {
      driven = now;
      runtime.watchdog.plansChanged(false);
    }
  }

  String name() {
    return actuator().orElse(devices.get(0)).id;
  }
}
