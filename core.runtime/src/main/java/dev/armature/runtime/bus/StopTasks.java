package dev.armature.runtime.bus;

import dev.armature.api.driver.Frame;
import dev.armature.api.driver.OvertakenException;
import dev.armature.runtime.concurrent.WatchdogSignal;
import dev.armature.runtime.device.BoardStops;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.ShaftStops;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The three ways in which a bus stops things. */
final class StopTasks {
  private StopTasks() {}

  /** A task that stops, and so gives way to nothing but the emergency stop. */
  private abstract static class Stopping extends BusTask {
    private static final int TICKS_TO_STOP = 70;

    private final boolean beforeLatch;

    Stopping(Bus bus, @Nullable LiveBoard board) {
      super(bus, board);
      beforeLatch = !bus.latch.state().latched();
    }

    @Override
    protected final boolean yieldsTo(LiveShaft shaft, boolean urgent) {
      return false;
    }

    @Override
    final boolean yieldsToEmergency() {
      return beforeLatch;
    }

    @Override
    public final boolean isUrgent() {
      return true;
    }

    /**
     * Other stops wait for this one, so on a shared wire it has seconds, and room for its retries.
     */
    @Override
    protected final int ticksAllowed() {
      long timeout =
          lastCalled().flatMap(board -> board.terms.replyTimeout()).orElse(Duration.ZERO).toNanos();
      return !bus.link().carriesFrames()
          ? super.ticksAllowed()
          : TICKS_TO_STOP + (int) (2 * FailurePolicy.ATTEMPTS * timeout / WatchdogSignal.TICK);
    }

    /** Only one attempt while other stops wait, so that a dead board does not delay them. */
    @Override
    public final int attempts() {
      return runtime.lock.get(this::othersWait) ? 1 : super.attempts();
    }

    private boolean othersWait() {
      return bus.boards.stream()
          .filter(other -> !other.equals(board()))
          .anyMatch(
              other ->
                  other.stops.isPending()
                      || other.shafts.stream().anyMatch(shaft -> shaft.stops.pending() != null));
    }
  }

  /** Stops one shaft. */
  static final class Stop extends Stopping {
    private final LiveShaft shaft;
    private final ShaftStops.PendingStop pending;
    private final String channel;

    Stop(Bus bus, LiveShaft shaft) {
      super(bus, shaft.board);
      this.shaft = shaft;
      this.pending = shaft.stops.take();
      this.channel = shaft.actuator().orElseThrow().channel.name();
    }

    @Override
    protected void run() throws IOException {
      call(board(), () -> board().controller().stop(channel, pending.mode));
    }

    @Override
    protected void end(@Nullable Throwable failure) {
      if (failure == null) {
        board().schedule.answered();
        shaft.stops.confirmed(pending);
      } else {
        shaft.stops.putBack(pending, !(failure instanceof OvertakenException));
        FailurePolicy.apply(runtime, board(), failure);
      }
    }
  }

  /** Stops a whole board: through its driver if that can be relied on, else with raw frames. */
  static final class StopAll extends Stopping {
    private final boolean confirmable;
    private final boolean driverFailed;
    private final boolean mayRun;
    private final BoardStops.Attempt stop;
    private final List<Frame> frames;

    StopAll(Bus bus, LiveBoard board) {
      super(bus, board);
      driverFailed = board.hasDriverFailed();
      mayRun = board.stops.isUnconfirmed();
      stop = board.stops.attempt();
      frames = board.stops.frames();
      // On a link with no raw frames, the driver is tried whatever the state.
      confirmable =
          board.isOnline()
              || (!driverFailed
                  && !board.awaitsFirstConnect()
                  && !bus.link().carriesFrames()
                  && bus.link().isOpen());
      bus.queue().cancelSteps(board, null);
    }

    @Override
    protected void run() throws IOException {
      LiveBoard board = board();
      if (confirmable) {
        call(board, stop);
      } else if (bus.link().carriesFrames() && (bus.link().isOpen() || mayRun)) {
        AdapterCheck.open(bus, board);
        if (driverFailed) {
          bus.link().sendBlind(this, board.driver.resync());
        }
        bus.link().sendBlind(this, frames);
      }
    }

    @Override
    protected void end(@Nullable Throwable failure) {
      LiveBoard board = board();
      boolean lastResort = !board.isOnline();
      if (confirmable && failure == null) {
        board.schedule.answered();
        board.stops.confirmed(stop.mode());
      } else if (confirmable && failure != null) {
        FailurePolicy.apply(runtime, board, failure);
      }
      if (failure == null || (lastResort && !(failure instanceof OvertakenException))) {
        board.stops.done();
      } else if (!(failure instanceof OvertakenException)) {
        board.stops.requeue();
      }
      if (driverFailed) {
        board.schedule.rest(elapsed());
      }
    }
  }

  /** Sends the protocol's stop for all boards, ahead of each board's own. */
  static final class Broadcast extends Stopping {
    private final List<Frame> frames;

    Broadcast(Bus bus) {
      super(bus, bus.boards.isEmpty() ? null : bus.boards.get(0));
      frames = bus.broadcastStop();
    }

    @Override
    protected void run() throws IOException {
      if (bus.link().isOpen()) {
        bus.link().sendBlind(this, frames);
      }
    }

    @Override
    protected void end(@Nullable Throwable failure) {
      // Nothing confirms a broadcast. Each board's own stop follows, and meets any failure again.
    }
  }
}
