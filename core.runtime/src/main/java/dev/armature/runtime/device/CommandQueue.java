package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.Step;
import dev.armature.runtime.concurrent.SafetyLock;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The calls that wait for one bus, and the steps that its drivers have scheduled. */
public final class CommandQueue {
  private static final int MOST_CALLS = 256;
  private static final int MOST_STEPS = 1024;

  /** A step that a driver has scheduled; for the whole board if it names no shaft. */
  public record ScheduledStep(LiveBoard board, @Nullable LiveShaft shaft, long due, Step step) {}

  private final SafetyLock lock;
  private final Supplier<String> location;
  private final Runnable wake;
  private final List<QueuedCall> calls = new ArrayList<>();
  private final List<ScheduledStep> steps = new ArrayList<>();
  private @Nullable QueuedCall taken;

  public CommandQueue(SafetyLock lock, Supplier<String> location, Runnable wake) {
    this.lock = lock;
    this.location = location;
    this.wake = wake;
  }

  public void refuseIfFull(QueuedCall call) {
    if (calls.size() >= MOST_CALLS && superseded(call) < 0) {
      throw new DeviceException(
          Reason.BUSY,
          MOST_CALLS
              + " commands are waiting for "
              + location.get()
              + ". Send fewer, or wait for each.");
    }
  }

  /** Queues a call, in the place of a waiting one that it supersedes. */
  public void add(QueuedCall call) {
    int place = superseded(call);
    if (place < 0) {
      calls.add(call);
    } else {
      QueuedCall older = calls.set(place, call);
      call.replace(older);
      older.motions.forEach(motion -> lock.complete(motion.ending, MoveOutcome.REPLACED));
    }
    wake.run();
  }

  /** Queues a call that switches an output off, ahead of all others and however many there are. */
  void addFirst(QueuedCall call) {
    calls.stream()
        .filter(each -> each.switchesOffLike(call))
        .findFirst()
        .ifPresent(
            older -> {
              calls.remove(older);
              call.replace(older);
            });
    calls.add(0, call);
    wake.run();
  }

  private int superseded(QueuedCall call) {
    for (int i = calls.size() - 1; i >= 0; i--) {
      if (call.follows(calls.get(i))) {
        return call.supersedes(calls.get(i)) ? i : -1;
      }
    }
    return -1;
  }

  public void discard(Predicate<QueuedCall> which, DeviceException why) {
    if (taken != null && which.test(taken)) {
      taken.drop(why);
    }
    for (Iterator<QueuedCall> each = calls.iterator(); each.hasNext(); ) {
      QueuedCall call = each.next();
      if (which.test(call)) {
        each.remove();
        lock.fail(call.done(), why);
      }
    }
  }

  /** Returns the motion that waits for a shaft. */
  public Stream<Motion> waitingFor(LiveShaft shaft) {
    return calls.stream()
        .flatMap(call -> call.motions.stream())
        .filter(motion -> motion.device.shaft.equals(shaft));
  }

  boolean hasCalls() {
    return taken != null || !calls.isEmpty();
  }

  public boolean hasMotion() {
    return calls.stream().anyMatch(call -> !call.motions.isEmpty());
  }

  public void add(ScheduledStep step) {
    if (steps.size() >= MOST_STEPS) {
      throw new DeviceException(
          Reason.BUSY,
          MOST_STEPS + " steps are scheduled on " + location.get() + ". Wait for them.");
    }
    steps.add(step);
  }

  /** Cancels a shaft's scheduled steps or, given none, all of a board's. */
  public void cancelSteps(LiveBoard board, @Nullable LiveShaft shaft) {
    steps.removeIf(step -> step.board.equals(board) && (shaft == null || shaft.equals(step.shaft)));
  }

  public Optional<QueuedCall> peek() {
    return calls.stream().findFirst();
  }

  /** Hands out the oldest call. A stop can still discard it until it has begun. */
  public QueuedCall take() {
    taken = calls.remove(0);
    return taken;
  }

  /** Notes that the call that was handed out is over. */
  public void finished() {
    taken = null;
  }

  /** Returns the step that is due first. */
  public Optional<ScheduledStep> nextStep() {
    return steps.stream().min((one, other) -> Long.signum(one.due - other.due));
  }

  public void remove(ScheduledStep step) {
    steps.remove(step);
  }
}
