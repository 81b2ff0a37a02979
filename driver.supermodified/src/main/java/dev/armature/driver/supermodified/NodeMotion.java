package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.supermodified.SuperModifiedDriver.Config;
import java.io.IOException;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What the shaft has been told to do, and how that is going. In ticks, and ticks per second. */
final class NodeMotion {
  /** Further than any shaft goes, and near enough that sums of positions do not overflow. */
  private static final long FARTHEST = 1L << 60;

  private final ControllerContext context;
  private final Config config;
  private final NodeBus bus;
  private final PowerStage stage;
  private final PositionCounter counter;
  private final NodeLimits limits;
  private final int id;

  private @Nullable StandstillCheck standstill;
  private long speed;
  private @Nullable PositionMove travel;
  private @Nullable MoveOutcome ending;

  /** Whether the node may still hold a buffered set-point: Do Move gets no reply. */
  private boolean buffered;

  private boolean fireOwed;

  NodeMotion(
      ControllerContext context, Config config, NodeBus bus, PowerStage stage, NodeLimits limits) {
    this.limits = limits;
    this.context = context;
    this.config = config;
    this.bus = bus;
    this.stage = stage;
    this.counter = stage.counter();
    this.id = config.address();
  }

  boolean isUnderWay() {
    return standstill != null || travel != null;
  }

  void requireRest() {
    if (isUnderWay()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED, "The motor is moving. Stop it first.");
    }
  }

  /** Returns whether a power or speed is being carried out as a move to the end of the travel. */
  boolean runsToEnd() {
    return speed != 0 && travel != null;
  }

  /** Returns the power or speed commanded, or 0 if the last command was a move. */
  long speed() {
    return speed;
  }

  /**
   * Turns at a speed. Towards the end of a travel that is a paced move, which the node itself ends.
   *
   * @param fastestMove the rate that such a move cannot exceed
   */
  void run(long ticksPerSecond, double fastestMove) throws IOException {
    int direction = Long.signum(ticksPerSecond);
    if (direction != 0 && limits.hasEnd(direction)) {
      StandstillCheck before = standstill;
      double rate = Math.min((double) Math.abs(ticksPerSecond), fastestMove);
      move(() -> limits.toEnd(direction), false, Optional.of(rate), !config.profiledSpeed());
      standstill =
          before != null ? before : new StandstillCheck(counter.count(), context.nanoTime());
      speed = ticksPerSecond;
      return;
    }
    // The profile could not slow an unprofiled move down before the end of the travel.
    boolean profiled =
        config.profiledSpeed()
            && (config.profiledMoves() || !(limits.hasEnd(1) || limits.hasEnd(-1)));
    if (ticksPerSecond == 0 && stage.isReleased()) {
      stop(StopMode.RELEASE);
      return;
    }
    counter.expect((double) ticksPerSecond);
    for (boolean again = false; ; again = true) {
      stage.start();
      if (send(SetPointKind.VELOCITY, profiled, ticksPerSecond, again)) {
        begin(null);
        speed = ticksPerSecond;
        return;
      }
    }
  }

  /**
   * Starts a move.
   *
   * @param distance gives the way to go, once the position has been read
   * @param relative whether the user named a distance, not a place
   * @param rate for a move that the host paces; empty for one at the node's own rate
   * @param abrupt whether a paced move first halts a shaft that is not already going its way
   */
  void move(LongSupplier distance, boolean relative, Optional<Double> rate, boolean abrupt)
      throws IOException {
    Odometer odometer = counter.odometer();
    stage.read(isUnderWay());
    stage.checkPower();
    long goal = odometer.position() + limits.check(distance.getAsLong());
    boolean atRest = !isUnderWay() && counter.velocity() == 0;
    counter.expect(Integer.MAX_VALUE);
    for (boolean again = false; ; again = true) {
      stage.start();
      long from = counter.count();
      long way = goal - odometer.position();
      PositionMove next =
          new PositionMove(
              from, from + way, rate.isPresent(), config.toleranceTicks(), context.nanoTime());
      boolean continues =
          travel != null
              && !stage.wasInterrupted()
              && rate.isPresent()
              && next.continueFrom(travel, rate.get(), context.nanoTime());
      // A shaft that turned round along the profile would fall behind, and then exceed the rate.
      boolean haltsFirst = (abrupt || limits.hasRate()) && next.isPaced() && !continues && !atRest;
      boolean sent;
      if (haltsFirst) {
        // Not a set-point at the position just read, which would pull it back at full speed.
        sent = send(SetPointKind.VELOCITY, false, 0, again);
      } else if (relative && atRest && rate.isEmpty() && !again) {
        // The node measures a relative move from where it is by then, which is known only at rest.
        sent = send(SetPointKind.RELATIVE, config.profiledMoves(), way, false);
      } else {
        sent = send(SetPointKind.ABSOLUTE, config.profiledMoves(), next.setPoint(), again);
      }
      if (sent) {
        begin(next);
        rate.ifPresent(each -> paceLater(next, each));
        return;
      }
    }
  }

  static void checkReach(long ticks) {
    if (ticks > FARTHEST || ticks < -FARTHEST) {
      throw new DeviceException(
          DeviceException.Reason.INVALID, "Give a position or distance within ±2^60 ticks.");
    }
  }

  void stop(StopMode mode) throws IOException {
    fireOwed = false;
    if (buffered) {
      bus.leaveOver(id);
    } else if (!bus.isLeftOver(id)) {
      bus.unstage(id);
    }
    stage.stop(mode);
    end();
    if (bus.isLeftOver(id)) {
      emptyBuffer();
    }
  }

  /** Releases a node that start or start-all energised, unless it may since have taken a load. */
  void undoStart() throws IOException {
    if (stage.isOnlyStarted()) {
      stop(StopMode.RELEASE);
    }
    bus.toRelease().remove(id);
  }

  void emptyBuffer() throws IOException {
    stage.zeroCount();
    buffered = false;
    bus.unstage(id);
  }

  void fire() throws IOException {
    bus.fire(context.serial());
    if (fireOwed) {
      fireOwed = false;
      if (!stage.node().offer(NodeCommand.GET_VELOCITY).isEmpty()) {
        throw new BadReplyException("node " + id + " had an error, and may have ignored Do Move");
      }
    }
  }

  /** Reads the shaft, and returns how the motion ended if the node ended it. */
  Optional<MoveOutcome> follow() throws IOException {
    if (bus.toRelease().contains(id)) {
      undoStart();
    }
    long before = counter.count();
    stage.read(isUnderWay());
    for (NodeLink follower : stage.group().followers()) {
      follower.get(NodeCommand.GET_VELOCITY);
    }
    stage.checkPower();
    endIfInterrupted();
    if (standstill != null && speed == 0 && counter.isResting()) {
      end();
    } else if (standstill != null
        && standstill.isDead(counter.count(), speed, context.nanoTime())) {
      abort();
      stage.errors().missedTarget();
    }
    if (travel != null) {
      switch (travel.check(counter.count(), counter.velocity(), context.nanoTime())) {
        case ARRIVED -> {
          ending = speed == 0 ? null : MoveOutcome.END_STOP;
          end();
        }
        case STUCK -> {
          abort();
          stage.errors().missedTarget();
        }
        case UNDER_WAY -> {}
      }
    }
    buffered &= bus.isLeftOver(id) || (isUnderWay() && counter.count() == before);
    report();
    Optional<MoveOutcome> outcome = Optional.ofNullable(ending);
    ending = null;
    return outcome;
  }

  /** Returns false if an error frame came instead, and the node is ready to be asked again. */
  private boolean send(SetPointKind kind, boolean profiled, long value, boolean lastTry)
      throws IOException {
    // Another node would take 55 AA and its id for a request, and its answer would garble ours.
    int third = (int) (value >> 16 & 0xFF);
    long sent = (value & 0xFFFF) == 0xAA55 && bus.knows(third) ? value - Long.signum(value) : value;
    boolean buffer = bus.load(id);
    buffered |= buffer;
    fireOwed = buffer;
    if (stage.node().offer(kind.command(profiled, buffer), sent).isEmpty()) {
      return true;
    }
    if (lastTry) {
      throw new BadReplyException("node " + id + " keeps answering with errors");
    }
    return false;
  }

  private void paceLater(PositionMove paced, double rate) {
    if (paced.isPaced()) {
      context.later(SuperModifiedDriver.MOTOR, PositionMove.PACE, () -> pace(paced, rate));
    }
  }

  private void pace(PositionMove paced, double rate) throws IOException {
    endIfInterrupted();
    if (!paced.equals(travel)) {
      return;
    }
    paced.pace(rate, context.nanoTime());
    for (boolean again = false; paced.equals(travel); again = true) {
      if (send(SetPointKind.ABSOLUTE, config.profiledMoves(), paced.setPoint(), again)) {
        paceLater(paced, rate);
        return;
      }
      endIfInterrupted();
    }
  }

  private void endIfInterrupted() throws IOException {
    boolean blocked = stage.errors().blocking().isPresent();
    if ((stage.wasInterrupted() || blocked) && isUnderWay()) {
      abort();
    }
  }

  /** Sends a stop, since the error may have stopped only one node of a group. */
  private void abort() throws IOException {
    stop(StopMode.HOLD);
    ending = MoveOutcome.FAULT;
  }

  private void begin(@Nullable PositionMove next) {
    stage.forgetInterruption();
    if (next != null) {
      standstill = null;
    } else if (standstill == null) {
      standstill = new StandstillCheck(counter.count(), context.nanoTime());
    }
    travel = next;
    speed = 0;
    ending = null;
    report();
  }

  private void end() {
    standstill = null;
    travel = null;
    speed = 0;
    report();
  }

  private void report() {
    bus.report(id, isUnderWay(), stage.errors().blocking().isPresent());
  }
}
