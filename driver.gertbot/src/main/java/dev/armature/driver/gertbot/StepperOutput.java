package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.MAX_STEP_RATE;
import static dev.armature.driver.gertbot.wire.GertbotFrames.MIN_STEP_RATE;

import dev.armature.api.MoveOutcome;
import dev.armature.api.Quantity;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.GertbotCascade.Start;
import dev.armature.driver.gertbot.StepPlan.Goal;
import dev.armature.driver.gertbot.StepSegment.Verdict;
import dev.armature.driver.gertbot.settings.StepperConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotFrames.DirectBits;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus.Move;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stepper on a pair of channels. It gives the board the segments of a {@link StepPlan}, and
 * follows each to its end.
 */
final class StepperOutput extends MotorOutput {
  /** How long a stop is allowed to take from here to the board. */
  private static final long STOP_NANOS = 500_000_000;

  private final StepperConfig config;
  private final StepperSetUp setUp;
  private final StepCounter counter;
  private final Runnable powerChanged;
  private @Nullable StepperHoming homing;
  private @Nullable StepPlan plan;

  /** Whether the coils have power. Null until the board has been asked. */
  private @Nullable Boolean powered;

  private boolean wasSetUp;
  private int lineErrorsBefore;
  private int tripsBefore;

  /** The board's count of missed steps as it was after the last segment, or -1 if not known. */
  private int missed = -1;

  /**
   * {@code powerChanged} is run when the coils gain or lose power, and so their stop frames change.
   */
  StepperOutput(BoardLink board, int channel, StepperConfig config, Runnable powerChanged) {
    super(
        board,
        channel,
        "stepper" + channel,
        new EndStops(config.endStopA(), config.endStopB(), 0, 0),
        config.onShort());
    this.config = config;
    this.powerChanged = powerChanged;
    this.counter = new StepCounter(board.context().memory(), name);
    this.setUp = new StepperSetUp(name, id, config);
    setUp.check(endStops);
  }

  @Override
  List<Channel> devices() {
    Channel.Rates rates = new Channel.Rates(MIN_STEP_RATE, MAX_STEP_RATE, config.rate());
    Channel stepper =
        Channel.stepper(
                name,
                counter.odometer(),
                new Channel.Moves(rates, this::moveBy, this::moveTo),
                this::run)
            .countedBy(name + ".waveform", name + ".homePosition");
    boolean placed = board.context().isSet(name + ".homePosition");
    stepper.keepingLimits(limits -> homing = new StepperHoming(config, placed, limits));
    return List.of(config.home().direction() == 0 ? stepper : stepper.withHoming(this::home));
  }

  @Override
  int mode() {
    return setUp.mode();
  }

  @Override
  boolean active() {
    return plan != null || counter.segment() != null;
  }

  @Override
  boolean covers(int other) {
    return other / 2 == channel / 2;
  }

  @Override
  DirectBits noChange() {
    return GertbotFrames.directNoChange(channel, true);
  }

  @Override
  void setUp(Firmware firmware, boolean kept) throws IOException {
    setUp.require(firmware, channel);
    counter.inherit();
    if (!kept) {
      lose();
    }
    missed = -1;
    board.write(
        kept ? new byte[0] : GertbotFrames.mode(id, mode()),
        setUp.setUp(firmware),
        noEncoder(firmware),
        protection(firmware));
    wasSetUp = true;
    if (powered == null) {
      readStatus();
    }
  }

  /** Moves at the usual rate. */
  void step(long distance) throws IOException {
    moveBy(distance, config.rate());
  }

  private void moveBy(long distance, double rate) throws IOException {
    refuseIfPressed(Long.signum(distance));
    endMotion();
    begin(StepPlan.move(distance, rate));
  }

  private void moveTo(long position, double rate) throws IOException {
    if (!active()) {
      refuseIfPressed(Long.compare(position, counter.odometer().position()));
    }
    endMotion();
    if (counter.odometer().inDoubt()) {
      ending = MoveOutcome.FAULT;
    } else {
      begin(StepPlan.move(position - counter.odometer().position(), rate));
    }
  }

  private void run(double rate) throws IOException {
    StepPlan next = StepPlan.run(rate);
    int direction = next.direction();
    refuseIfPressed(direction);
    StepSegment segment = counter.segment();
    if (segment != null
        && plan != null
        && plan.goal() == Goal.RUN
        && segment.direction() == direction) {
      Runnable sent =
          () -> {
            plan = next;
            segment.changeRate(next.rate());
          };
      board.start(Start.immediate(board, channel, setUp.at(next.rate()), sent, this::confirm));
    } else {
      endMotion();
      begin(next);
    }
  }

  private void home() throws IOException {
    endMotion();
    health.readStatus();
    boolean onSwitch = pressed(config.home().direction());
    begin(onSwitch ? homing().leaveSwitch() : homing().seekSwitch());
  }

  private StepperHoming homing() {
    return Objects.requireNonNull(homing);
  }

  /** Stops first. Replacing a move on the board would make the count of missed steps ambiguous. */
  private void endMotion() throws IOException {
    if (active()) {
      stop(StopMode.HOLD);
      board.requireSetUp();
    }
  }

  /** Gives the board the next segment of a plan. */
  private void begin(StepPlan next) throws IOException {
    if (next.steps() == 0 || pressed(next.direction())) {
      finish(next.steps() == 0 ? MoveOutcome.ARRIVED : MoveOutcome.END_STOP);
      return;
    }
    if (missed < 0) {
      missed = readMissed();
    }
    int steps = next.nextSegment();
    StepSegment segment = new StepSegment(steps, next.rate(), missed, board.now());
    Runnable sent =
        () -> {
          counter.open(segment);
          setPowered(true);
          plan = next.afterNextSegment();
          ending = null;
          lineErrorsBefore = board.cascade().lineErrors();
          tripsBefore = health.trips();
        };
    DirectBits direct = Math.abs(steps) <= 7 ? GertbotFrames.directSteps(channel, steps) : null;
    board.start(
        new Start(
            board,
            channel,
            setUp.at(next.rate()),
            GertbotFrames.steps(id, steps),
            direct,
            sent,
            this::confirm));
  }

  private void confirm() throws IOException {
    StepSegment segment = counter.segment();
    readProgress();
    board.requireSetUp();
    if (segment != null
        && !segment.wasSeenMoving()
        && ending == MoveOutcome.FAULT
        && tripsBefore == health.trips()) {
      throw new BadReplyException("it did not confirm the steps for " + name);
    }
  }

  /** Reads how far the open segment has come. */
  private void readProgress() throws IOException {
    StepSegment segment = counter.segment();
    for (int doubts = 0; segment != null; doubts++) {
      long asked = board.now();
      MotorStatus status = status(segment.direction());
      if (!status.moving()) {
        close(segment);
        return;
      }
      if (status.direction() == segment.direction()
          && segment.allows(status.stepsLeft(), board.now())) {
        counter.progress(segment, status.stepsLeft(), asked);
        return;
      }
      if (doubts == 2) {
        lose();
        stopStray(StopMode.HOLD);
        return;
      }
    }
  }

  /** Reads a third time: noise can flip one bit in two replies, and a wrong position would last. */
  private int readMissed() throws IOException {
    return board.readSurely(
        GertbotFrames.missedSteps(id), board.readSurely(GertbotFrames.missedSteps(id)));
  }

  /** Finds out how a segment ended, and goes on with the plan if it may. */
  private void close(StepSegment segment) throws IOException {
    boolean garbled = lineErrorsBefore != board.cascade().lineErrors();
    long restedBy = board.now();
    int missedNow = readMissed();
    health.inspect();
    if (!matches(checkSetUp())) {
      return;
    }
    boolean tripped = tripsBefore != health.trips();
    boolean atSwitch = pressed(segment.direction());
    if (tripped) {
      readStatus();
    }
    if (tripped || atSwitch) {
      segment.suspect();
    }
    missed = missedNow;
    Verdict verdict = counter.close(segment, missedNow, garbled, atSwitch, restedBy);
    if (health.has(channel, "over-current") || health.has(channel + 1, "over-current")) {
      counter.lose(); // A bridge that has switched itself off lets the rotor slip.
    }
    StepPlan current = plan;
    if (current == null) {
      return;
    }
    if (tripped) {
      finish(MoveOutcome.FAULT);
    } else if (atSwitch && current.goal() == Goal.SEEK_SWITCH) {
      counter.odometer().set(homing().position());
      finish(MoveOutcome.ARRIVED);
    } else if (atSwitch && (verdict.left() > 0 || current.steps() != 0)) {
      finish(MoveOutcome.END_STOP);
    } else if (verdict.left() > 0 || (!verdict.sure() && !segment.wasSeenMoving() && garbled)) {
      plan = null;
      endUnexplained();
    } else {
      proceed(current);
    }
  }

  /** After a complete segment, schedules the next one or ends the plan. */
  private void proceed(StepPlan current) {
    boolean clear = current.goal() == Goal.LEAVE_SWITCH && !pressed(config.home().direction());
    StepPlan next = clear ? homing().seekSwitch() : current;
    if (next.steps() != 0) {
      board.context().later(name, Duration.ZERO, () -> resume(current, next));
    } else if (current.goal() == Goal.MOVE) {
      finish(MoveOutcome.ARRIVED);
    } else {
      counter.lose();
      health.raise(channel, current.homingFailed(name));
      finish(MoveOutcome.FAULT);
    }
  }

  private void resume(StepPlan expected, StepPlan next) throws IOException {
    if (expected.equals(plan) && counter.segment() == null) {
      begin(next);
    }
  }

  private void finish(MoveOutcome outcome) {
    plan = null;
    ending = outcome;
  }

  @Override
  void stop(StopMode mode) throws IOException {
    finish(MoveOutcome.STOPPED);
    StepSegment segment = counter.segment();
    if (segment != null && segment.stopWouldBeUnclear(board.now() + STOP_NANOS)) {
      try {
        pin(segment);
      } catch (NoReplyException | BadReplyException unread) {
        segment.suspect();
      } catch (OvertakenException e) {
        board.write(beginStop(mode));
        throw e;
      }
    }
    super.stop(mode);
  }

  /** Slows a segment to one step in 16 seconds, so it cannot end between a read and the stop. */
  private void pin(StepSegment segment) throws IOException {
    board.write(setUp.crawl());
    if (board.readOnce(GertbotFrames.motorStatus(id)).moving()) {
      segment.pin();
    } else {
      readProgress();
    }
  }

  @Override
  void suspectStop() {
    StepSegment segment = counter.segment();
    if (segment != null) {
      segment.suspect();
    }
  }

  @Override
  byte[] stopFrames(StopMode mode) {
    return holds(mode) ? GertbotFrames.steps(id, 0) : GertbotFrames.run(id, 0);
  }

  /** A move of 0 steps powers the coils, so it is not sent to a released stepper. */
  private boolean holds(StopMode mode) {
    return mode == StopMode.HOLD && config.hold() && !Boolean.FALSE.equals(powered);
  }

  @Override
  boolean mustReadBeforeStop(StopMode mode) {
    return holds(mode) && powered == null;
  }

  @Override
  void readBeforeStop() throws IOException {
    readStatus();
  }

  /** Reads the status, and notes whether the coils have power. A change is read twice. */
  private MotorStatus readStatus() throws IOException {
    Move expected = Boolean.FALSE.equals(powered) ? Move.OFF : Move.HOLDING;
    MotorStatus status =
        board.readUntilSame(GertbotFrames.motorStatus(id), MotorStatus::move, expected);
    setPowered(status.move() != Move.OFF);
    return status;
  }

  private void setPowered(boolean now) {
    if (!Boolean.valueOf(now).equals(powered)) {
      powered = now;
      powerChanged.run();
    }
  }

  @Override
  byte[] beginStop(StopMode mode) {
    finish(MoveOutcome.STOPPED);
    suspectStop();
    if (!holds(mode)) {
      setPowered(false);
    }
    return stopFrames(mode);
  }

  @Override
  boolean confirmStop(StopMode mode) throws IOException {
    MotorStatus status = board.read(GertbotFrames.motorStatus(id));
    StepSegment segment = counter.segment();
    if (status.moving()) {
      // The manual says both that a stepper stops at once, and that it finishes its step.
      if (segment != null && segment.unpin()) {
        board.write(setUp.at(segment.rate()));
      }
      board.context().serial().pause(Duration.ofMillis(10));
      return false;
    }
    if (segment != null) {
      if (board.read(GertbotFrames.motorStatus(id)).moving()) {
        return false;
      }
      close(segment);
    }
    return mode == StopMode.HOLD || status.move() == Move.OFF;
  }

  @Override
  void lose() {
    if (wasSetUp) {
      counter.lose();
    }
    if (plan != null) {
      finish(MoveOutcome.FAULT);
    }
    missed = -1;
    powered = null;
  }

  @Override
  void audit() throws IOException {
    checkSetUp();
    Boolean before = powered;
    if (counter.segment() == null && readStatus().moving()) {
      lose();
      setPowered(!Boolean.FALSE.equals(before));
      stopStray(StopMode.HOLD);
    }
  }

  @Override
  void poll(Map<String, Sample> samples) throws IOException {
    readProgress();
    StepSegment segment = counter.segment();
    double velocity = segment == null || plan == null ? 0 : segment.direction() * plan.rate();
    samples.put(name, describe(Sample.moving(active()).commanded(Quantity.VELOCITY, velocity)));
  }
}
