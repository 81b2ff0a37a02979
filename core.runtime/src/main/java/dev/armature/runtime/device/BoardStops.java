package dev.armature.runtime.device;

import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Step;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Guardian;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The stop of one whole board, and whether the board may still be running. */
public final class BoardStops {
  /**
   * One attempt to stop the board through its driver.
   *
   * @param released the channels that have to be released again after a hold
   */
  public record Attempt(LiveBoard board, StopMode mode, List<String> released) implements Step {
    /** Called on the bus's thread, without the lock. */
    @Override
    public void run() throws IOException {
      board.controller().stopAll(mode);
      for (String channel : released) {
        board.controller().stop(channel, StopMode.RELEASE);
      }
    }
  }

  private final RuntimeContext runtime;
  private final LiveBoard board;
  private final List<Motion> ended = new ArrayList<>();
  private @Nullable CompletableFuture<Void> pending;
  private long ticket;
  private boolean inherited;

  BoardStops(RuntimeContext runtime, LiveBoard board) {
    this.runtime = runtime;
    this.board = board;
  }

  /** Returns the board's {@code estop} setting, unless a hold could only power released shafts. */
  public StopMode mode() {
    for (LiveShaft shaft : board.shafts) {
      if (board.stopMode == StopMode.HOLD && !shaft.isReleased() && shaft.actuator().isPresent()) {
        return StopMode.HOLD;
      }
    }
    return StopMode.RELEASE;
  }

  public Attempt attempt() {
    StopMode mode = mode();
    List<String> released = new ArrayList<>();
    for (LiveShaft shaft : board.shafts) {
      if (mode == StopMode.HOLD
          && shaft.isReleased()
          && (shaft.stops.pending() == null || board.isClosing())) {
        released.add(shaft.actuator().orElseThrow().channel.name());
      }
    }
    return new Attempt(board, mode, released);
  }

  /** Returns the raw frames that stop the board with no driver. */
  public List<Frame> frames() {
    return board.opened.stopFrames(mode());
  }

  /**
   * Returns how the guardian reaches the board, in a plan with no frames. Its own adapter's name
   * goes before the port's, which may since have been opened on another adapter.
   */
  public Optional<Guardian.Plan> route() {
    Optional<String> own =
        board
            .memory
            .place()
            .map(place -> place.lastingNames().get(DriverType.Link.SERIAL.setting()));
    return board
        .bus
        .link()
        .emptyPlan()
        .map(
            plan ->
                new Guardian.Plan(own.orElse(plan.address()), plan.baud(), List.of(), plan.need()));
  }

  /** Returns whether a shaft may be turning, or a power output may be on. */
  public boolean mayRun() {
    return inherited || board.isRunning() || board.outputs.isAnyOn();
  }

  /** Returns whether it may be running, and the gateway cannot stop it just now. */
  public boolean isOwed() {
    return mayRun() && (!board.isOnline() || isUnconfirmed());
  }

  public boolean isUnconfirmed() {
    return (!board.isOnline() && mayRun())
        || board.shafts.stream().anyMatch(shaft -> shaft.stops.isUnconfirmed());
  }

  /** Takes on a stop that was owed to this board before its controller was opened. */
  public void inherit() {
    inherited = true;
    board.shafts.stream()
        .filter(shaft -> shaft.actuator().isPresent())
        .forEach(shaft -> shaft.stops.setUnconfirmed(true));
    board.schedule.now();
  }

  /** Ends all motion, and asks for the stop. The future completes once that has been tried. */
  public CompletableFuture<Void> request(String why) {
    if (board.bus.queue().hasCalls()) {
      board.bus.queue().discard(call -> call.energises(board), QueuedCall.stopped(why));
    }
    for (LiveShaft shaft : board.shafts) {
      shaft.beforeStopAll();
    }
    owe();
    return Objects.requireNonNull(pending);
  }

  /** Like {@link #request}, and keeps streams and late requests from undoing the stop. */
  public CompletableFuture<Void> emergency() {
    for (LiveShaft shaft : board.shafts) {
      shaft.markStopped(EmergencyLatch.NAME);
    }
    board.outputs.markAllStopped(EmergencyLatch.NAME);
    return request(EmergencyLatch.NAME);
  }

  void owe() {
    if (pending == null) {
      pending = new CompletableFuture<>();
      requeue();
    }
    board.bus.stopAllOwed(board);
  }

  public boolean isPending() {
    return pending != null;
  }

  /** Returns the pending stop's place in line. */
  public long ticket() {
    return ticket;
  }

  /** Puts the pending stop at the end of the line. */
  public void requeue() {
    ticket = runtime.nextTicket();
  }

  /** Ends a motion as stopped, once the pending stop is done and its result has been read. */
  void endAfter(Motion motion) {
    ended.add(motion);
  }

  /** Notes that the board has confirmed a stop of everything, or that an admin has waived it. */
  public void confirmed(StopMode mode) {
    inherited = false;
    board.outputs.allOff();
    board.shafts.forEach(shaft -> shaft.stops.allConfirmed(mode));
    runtime.watchdog.plansChanged(false);
  }

  /** Notes that the pending stop is confirmed, or that nothing more can be done. */
  public void done() {
    List<Runnable> endings =
        ended.stream()
            .<Runnable>map(
                motion -> () -> runtime.lock.complete(motion.ending, MoveOutcome.STOPPED))
            .toList();
    ended.clear();
    if (pending != null) {
      runtime.lock.complete(pending);
      pending = null;
    }
    board.stopped(endings);
  }
}
