package dev.armature.runtime.bus;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.StopMode;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Guardian;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.BoardBus;
import dev.armature.runtime.device.CommandQueue;
import dev.armature.runtime.device.EmergencyLatch;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.driver.DriverHungException;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.link.LinkSet;
import dev.armature.runtime.link.Wiring;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A link, the boards on it, and the thread that serves them one task at a time. */
public final class Bus implements BoardBus {
  /** A scan or a procedure that has reserved a bus. */
  public interface Reservation {
    /** Returns a future that completes when it has let go. */
    CompletableFuture<Void> cancel();
  }

  /** The bus's thread. A hung one is left behind, and another takes over. */
  final class Worker extends Thread {
    @Nullable BusTask task;
    private @Nullable Throwable failure;
    private long due;

    Worker() {
      super("armature-bus " + location());
      setDaemon(true);
      setContextClassLoader(Bus.class.getClassLoader());
    }

    @Override
    public void run() {
      while (!closed && equals(worker)) {
        runtime.lock.run(this::changeTasks);
        BusTask taken = task;
        if (taken != null) {
          failure = taken.attempt();
        } else if (!woken) {
          // An interrupt is meant for a hung driver. Left set, it would turn this into a spin.
          Thread.interrupted();
          LockSupport.parkNanos(due - System.nanoTime());
        }
      }
      runtime.lock.run(this::endTask);
      if (closed) {
        links.close();
      }
    }

    /** Ends one task and takes the next, so that the lock is taken only once for both. */
    private void changeTasks() {
      endTask();
      if (!closed && equals(worker)) {
        woken = false;
        long now = System.nanoTime();
        task = scheduler.next(now);
        current = task;
        due = task == null ? now + scheduler.idleFor(now) : now;
      }
    }

    private void endTask() {
      BusTask ended = task;
      task = null;
      if (ended != null) {
        finish(ended, failure);
      }
      failure = null;
    }
  }

  final LinkSet links;
  public final BusScheduler scheduler;
  public final List<LiveBoard> boards = new ArrayList<>();

  /** What {@link ControllerContext#shared} hands out. Thread-safe. */
  public final Map<Class<?>, Object> shared = new ConcurrentHashMap<>();

  final RuntimeContext runtime;
  final EmergencyLatch latch;
  final FreezeCheck freezeCheck;

  /**
   * The boards, and those that are off the bus but keep their place until their controller closes.
   */
  private final List<LiveBoard> holders = new ArrayList<>();

  private final CommandQueue queue;
  private volatile Wiring wiring;
  private @Nullable Reservation reservation;
  private volatile Worker worker;
  private volatile boolean closed;
  private volatile boolean woken;
  private @Nullable BusTask current;
  private long busyNanos;

  Bus(RuntimeContext runtime, EmergencyLatch latch, FreezeCheck freezeCheck, Wiring wiring) {
    this.runtime = runtime;
    this.latch = latch;
    this.freezeCheck = freezeCheck;
    this.wiring = wiring;
    this.queue = new CommandQueue(runtime.lock, this::location, this::wake);
    this.scheduler = new BusScheduler(this);
    this.links =
        new LinkSet(wiring, () -> runtime.lock.run(() -> runtime.watchdog.plansChanged(true)));
    this.worker = new Worker();
  }

  void start() {
    worker.start();
  }

  /** Ends the thread and closes the links. Called without the lock. */
  void close() {
    closed = true;
    runtime.lock.run(this::wake);
    try {
      worker.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    links.close();
  }

  /** Returns the wiring of a board that is, or last was, on this bus. Needs no lock. */
  public Wiring wiring() {
    return wiring;
  }

  @Override
  public String location() {
    return wiring.endpoint().location();
  }

  @Override
  public LinkSet link() {
    return links;
  }

  @Override
  public CommandQueue queue() {
    return queue;
  }

  @Override
  public boolean isReserved() {
    return reservation != null;
  }

  public void setReservation(@Nullable Reservation now) {
    reservation = now;
  }

  Optional<CompletableFuture<Void>> cancelReservation() {
    return Optional.ofNullable(reservation).map(Reservation::cancel);
  }

  /**
   * Returns whether a new board can use this bus as it is. Throws if another board is in its way.
   */
  boolean admits(Endpoint newcomer, boolean sameLinks) {
    holders.forEach(other -> links.refuseClash(newcomer, other.endpoint, other.config.file()));
    return !holders.isEmpty()
        || (sameLinks
            && !isReserved()
            && wiring.endpoint().type().equals(newcomer.type())
            && links.suits(newcomer));
  }

  public Diagnostics.BusView view() {
    return new Diagnostics.BusView(
        location(), boards.stream().map(LiveBoard::name).toList(), Duration.ofNanos(busyNanos));
  }

  public void add(LiveBoard board) {
    boards.add(board);
    holders.add(board);
    membersChanged();
  }

  @Override
  public void remove(LiveBoard board) {
    boards.remove(board);
    queue.cancelSteps(board, null);
    queue.discard(call -> call.concerns(board), board.notOnline());
    membersChanged();
  }

  /** Frees the place of a board that has been removed. */
  public void vacate(LiveBoard board) {
    holders.remove(board);
  }

  boolean isUnused() {
    return holders.isEmpty() && !isReserved();
  }

  private void membersChanged() {
    if (boards.isEmpty()) {
      shared.clear();
    } else {
      wiring = new Wiring(boards.get(0).endpoint, wiring.adapters());
    }
    runtime.watchdog.plansChanged(true);
    wake();
  }

  void wake() {
    woken = true;
    if (current == null) {
      LockSupport.unpark(worker);
    }
  }

  @Override
  public void stopOwed(LiveShaft shaft, boolean urgent) {
    giveWayIf(current != null && current.yieldsTo(shaft, urgent));
  }

  @Override
  public void stopAllOwed(LiveBoard board) {
    giveWayIf(current != null && current.yieldsTo(board));
  }

  @Override
  public List<CompletableFuture<Void>> emergencyStop(boolean repeat) {
    scheduler.oweBroadcast(repeat);
    List<LiveBoard> inOrder = new ArrayList<>(boards);
    inOrder.sort(LiveBoard.STOP_ORDER);
    List<CompletableFuture<Void>> tried = new ArrayList<>();
    for (LiveBoard board : inOrder) {
      tried.add(board.stops.emergency());
    }
    return tried;
  }

  @Override
  public void overtakeForEmergency() {
    giveWayIf(current != null && current.yieldsToEmergency());
  }

  @Override
  public void overtakeReservation() {
    giveWayIf(current != null && current.lastCalled().isEmpty() && !current.isUrgent());
  }

  /** Takes a boolean and no lambda, since the first stop would wait for its class to be made. */
  private void giveWayIf(boolean yields) {
    if (current != null && yields) {
      current.overtake();
    }
    wake();
  }

  /** Returns the frames that stop all boards at once: a release only if every one asks for that. */
  List<Frame> broadcastStop() {
    if (boards.isEmpty()) {
      return List.of();
    }
    boolean release = boards.stream().allMatch(board -> board.stops.mode() == StopMode.RELEASE);
    return boards.get(0).driver.broadcastStop(release ? StopMode.RELEASE : StopMode.HOLD);
  }

  /**
   * Returns what the guardian sends to this bus. A port that is closed gets it only if a board may
   * be running.
   */
  Optional<Guardian.Plan> stopPlan() {
    List<LiveBoard> here =
        boards.stream()
            .filter(board -> !board.onWrongAdapter)
            .sorted(Comparator.comparing(board -> !board.isRunning()))
            .toList();
    boolean mayRun = here.stream().anyMatch(board -> board.stops.mayRun());
    if (here.isEmpty() || !(mayRun || links.isOpen())) {
      return Optional.empty();
    }
    List<Frame> frames = new ArrayList<>(here.get(0).driver.resync());
    frames.addAll(broadcastStop());
    here.forEach(board -> frames.addAll(board.stops.frames()));
    Guardian.Need need =
        here.stream().anyMatch(board -> board.stops.isOwed())
            ? Guardian.Need.OWED
            : mayRun ? Guardian.Need.RUNNING : Guardian.Need.IDLE;
    return here.get(0)
        .stops
        .route()
        .map(plan -> new Guardian.Plan(plan.address(), plan.baud(), List.copyOf(frames), need));
  }

  /** Returns whether its ports have all become other adapters than those of its boards. */
  public boolean isOnWrongAdapter() {
    return !boards.isEmpty() && boards.stream().allMatch(board -> board.onWrongAdapter);
  }

  /** Called on each tick. Abandons a hung task, and starts a new thread in place of its own. */
  public void watch() {
    BusTask task = current;
    if (task != null && task.isHung()) {
      Worker hung = worker;
      boolean inPort = !task.isInDriver();
      Throwable where = new DriverHungException();
      where.setStackTrace(hung.getStackTrace());
      finish(task, where);
      worker = new Worker();
      worker.start();
      hung.interrupt();
      if (inPort) {
        // It is stuck in the port itself, which two threads must not share.
        runtime.background.execute(links::close);
      }
    }
  }

  private void finish(BusTask task, @Nullable Throwable failure) {
    if (!task.equals(current)) {
      return;
    }
    current = null;
    busyNanos += task.elapsed();
    try {
      task.end(failure);
    } catch (RuntimeException e) {
      // Ending a task reads what the driver returned. The other boards need this thread to live.
      runtime.events.error("Cannot use what a driver returned on " + location(), e);
      task.lastCalled().ifPresent(board -> board.giveUpDriver(TimedDriverCall.describe(e)));
    }
    if (!links.isOpen()) {
      for (LiveBoard board : List.copyOf(boards)) {
        if (board.isOnline()) {
          board.lose(ControllerState.OFFLINE, links.failure(), DeviceException.Reason.OFFLINE);
        }
      }
    }
  }
}
