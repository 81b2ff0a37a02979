package dev.armature.runtime.bus;

import dev.armature.runtime.device.CommandQueue;
import dev.armature.runtime.device.Instruction;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.QueuedCall;
import dev.armature.runtime.device.ShaftStops;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one bus has to do, and in which order: stops, then commands, then polls. */
public final class BusScheduler {

  /**
   * After this many tasks with no poll, a due poll goes first, unless a running shaft must stop.
   */
  private static final int TASKS_PER_POLL = 4;

  private final Bus bus;
  private final CommandQueue queue;
  private @Nullable Supplier<BusTask> jobTask;
  private @Nullable Supplier<BusTask> owedStop;
  private boolean broadcastOwed;

  /** When the last task ended that may have waited for an absent board. */
  private long slowTaskEnded = System.nanoTime();

  private boolean inSlowTask;
  private int sincePoll;

  BusScheduler(Bus bus) {
    this.queue = bus.queue();
    this.bus = bus;
  }

  /** Queues the next task of a scan or a procedure, which shares the bus with the polls. */
  public void setJobTask(Supplier<BusTask> task) {
    jobTask = task;
    bus.wake();
  }

  /** Queues an attempt at a stop that is owed to a board with no controller. */
  public void setOwedStop(Supplier<BusTask> task) {
    owedStop = task;
    bus.wake();
  }

  /** Returns whether a task of a scan or a procedure was waiting. */
  public boolean dropJobTask() {
    boolean waiting = jobTask != null;
    jobTask = null;
    return waiting;
  }

  /** Asks for the broadcast stop. A repeat is left out while boards wait for their own stops. */
  void oweBroadcast(boolean repeat) {
    broadcastOwed |= !repeat || nextStopAll() == null;
  }

  boolean owesUrgentStop() {
    return broadcastOwed || nextStopAll() != null || nextStop(true) != null;
  }

  /** Returns what to do now, if anything. */
  @Nullable BusTask next(long now) {
    queue.finished();
    slowTaskEnded = inSlowTask ? now : slowTaskEnded;
    inSlowTask = false;
    if (broadcastOwed) {
      broadcastOwed = false;
      return new StopTasks.Broadcast(bus);
    }
    LiveBoard stopping = nextStopAll();
    if (stopping != null) {
      return new StopTasks.StopAll(bus, stopping);
    }
    LiveShaft running = nextStop(true);
    if (running != null) {
      sincePoll++;
      return new StopTasks.Stop(bus, running);
    }
    // Between two tasks that may wait for an absent board, the boards that answer get their polls.
    LiveBoard overdue = nextPoll(slowTaskEnded, true);
    if (owedStop != null && overdue == null) {
      BusTask next = owedStop.get();
      owedStop = null;
      inSlowTask = true;
      return next;
    }
    LiveBoard due = overdue != null ? overdue : nextPoll(now, false);
    BusTask command = due != null && sincePoll >= TASKS_PER_POLL ? null : nextCommand(now);
    if (command != null) {
      sincePoll++;
      return command;
    }
    if (jobTask != null && (due == null || sincePoll == 0)) {
      BusTask next = jobTask.get();
      jobTask = null;
      sincePoll++;
      return next;
    }
    sincePoll = 0;
    return due == null ? null : visit(due);
  }

  private BusTask visit(LiveBoard board) {
    inSlowTask = !board.isOnline();
    if (board.hasDriverFailed()) {
      return new StopTasks.StopAll(bus, board);
    }
    return board.isOnline() ? new PollTask(bus, board) : new ConnectTask(bus, board);
  }

  /** Returns the nanoseconds until something is due. */
  long idleFor(long now) {
    long wait = TimeUnit.HOURS.toNanos(1);
    for (LiveBoard board : bus.boards) {
      if (board.isScheduled()) {
        wait = Math.min(wait, board.schedule.due() - now);
      }
    }
    return Math.min(wait, queue.nextStep().map(step -> step.due() - now).orElse(wait));
  }

  private @Nullable BusTask nextCommand(long now) {
    LiveShaft resting = nextStop(false);
    if (resting != null) {
      return resting.board.awaitsFirstConnect()
          ? new ConnectTask(bus, resting.board)
          : new StopTasks.Stop(bus, resting);
    }
    Optional<CommandQueue.ScheduledStep> step =
        queue.nextStep().filter(each -> each.due() - now <= 0);
    if (step.isPresent()) {
      queue.remove(step.get());
      return new ScheduledStepTask(bus, step.get());
    }
    Optional<QueuedCall> call = queue.peek();
    if (call.isEmpty()) {
      return null;
    }
    for (Instruction instruction : call.get().instructions) {
      if (instruction.board().awaitsFirstConnect()) {
        return new ConnectTask(bus, instruction.board());
      }
    }
    return new CommandTask(bus, queue.take());
  }

  private @Nullable LiveBoard nextStopAll() {
    LiveBoard oldest = null;
    for (LiveBoard board : bus.boards) {
      if (board.stops.isPending()
          && (oldest == null || board.stops.ticket() < oldest.stops.ticket())) {
        oldest = board;
      }
    }
    return oldest;
  }

  private @Nullable LiveShaft nextStop(boolean urgentOnly) {
    LiveShaft oldest = null;
    long ticket = Long.MAX_VALUE;
    for (LiveBoard board : bus.boards) {
      for (LiveShaft shaft : board.shafts) {
        ShaftStops.PendingStop pending = shaft.stops.pending();
        if (pending != null && (pending.urgent || !urgentOnly) && pending.ticket < ticket) {
          oldest = shaft;
          ticket = pending.ticket;
        }
      }
    }
    return oldest;
  }

  private @Nullable LiveBoard nextPoll(long now, boolean onlineOnly) {
    LiveBoard best = null;
    for (LiveBoard board : bus.boards) {
      if (board.isScheduled()
          && (board.isOnline() || !onlineOnly)
          && board.schedule.due() - (best == null ? now + 1 : best.schedule.due()) < 0) {
        best = board;
      }
    }
    return best;
  }
}
