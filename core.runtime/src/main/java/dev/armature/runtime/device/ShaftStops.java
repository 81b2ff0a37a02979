package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.StopMode;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The stop of one shaft, which the gateway repeats until the board confirms it. */
public final class ShaftStops {
  /** A stop that the board has yet to confirm. All requests for it share one. */
  public static final class PendingStop {
    final CompletableFuture<Void> done = new CompletableFuture<>();
    final List<Runnable> afterPoll = new ArrayList<>();
    public StopMode mode = StopMode.HOLD;

    /** Its place in line. The oldest goes first, so that no flood of stops starves another. */
    public long ticket;

    /** Whether the shaft was running, so that this stop goes ahead of everything. */
    public boolean urgent;

    /** Whether a caller will want the final position, which takes a poll. */
    boolean needsReading;
  }

  private final RuntimeContext runtime;
  private final LiveShaft shaft;
  private final LiveBoard board;
  private @Nullable PendingStop pending;
  private boolean unconfirmed;

  ShaftStops(RuntimeContext runtime, LiveShaft shaft, LiveBoard board) {
    this.runtime = runtime;
    this.shaft = shaft;
    this.board = board;
  }

  public @Nullable PendingStop pending() {
    return pending;
  }

  public boolean isUnconfirmed() {
    return unconfirmed;
  }

  /**
   * Asks for a stop. The future fails if the board does not confirm it.
   *
   * @param afterPoll what to run, under the lock, once a poll has seen the shaft stopped
   */
  CompletableFuture<Void> owe(StopMode mode, boolean needsReading, List<Runnable> afterPoll) {
    PendingStop owed = pending;
    if (owed == null) {
      owed = new PendingStop();
      owed.ticket = runtime.nextTicket();
      pending = owed;
    }
    // Holding takes power, which must not come back on while the emergency stop has removed it.
    boolean released = board.latch.state().latched() && board.stopMode == StopMode.RELEASE;
    owed.mode = released ? StopMode.RELEASE : mode;
    owed.urgent |= shaft.isRunning();
    owed.needsReading |= needsReading;
    owed.afterPoll.addAll(afterPoll);
    if (board.isReachable()) {
      board.bus.stopOwed(shaft, owed.urgent);
    } else {
      fail(board.notOnline());
      if (board.hasDriverFailed()) {
        board.stops.owe();
      }
    }
    return owed.done;
  }

  /** Hands the pending stop to the bus. A stop asked for meanwhile makes a new one. */
  public PendingStop take() {
    PendingStop taken = Objects.requireNonNull(pending);
    pending = null;
    board.bus.queue().cancelSteps(board, shaft);
    return taken;
  }

  /** Takes back a stop that was not confirmed. One that was tried goes to the end of the line. */
  public void putBack(PendingStop failed, boolean tried) {
    PendingStop newer = pending;
    pending = failed;
    if (newer != null) {
      failed.mode = newer.mode;
      failed.afterPoll.addAll(newer.afterPoll);
      var unused = failed.done.whenComplete((none, failure) -> settle(newer.done, failure));
    }
    if (tried) {
      failed.ticket = runtime.nextTicket();
      setUnconfirmed(true);
    }
  }

  private static void settle(CompletableFuture<Void> future, @Nullable Throwable failure) {
    if (failure == null) {
      future.complete(null);
    } else {
      future.completeExceptionally(failure);
    }
  }

  /** Notes that the board has confirmed a stop. */
  public void confirmed(PendingStop owed) {
    shaft.atRest();
    setUnconfirmed(false);
    if (owed.needsReading) {
      owed.afterPoll.add(() -> runtime.lock.complete(owed.done));
    } else {
      runtime.lock.complete(owed.done);
    }
    if (owed.urgent || !owed.afterPoll.isEmpty()) {
      board.pollSoon(owed.afterPoll);
    }
  }

  /**
   * Notes a confirmed stop of the whole board. A hold clears a pending stop, but no pending
   * release.
   */
  void allConfirmed(StopMode mode) {
    boolean stands = pending != null && pending.mode == StopMode.RELEASE && mode == StopMode.HOLD;
    shaft.setReleased(shaft.isReleased() || mode == StopMode.RELEASE);
    confirmed(pending == null || (stands && !board.isClosing()) ? new PendingStop() : take());
  }

  /**
   * Tells those who wait that the stop cannot be confirmed now. The next connect begins with it.
   */
  void fail(DeviceException why) {
    if (pending != null) {
      PendingStop owed = take();
      setUnconfirmed(true);
      owed.afterPoll.forEach(Runnable::run);
      runtime.lock.fail(
          owed.done,
          new DeviceException(
              why.reason(),
              "The stop of "
                  + shaft.name()
                  + " is not confirmed, and is being retried. "
                  + why.getMessage()));
    }
  }

  public void setUnconfirmed(boolean now) {
    if (unconfirmed != now) {
      unconfirmed = now;
      shaft.devices.forEach(ChannelDevice::restate);
    }
  }
}
