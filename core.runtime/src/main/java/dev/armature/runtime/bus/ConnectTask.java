package dev.armature.runtime.bus;

import dev.armature.api.driver.Frame;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.runtime.device.BoardStops;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.PollSchedule;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens the port if need be, stops the board, sets it up and reads it. */
final class ConnectTask extends BusTask {
  /** The wait for quiet that follows a failure also costs the bus, up to this much. */
  private static final long QUIET = TimeUnit.MILLISECONDS.toNanos(100);

  private final boolean knownDead;
  private final boolean stopOwed;
  private final boolean othersRun;
  private final BoardStops.Attempt stop;
  private final List<Frame> stopFrames;
  private Map<String, Sample> samples = Map.of();
  private volatile boolean stopped;

  ConnectTask(Bus bus, LiveBoard board) {
    super(bus, board);
    board.schedule.begins();
    knownDead = board.state() == ControllerState.OFFLINE;
    stopOwed = board.stops.isUnconfirmed();
    othersRun = bus.boards.stream().anyMatch(other -> other.isOnline() && other.isRunning());
    stop = board.stops.attempt();
    stopFrames = board.stops.frames();
  }

  @Override
  protected void run() throws IOException {
    LiveBoard board = board();
    boolean reopened = !bus.link().isOpen();
    try {
      AdapterCheck.open(bus, board);
    } catch (RuntimeException | LinkageError e) {
      throw new IOException("Cannot open " + board.endpoint.location() + ": " + e, e);
    }
    if (reopened && stopOwed) {
      // The port was lost during motion, perhaps in mid-frame, and replies may still not arrive.
      bus.link().sendBlind(this, board.driver.resync());
      bus.link().sendBlind(this, stopFrames);
    }
    call(board, stop);
    stopped = true;
    call(board, () -> board.controller().setUp());
    call(board, () -> samples = board.samples());
  }

  @Override
  protected void end(@Nullable Throwable failure) {
    LiveBoard board = board();
    if (stopped) {
      board.stops.confirmed(stop.mode());
    }
    board.schedule.setOvertaken(failure instanceof OvertakenException);
    if (failure == null) {
      board.schedule.answered();
      board.schedule.connected();
      board.connected(samples);
    } else if (!(failure instanceof OvertakenException)) {
      FailurePolicy.apply(runtime, board, failure);
      long dead = bus.boards.stream().filter(each -> !each.isOnline()).count();
      long cost = dead < bus.boards.size() ? dead * (elapsed() + Math.min(elapsed(), QUIET)) : 0;
      board.schedule.backOff(
          board.stops.mayRun() ? Math.min(cost, PollSchedule.MOST_COST_OF_A_STOP) : cost,
          board.stops.isUnconfirmed());
    }
  }

  @Override
  protected boolean yieldsTo(LiveShaft shaft, boolean urgent) {
    return urgent;
  }

  /**
   * Only one for a board that may be absent, where the wait would keep a running one from its
   * polls.
   */
  @Override
  public int attempts() {
    return (othersRun && !stopped) || (knownDead && terms().counter().failuresInARow() > 0)
        ? 1
        : super.attempts();
  }
}
