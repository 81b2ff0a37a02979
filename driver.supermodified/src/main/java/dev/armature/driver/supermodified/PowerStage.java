package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.supermodified.NodeError.Reaction;
import dev.armature.driver.supermodified.SuperModifiedDriver.Config;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node's power stage: starts it, stops it, and follows what errors and power cycles do to it. */
final class PowerStage {
  private enum State {
    UNKNOWN,
    RELEASED,
    STARTED
  }

  private final NodeBus bus;
  private final NodeLink node;
  private final NodeGroup group;
  private final PositionCounter counter;
  private final NodeErrorLog errors;

  private State state = State.UNKNOWN;
  private List<Long> reactions = List.of();
  private int globalStarts;
  private boolean stopping;
  private boolean interrupted;
  private boolean powerCycled;

  /** Whether an operation energised the released node, and no motion has followed. */
  private boolean onlyStarted;

  PowerStage(ControllerContext context, Config config, NodeBus bus) {
    this.bus = bus;
    this.errors = new NodeErrorLog(context);
    this.node = new NodeLink(context, config.address(), this::onErrors);
    String declared = context.isSet("group") ? config.group() : "";
    this.group =
        new NodeGroup(node, declared, id -> new NodeLink(context, id, this::onErrors), bus);
    this.counter = new PositionCounter(context, node, config.absolute());
    this.globalStarts = bus.globalStarts();
  }

  NodeLink node() {
    return node;
  }

  NodeGroup group() {
    return group;
  }

  PositionCounter counter() {
    return counter;
  }

  NodeErrorLog errors() {
    return errors;
  }

  boolean isReleased() {
    return state == State.RELEASED;
  }

  void setUp() throws IOException {
    errors.recall();
    counter.suspect();
    read(false);
    powerCycled = false;
    readReactions();
    group.readMasks();
  }

  List<Long> readReactions() throws IOException {
    reactions = node.call(NodeCommand.GET_ERROR_REACTIONS);
    return reactions;
  }

  /** Reads the position, and notes a power cycle for {@link #checkPower()}. */
  void read(boolean driven) throws IOException {
    noteGlobalStart();
    if (!counter.read(driven) && !isReleased()) {
      powerCycled = true;
      state = State.UNKNOWN;
    }
  }

  void checkPower() throws BoardResetException {
    if (powerCycled) {
      throw new BoardResetException("the node's position count restarted, so its power was off");
    }
  }

  /** Returns whether an error has made a node stop by itself since the last command. */
  boolean wasInterrupted() {
    return interrupted;
  }

  void forgetInterruption() {
    interrupted = false;
  }

  /** Makes the node ready to move, or refuses. A released one is started, and then holds. */
  void start() throws IOException {
    checkPower();
    refuseIfUnfit();
    noteGlobalStart();
    if (state != State.STARTED) {
      counter.suspect();
      read(false);
      checkPower();
      refuseIfUnfit();
      state = State.UNKNOWN;
      counter.zeroWith(NodeCommand.START);
      state = State.STARTED;
    }
    onlyStarted = false;
  }

  /** Like {@link #start()}, with no motion to follow. */
  void startToHold() throws IOException {
    boolean unused = isReleased() || isOnlyStarted();
    start();
    onlyStarted = unused;
  }

  boolean isOnlyStarted() {
    noteGlobalStart();
    return onlyStarted;
  }

  /** Zeroes the node's own count, which also empties its buffer. The odometer is unchanged. */
  void zeroCount() throws IOException {
    read(false);
    counter.zeroWith(NodeCommand.RESET_POSITION);
  }

  /** Stops the node, and then each follower, which ignores the leader while it has an error. */
  void stop(StopMode mode) throws IOException {
    noteGlobalStart();
    boolean hold = mode == StopMode.HOLD && !isReleased();
    state = State.UNKNOWN;
    stopping = true;
    try {
      IOException failure = tryToStop(node, hold);
      for (NodeLink follower : group.followers()) {
        IOException next = tryToStop(follower, hold);
        failure = failure == null ? next : failure;
      }
      if (failure != null) {
        throw failure;
      }
    } finally {
      stopping = false;
    }
  }

  private @Nullable IOException tryToStop(NodeLink which, boolean hold) throws OvertakenException {
    try {
      if (!hold) {
        which.call(NodeCommand.STOP);
      }
      boolean holds = hold && which.halt();
      if (which.id() == node.id()) {
        state = holds ? State.STARTED : State.RELEASED;
      }
      return null;
    } catch (OvertakenException overtaken) {
      throw overtaken;
    } catch (IOException failure) {
      return failure;
    }
  }

  private void refuseIfUnfit() {
    Optional<Fault> fault = errors.blocking();
    if (fault.isPresent()) {
      throw new DeviceException(
          DeviceException.Reason.FAULT, fault.get().message() + " Then clear the fault.");
    }
    Optional<Fault> mismatch = group.mismatch();
    if (mismatch.isPresent()) {
      throw new DeviceException(DeviceException.Reason.REFUSED, mismatch.get().message());
    }
  }

  private void noteGlobalStart() {
    if (globalStarts != bus.globalStarts()) {
      globalStarts = bus.globalStarts();
      counter.mayBeZeroed();
      onlyStarted |= isReleased();
      state = State.UNKNOWN;
    }
  }

  private void onErrors(int id, List<Integer> codes) {
    for (int code : codes) {
      boolean notStarted = code == NodeError.NOT_STARTED.code();
      // Every released node answers a Halt with that error, so it is expected during a stop.
      if (!notStarted || (state == State.STARTED && !stopping)) {
        errors.add(id, code);
      }
      Reaction reaction = notStarted ? Reaction.RELEASE : reactionTo(code);
      // A follower ignores commands while it has an error, so it may have missed one.
      interrupted |= reaction != Reaction.NOTHING || id != node.id();
      if (reaction == Reaction.RELEASE) {
        // A released follower needs a Start too, which it gets through the leader.
        state = id == node.id() && notStarted ? State.RELEASED : State.UNKNOWN;
        counter.suspect();
      }
    }
  }

  private Reaction reactionTo(int code) {
    return NodeError.of(code)
        .filter(error -> !reactions.isEmpty())
        .map(error -> Reaction.of(reactions.get(error.reactionIndex())))
        .orElse(Reaction.RELEASE);
  }
}
