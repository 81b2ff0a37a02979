package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.FULL_SCALE;
import static dev.armature.driver.gertbot.wire.GertbotFrames.join;

import dev.armature.api.MoveOutcome;
import dev.armature.api.Quantity;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.GertbotCascade.Start;
import dev.armature.driver.gertbot.settings.MotorConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotFrames.DirectBits;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A brushed motor, with or without an encoder. */
final class BrushedOutput extends MotorOutput {
  private static final long LONGEST_COAST_NANOS = 2_000_000_000;

  /** What the motor was told; {@code target} is on the board's counter. */
  private record Drive(int direction, int duty, OptionalInt target, int tripsBefore) {}

  private final int pwmHz;
  private final MotorRamps ramping;
  private final @Nullable EncoderCounter encoder;
  private @Nullable Drive drive;
  private boolean turning;

  /** Until when a go-to may coast. */
  private long coastsUntil;

  BrushedOutput(BoardLink board, int channel, MotorConfig config, boolean counted) {
    super(
        board,
        channel,
        "motor" + channel,
        new EndStops(
            config.endStopA(),
            config.endStopB(),
            config.endStopAFilterMs(),
            config.endStopBFilterMs()),
        config.onShort());
    if (counted && endStops.bits() != 0) {
      throw new SettingsException(
          name + "." + endStops.key(),
          ("An encoder uses the end-stop pins, so channel %d cannot have both. Limit its travel"
                  + " with %s.minPosition and %s.maxPosition instead.")
              .formatted(channel, name, name));
    }
    pwmHz = config.pwmHz();
    ramping = new MotorRamps(name, config, board.now());
    encoder = counted ? new EncoderCounter(board, channel, config) : null;
    coastsUntil = board.now();
  }

  @Override
  List<Channel> devices() {
    Channel motor = Channel.motor(name, this::setPower);
    EncoderCounter counter = encoder;
    if (counter == null) {
      return List.of(motor);
    }
    Channel.Moves moves =
        new Channel.Moves(
            counter.rates(),
            (distance, rate) -> {
              EncoderCounter.refuseIfFar((double) distance);
              goTo(counter, counter.read() + distance, rate);
            },
            (position, rate) -> {
              EncoderCounter.refuseIfFar(
                  (double) position - (double) counter.odometer().position());
              counter.read();
              goTo(counter, position, rate);
            });
    return List.of(
        motor
            .withMoves(counter.odometer(), moves)
            .countedBy()
            .afterReset(() -> counter.rebase(drive != null)),
        counter.device().onShaftOf(name).afterReset(() -> counter.rebase(drive != null)));
  }

  @Override
  int mode() {
    return GertbotFrames.MODE_BRUSHED;
  }

  @Override
  boolean active() {
    return drive != null || turning;
  }

  @Override
  int pins() {
    return encoder == null ? super.pins() : 3 << (2 * channel);
  }

  @Override
  void setUp(Firmware firmware, boolean kept) throws IOException {
    if (encoder != null) {
      firmware.require(5, "channel" + channel, "An encoder");
    }
    board.write(
        kept ? new byte[0] : GertbotFrames.mode(id, mode()),
        GertbotFrames.pwmFrequency(id, pwmHz),
        GertbotFrames.duty(id, 0),
        GertbotFrames.ramps(id, ramping.codes()),
        encoder == null ? noEncoder(firmware) : new byte[0],
        protection(firmware));
    if (encoder != null) {
      encoder.setUp(kept);
    } else {
      EncoderCounter.forget(board.context().memory(), channel);
    }
  }

  void setPower(double power) throws IOException {
    int duty = (int) Math.round(Math.abs(power) * FULL_SCALE);
    int direction = duty == 0 ? 0 : (int) Math.signum(power);
    refuseIfPressed(direction);
    byte[] limits = encoder == null ? new byte[0] : encoder.limits();
    byte[] prepare =
        direction == 0
            ? new byte[0]
            : join(
                usualRamps(),
                beforeReversal(direction, duty),
                limits,
                GertbotFrames.duty(id, duty));
    // A second start in the same direction would begin the ramp again.
    boolean running = drive != null && drive.direction() == direction && drive.target().isEmpty();
    byte[] go = running ? new byte[0] : GertbotFrames.run(id, direction);
    Drive next =
        direction == 0
            ? null
            : new Drive(direction, duty, OptionalInt.empty(), tripsBefore(running));
    start(next, prepare, go, GertbotFrames.directRun(channel, direction));
  }

  /** Stops first, since a higher duty acts at once and would speed up the old direction. */
  private byte[] beforeReversal(int direction, int duty) {
    boolean surges = drive != null && drive.direction() != direction && duty > drive.duty();
    return surges ? GertbotFrames.run(id, 0) : new byte[0];
  }

  /** Undoes {@link #hurry}, which the guardian may have sent too. */
  private byte[] usualRamps() {
    return drive == null && ramping.hurried().isPresent()
        ? GertbotFrames.ramps(id, ramping.codes())
        : new byte[0];
  }

  private int tripsBefore(boolean running) {
    return running && drive != null ? drive.tripsBefore() : health.trips();
  }

  private void goTo(EncoderCounter counter, long position, double rate) throws IOException {
    int direction = Long.signum(position - counter.odometer().position());
    int target = counter.reach(position);
    if (direction == 0) {
      stop(StopMode.HOLD);
      ending = MoveOutcome.ARRIVED;
      return;
    }
    int duty = counter.duty(rate);
    Drive next = new Drive(direction, duty, OptionalInt.of(target), health.trips());
    byte[] prepare = join(usualRamps(), beforeReversal(direction, duty), counter.limits());
    start(next, prepare, GertbotFrames.goTo(id, target, duty), null);
  }

  private void start(@Nullable Drive next, byte[] prepare, byte[] go, @Nullable DirectBits direct)
      throws IOException {
    if (encoder != null && next != null) {
      encoder.setMayTurn(true);
    }
    int lineErrors = board.cascade().lineErrors();
    Runnable sent =
        () -> {
          if (go.length > 0 && active()) {
            ramping.begin(board.now());
          }
          drive = next;
          ending = null;
          turning = true;
        };
    board.start(
        new Start(
            board,
            channel,
            prepare,
            go,
            direct,
            sent,
            () -> {
              MotorStatus status = status(next == null ? 0 : next.direction());
              if (lineErrors != board.cascade().lineErrors()) {
                board.write(prepare, go);
                status = status(next == null ? 0 : next.direction());
              }
              boolean explained = follow(status);
              board.requireSetUp();
              if (!explained) {
                throw new BadReplyException("it did not start " + name);
              }
            }));
  }

  /** Updates the state from a status. Returns false if the motor stopped unexplained. */
  private boolean follow(MotorStatus status) throws IOException {
    Drive told = drive;
    turning = status.moving();
    if (turning) {
      if ((told == null || told.direction() != status.direction())
          && !ramping.isUnderWay(board.now())) {
        stopStray(StopMode.RELEASE);
      }
      return true;
    }
    if (told == null) {
      return true;
    }
    boolean intact = matches(checkSetUp());
    health.inspect();
    if (encoder != null && intact) {
      encoder.read();
    }
    drive = null;
    if (!intact || told.tripsBefore() != health.trips()) {
      ending = MoveOutcome.FAULT;
    } else if (encoder != null
        && told.target().isPresent()
        && encoder.passed(told.target().getAsInt(), told.direction())) {
      ending = MoveOutcome.ARRIVED;
      coastsUntil = board.now() + LONGEST_COAST_NANOS;
    } else if (pressed(told.direction())
        || (encoder != null && encoder.atLimit(told.direction()))) {
      ending = MoveOutcome.END_STOP;
    } else {
      endUnexplained();
      return false;
    }
    return true;
  }

  /** The board cannot brake. A stop follows the ramp, which a duty of 0 cuts short. */
  @Override
  byte[] stopFrames(StopMode mode) {
    byte[] stop = GertbotFrames.run(id, 0);
    return mode == StopMode.HOLD ? stop : join(stop, GertbotFrames.duty(id, 0));
  }

  /** Sets the halt ramp, or the stop after the broadcast would use the slower down ramp. */
  @Override
  byte[] hurry(StopMode mode) {
    return ramping
        .hurried()
        .filter(unused -> mode == StopMode.HOLD)
        .map(ramps -> GertbotFrames.ramps(id, ramps))
        .orElse(new byte[0]);
  }

  @Override
  byte[] beginStop(StopMode mode) {
    if (drive != null || !ramping.isUnderWay(board.now())) {
      ramping.begin(board.now());
    }
    drive = null;
    ending = MoveOutcome.STOPPED;
    turning = true;
    return stopFrames(mode);
  }

  @Override
  boolean confirmStop(StopMode mode) throws IOException {
    turning = status(0).moving();
    return !turning
        || (ramping.isUnderWay(board.now())
            && (mode == StopMode.HOLD || board.read(GertbotFrames.motorSetUp(id)).duty() == 0));
  }

  @Override
  void lose() {
    if (encoder != null) {
      encoder.lose();
    }
  }

  @Override
  void audit() throws IOException {
    MotorSetUp found = checkSetUp();
    Drive told = drive;
    if (told == null) {
      follow(status(0));
    } else if (matches(found)
        && found.duty() != told.duty()
        && (encoder == null || !encoder.goesSlow())) {
      board.write(GertbotFrames.duty(id, told.duty()));
    }
  }

  @Override
  void poll(Map<String, Sample> samples) throws IOException {
    if (active()) {
      follow(status(drive == null ? 0 : drive.direction()));
    }
    boolean coasting = false;
    if (encoder != null) {
      encoder.poll(samples, this);
      encoder.setMayTurn(active() || encoder.turning());
      coasting =
          ending == MoveOutcome.ARRIVED && encoder.turning() && board.now() - coastsUntil < 0;
    }
    double power = drive == null ? 0 : (double) drive.direction() * drive.duty() / FULL_SCALE;
    samples.put(
        name, describe(Sample.moving(active() || coasting).commanded(Quantity.POWER, power)));
  }
}
