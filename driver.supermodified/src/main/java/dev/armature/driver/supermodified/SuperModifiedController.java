package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.SuperModifiedDriver.ENCODER;
import static dev.armature.driver.supermodified.SuperModifiedDriver.MOTOR;
import static dev.armature.driver.supermodified.SuperModifiedDriver.SERVO;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.supermodified.SuperModifiedDriver.Config;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** One node: its three channels, its settings and its readings. */
final class SuperModifiedController implements Controller {
  private static final double TICKS_PER_SECOND_PER_RPM = PositionCounter.TURN / 60.0;
  private static final long FACTORY_PROFILE_VELOCITY = 30_000;

  private static final Fault SPEED_CAPPED =
      Fault.warning(
          "speed-capped",
          "Towards the end of its travel the shaft turns at profileVelocity at most, which is less than was asked. Raise that setting.");

  private final ControllerContext context;
  private final Config config;
  private final NodeBus bus;
  private final PowerStage stage;
  private final NodeMotion motion;
  private final ServoSweep sweep;
  private final NodeLimits limits;
  private final Odometer odometer;
  private final Channel.Rates rates;

  private long profileVelocity = FACTORY_PROFILE_VELOCITY;
  private long milliamps = -1;
  private boolean bufferKnown;

  SuperModifiedController(ControllerContext context, Config config) {
    this.context = context;
    this.config = config;
    this.bus = context.shared(NodeBus.class, NodeBus::new);
    this.stage = new PowerStage(context, config, bus);

    this.sweep = new ServoSweep(context.settings(SERVO, NodeServoConfig.class), stage.counter());
    this.odometer = stage.counter().odometer();
    if (context.isSet(EepromValue.PROFILE_VELOCITY.key())) {
      profileVelocity = config.profileVelocity();
    }
    double top = config.maxRpm() * TICKS_PER_SECOND_PER_RPM;
    this.limits = new NodeLimits(stage.counter(), sweep, top);
    this.motion = new NodeMotion(context, config, bus, stage, limits);
    this.rates =
        new Channel.Rates(
            1, top, config.profiledMoves() ? Math.min(top, (double) profileVelocity) : top);
  }

  @Override
  public List<Channel> channels() {
    return List.of(
        Channel.motor(MOTOR, power -> run(power * rates.max()))
            .withSpeed(config.maxRpm(), rpm -> run(rpm * TICKS_PER_SECOND_PER_RPM))
            .withMoves(odometer, new Channel.Moves(rates, this::moveBy, this::moveTo))
            .countedBy("absolute")
            .withCurrent()
            .keepingLimits(limits::setMotor),
        Channel.servo(SERVO, this::moveServo).onShaftOf(MOTOR).keepingLimits(limits::setServo),
        Channel.encoder(ENCODER, odometer, PositionCounter.TURN)
            .onShaftOf(MOTOR)
            .countedBy("absolute"));
  }

  @Override
  public List<Operation> operations() {
    return new SuperModifiedOperations(context, bus, stage, motion, this::readProfile).all();
  }

  @Override
  public void stopAll(StopMode mode) throws IOException {
    // Done here, since every connect calls this, even if the set-up then fails.
    bus.allowStartAll(config.address(), config.allowStartAll());
    motion.stop(mode);
  }

  @Override
  public void stop(String channel, StopMode mode) throws IOException {
    motion.stop(mode);
  }

  @Override
  public List<Frame> stopFrames(StopMode mode) {
    NodeCommand stop = mode == StopMode.HOLD ? NodeCommand.HALT : NodeCommand.STOP;
    return Stream.concat(Stream.of(stage.node()), stage.group().followers().stream())
        .flatMap(
            node ->
                Stream.of(NodeCommand.RESET_ERRORS, stop)
                    .map(command -> SuperModifiedFrames.blind(node.id(), command, config.baud())))
        .toList();
  }

  @Override
  public void setUp() throws IOException {
    stage.setUp();
    if (!bufferKnown && !stage.isReleased()) {
      // Whoever started the node may have left a set-point in it. Start clears a released one's.
      motion.emptyBuffer();
    }
    bufferKnown = true;
    store(EepromValue.GAIN_P, config::gainP);
    store(EepromValue.GAIN_I, config::gainI);
    store(EepromValue.GAIN_D, config::gainD);
    store(EepromValue.ANTI_WINDUP, config::antiWindup);
    store(EepromValue.PROFILE_ACCELERATION, config::profileAcceleration);
    store(EepromValue.PROFILE_VELOCITY, config::profileVelocity);
    store(EepromValue.CURRENT_LIMIT, config::currentLimitMa);
    store(EepromValue.CURRENT_LIMIT_DURATION, config::currentLimitMs);
    readProfile();
  }

  @Override
  public Map<String, Sample> poll() throws IOException {
    if (!stage.isReleased() || milliamps != 0) {
      milliamps = stage.node().get(NodeCommand.GET_CURRENT);
    }
    Optional<MoveOutcome> ending = motion.follow();
    stage.group().watchMasks();
    PositionCounter counter = stage.counter();
    boolean moving = motion.isUnderWay();
    Sample motor =
        Sample.moving(moving)
            .commanded(Quantity.POWER, Math.max(-1, Math.min(1, motion.speed() / rates.max())))
            .measured(Quantity.RPM, counter.velocity() / TICKS_PER_SECOND_PER_RPM)
            .measured(Quantity.VELOCITY, (double) counter.velocity())
            .measured(Quantity.AMPS, Math.abs(milliamps) / 1000.0);
    if (motion.runsToEnd() && (double) Math.abs(motion.speed()) > Math.ceil(ownRate())) {
      motor.fault(SPEED_CAPPED);
    }
    Sample servo = sweep.sample(moving);
    for (Sample sample : List.of(motor, servo)) {
      sample.flag("released", stage.isReleased());
      stage.errors().standing().forEach(sample::fault);
      stage.group().mismatch().ifPresent(sample::fault);
      ending.ifPresent(sample::ended);
    }
    Sample encoder =
        Sample.moving(counter.velocity() != 0)
            .measured(Quantity.VELOCITY, (double) counter.velocity())
            .measured(
                Quantity.DEGREES,
                Math.floorMod(counter.angle(), PositionCounter.TURN)
                    * 360.0
                    / PositionCounter.TURN);
    return Map.of(MOTOR, motor, SERVO, servo, ENCODER, encoder);
  }

  @Override
  public void clearFault(String channel) throws IOException {
    stage.node().call(NodeCommand.RESET_ERRORS);
    stage.errors().clear();
  }

  @Override
  public void stage() {
    bus.announce(config.address());
  }

  @Override
  public void fire() throws IOException {
    motion.fire();
  }

  private void run(double ticksPerSecond) throws IOException {
    motion.run(Math.round(ticksPerSecond), ownRate());
  }

  /** Returns the rate of a move that the host does not pace. */
  private double ownRate() {
    return config.profiledMoves() ? (double) profileVelocity : rates.max();
  }

  private void moveBy(long distance, double rate) throws IOException {
    NodeMotion.checkReach(distance);
    motion.move(() -> distance, true, pacing(rate), false);
  }

  private void moveTo(long position, double rate) throws IOException {
    NodeMotion.checkReach(position);
    NodeMotion.checkReach(odometer.position());
    motion.move(() -> distanceTo(position), false, pacing(rate), false);
  }

  private long distanceTo(long position) {
    if (odometer.inDoubt()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "The node has lost its count, so the position is in doubt. Reset the position first.");
    }
    return position - odometer.position();
  }

  private void moveServo(double position) throws IOException {
    motion.move(
        () -> sweep.distance(position),
        false,
        pacing(Math.min(rates.usual(), limits.rate())),
        false);
  }

  /** Returns the rate at which the host must pace a move, unless that is the node's own. */
  private Optional<Double> pacing(double rate) {
    double own = ownRate();
    if (rate > Math.max(own, rates.usual())) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          ("The node moves at up to %d ticks/s. That is kept in its EEPROM, so is not changed for"
                  + " one move: raise the profileVelocity setting.")
              .formatted(profileVelocity));
    }
    return rate < own ? Optional.of(rate) : Optional.empty();
  }

  private void readProfile() throws IOException {
    profileVelocity = EepromValue.PROFILE_VELOCITY.read(stage.node());
    if (config.profiledMoves() && profileVelocity < rates.usual()) {
      context.notice(
          "Moves go no faster than the node's profileVelocity, " + profileVelocity + " ticks/s.");
    }
  }

  private void store(EepromValue value, LongSupplier setting) throws IOException {
    if (context.isSet(value.key())) {
      try {
        value.write(stage.node(), setting.getAsLong());
      } catch (DeviceException refused) {
        throw new SettingsException(
            value.key(), refused.getMessage() + " Change " + value.key() + ".");
      }
    }
  }
}
