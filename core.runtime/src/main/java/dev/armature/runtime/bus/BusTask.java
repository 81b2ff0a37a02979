package dev.armature.runtime.bus;

import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.ReplyParser;
import dev.armature.api.driver.Step;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.driver.DriverHungException;
import dev.armature.runtime.link.DriverCall;
import dev.armature.runtime.link.LinkSet;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work on a bus. It is made and ended under the lock, and runs without it on the bus's
 * thread. It gives way to a stop between two frames, and is watched for a driver that does not come
 * back.
 */
public abstract class BusTask implements DriverCall {
  private static final int TICKS_IN_DRIVER = 20;
  private static final int TICKS_IN_ALL = 300;
  private static final int TICKS_A_STOP_WAITS = 3;
  private static final int LINK_CALLS_TO_TIDY_UP = 32;

  protected final RuntimeContext runtime;
  final Bus bus;
  private final long start = System.nanoTime();
  private final AtomicInteger ticksInDriver = new AtomicInteger();
  private volatile @Nullable LiveBoard board;
  private volatile boolean inDriver;
  private volatile boolean overtaken;
  private volatile boolean outOfTime;
  private int ticks;
  private int ticksWithStopOwed;
  private boolean toldToYield;
  private int callsSinceYield;

  protected BusTask(Bus bus, @Nullable LiveBoard board) {
    this.runtime = bus.runtime;
    this.bus = bus;
    this.board = board;
  }

  protected abstract void run() throws IOException;

  /** Takes the result, under the lock. */
  protected abstract void end(@Nullable Throwable failure);

  /** Returns whether this gives way to a stop of one shaft; {@code urgent} if that was running. */
  protected abstract boolean yieldsTo(LiveShaft shaft, boolean urgent);

  /** Returns whether this gives way to a stop of a whole board. */
  protected boolean yieldsTo(LiveBoard stopping) {
    return !isUrgent() && stopping.isRunning();
  }

  boolean yieldsToEmergency() {
    return true;
  }

  protected int ticksAllowed() {
    return TICKS_IN_ALL;
  }

  /** Returns whether this thread is a bus's, and so must not wait for a bus. */
  public static boolean isOnBusThread() {
    return Thread.currentThread() instanceof Bus.Worker;
  }

  /** Returns the task that this thread is running. */
  public static BusTask current() {
    BusTask task = Thread.currentThread() instanceof Bus.Worker worker ? worker.task : null;
    if (task == null) {
      throw new IllegalStateException(
          "The link may be used only in a call from the runtime, and not in open().");
    }
    return task;
  }

  @Override
  public final <T> T lend(Use<T> use) throws IOException {
    if (outOfTime || (toldToYield && ++callsSinceYield > LINK_CALLS_TO_TIDY_UP)) {
      throw new DriverHungException();
    }
    inDriver = false;
    try {
      return use.run();
    } finally {
      ticksInDriver.set(0);
      inDriver = true;
    }
  }

  @Override
  public final LinkSet links() {
    return bus.links;
  }

  /** Runs the task, and returns what it threw. */
  final @Nullable Throwable attempt() {
    try {
      run();
      return null;
    } catch (Throwable failure) {
      return failure;
    } finally {
      // A driver may have left the flag set, which would turn every later wait into a spin.
      Thread.interrupted();
    }
  }

  /** Runs a board's driver code under watch. */
  final void call(LiveBoard called, Step step) throws IOException {
    board = called;
    watch(step);
  }

  /** Runs driver code under watch. */
  protected final void watch(Step step) throws IOException {
    ticksInDriver.set(0);
    inDriver = true;
    try {
      step.run();
    } finally {
      inDriver = false;
    }
    if (outOfTime) {
      throw new DriverHungException();
    }
  }

  @Override
  public final <T> ReplyParser<T> watched(ReplyParser<T> parser) {
    return received -> {
      inDriver = true;
      Optional<T> reply;
      try {
        reply = parser.parse(received);
      } finally {
        inDriver = false;
      }
      if (outOfTime) {
        throw new DriverHungException();
      }
      return reply;
    };
  }

  /** Returns the board that was called last. */
  final LiveBoard board() {
    return Objects.requireNonNull(board);
  }

  final Optional<LiveBoard> lastCalled() {
    return Optional.ofNullable(board);
  }

  final boolean isInDriver() {
    return inDriver;
  }

  final long elapsed() {
    return System.nanoTime() - start;
  }

  final void overtake() {
    overtaken = true;
  }

  /**
   * Counts one tick, and returns whether to give up. Ticks are counted, so that a pause of the JVM
   * is not taken for a hang.
   */
  final boolean isHung() {
    if (!isUrgent()
        && bus.scheduler.owesUrgentStop()
        && ++ticksWithStopOwed >= TICKS_A_STOP_WAITS) {
      overtake();
    }
    boolean away = inDriver && ticksInDriver.incrementAndGet() > TICKS_IN_DRIVER;
    if (++ticks > ticksAllowed() || away) {
      outOfTime = true;
    }
    // One that is out of time gets a moment to fail at its next use of the link.
    return away || ticks > ticksAllowed() + TICKS_IN_DRIVER;
  }

  @Override
  public Terms terms() {
    return board().terms;
  }

  @Override
  public final void checkpoint() throws IOException {
    bus.freezeCheck.tripIfFrozen();
    if (outOfTime) {
      throw new DriverHungException();
    }
    if (overtaken && !toldToYield) {
      toldToYield = true;
      throw new OvertakenException();
    }
  }

  @Override
  public boolean isUrgent() {
    return false;
  }

  @Override
  public int attempts() {
    return FailurePolicy.ATTEMPTS;
  }
}
