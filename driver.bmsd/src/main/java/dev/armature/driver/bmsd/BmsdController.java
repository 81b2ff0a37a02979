package dev.armature.driver.bmsd;

import static dev.armature.driver.bmsd.BmsdDriver.ENCODER;
import static dev.armature.driver.bmsd.BmsdDriver.MOTOR;
import static dev.armature.driver.bmsd.BmsdFrames.TOP_SPEED;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.bmsd.BmsdDriver.Config;
import dev.armature.driver.bmsd.BmsdFrames.Command;
import dev.armature.driver.bmsd.BmsdFrames.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One unit. Speeds are in its own steps: revolutions per second, or 250ths of full power. */
final class BmsdController implements Controller {
  static final int RPM_PER_STEP = 60;

  private static final String PULSES = "pulsesPerRevolution";
  private static final Duration GENTLEST_RAMP = Duration.ofSeconds(8);
  private static final Duration REVERSAL_CHECK = Duration.ofMillis(50);
  private static final Duration PULSES_DUE = Duration.ofSeconds(3);
  private static final Fault NO_PULSES =
      Fault.warning(
          "no-hall-pulses",
          "The motor is driven, but no Hall pulses arrive, so its speed is not held. Check that it"
              + " turns and that the sensor is wired; with no sensor, set pulsesPerRevolution = 0."
              + " After an over-current the unit needs its power switched off and on.");

  private static final Fault STALLED =
      Fault.blocking(
          "stalled",
          "The motor was driven, but gave no Hall pulses for 3 s. Check that it can turn and that the sensor is wired. After an over-current the unit needs its power switched off and on.");

  /** Remembered once pulses have come, since only then does their absence prove a stall. */
  private static final String SENSOR_WORKS = "sensorWorks";

  /** The runtime's setting by which a person asks that no motor runs on without this one. */
  @interface Partnered {
    boolean tripOnLoss();
  }

  private final ControllerContext context;
  private final int address;
  private final int pulsesPerRevolution;
  private final StatusScans scans;

  private int acceleration;
  private int deceleration;

  /** The signed speed that the unit may be running at. */
  private int applied;

  /** When the drive will have ramped down from every speed before {@link #applied}. */
  private long rampedDownAt;

  private long pulsesDueAt;
  private boolean reversing;
  private boolean staging;
  private int staged;

  BmsdController(ControllerContext context, Config config) {
    this.context = context;
    this.address = config.address();
    this.pulsesPerRevolution = config.pulsesPerRevolution();
    this.acceleration = config.acceleration();
    this.deceleration = config.deceleration();
    this.scans = new StatusScans(context, address);
    this.rampedDownAt = context.nanoTime();
    // With no sensor to say otherwise, the first stop may find the motor at any speed.
    this.applied = hasSensor() ? 0 : TOP_SPEED;
  }

  @Override
  public List<Channel> channels() {
    Channel motor = Channel.motor(MOTOR, power -> run(steps(power * TOP_SPEED)));
    if (!hasSensor()) {
      return List.of(motor);
    }
    return List.of(
        motor
            .withSpeed(TOP_SPEED * RPM_PER_STEP, this::setRpm)
            .withPosition(scans.odometer())
            .countedBy(PULSES),
        Channel.encoder(ENCODER, scans.odometer(), 1).onShaftOf(MOTOR).countedBy(PULSES));
  }

  @Override
  public List<Operation> operations() {
    return new BmsdOperations(this).all();
  }

  @Override
  public void stopAll(StopMode mode) throws IOException {
    staging = false;
    reversing = false;
    standBy();
  }

  @Override
  public void stop(String channel, StopMode mode) throws IOException {
    stopAll(mode);
  }

  @Override
  public List<Frame> stopFrames(StopMode mode) {
    return List.of(BmsdFrames.blind(BmsdFrames.command(address, Command.STOP, 0).request()));
  }

  @Override
  public void setUp() throws IOException {
    writeParameters(scans.first());
  }

  @Override
  public Map<String, Sample> poll() throws IOException {
    Status status = scans.next();
    Sample motor =
        Sample.moving(applied != 0 || reversing)
            .commanded(Quantity.POWER, (double) applied / TOP_SPEED)
            .flag("closedLoop", status.stabilised())
            .flag("counterOverflowed", status.overflowed())
            .flag("setByHost", status.setByHost())
            .flag("reverse", status.reverse())
            .flag("reversing", reversing);
    if (!hasSensor()) {
      return Map.of(MOTOR, motor);
    }
    boolean blind = applied != 0 && !status.stabilised();
    if (!blind) {
      expectPulses();
    } else if (context.nanoTime() - pulsesDueAt > 0) {
      motor.fault(
          context.memory().get(SENSOR_WORKS).isPresent()
                  || context.settings(Partnered.class).tripOnLoss()
              ? STALLED
              : NO_PULSES);
    }
    if (status.stabilised()) {
      context.memory().put(SENSOR_WORKS, 1);
    }
    Quality quality = blind ? Quality.INEXACT : Quality.MEASURED;
    int speed = status.reverse() ? -status.speed() : status.speed();
    return Map.of(
        MOTOR, motor.value(Quantity.RPM, speed * RPM_PER_STEP, quality),
        ENCODER, Sample.moving(speed != 0).value(Quantity.VELOCITY, speed, quality));
  }

  /** Holds back only the start: the protocol has no broadcast, so starts go out back to back. */
  @Override
  public void stage() {
    staging = true;
    staged = 0;
  }

  @Override
  public void fire() throws IOException {
    staging = false;
    if (staged != 0) {
      start(staged);
    }
  }

  int applied() {
    return applied;
  }

  int acceleration() {
    return acceleration;
  }

  int deceleration() {
    return deceleration;
  }

  void setRamps(int up, int down) throws IOException {
    status();
    send(Command.ACCELERATION, up);
    acceleration = up;
    // A ramp that is under way goes on at the new rate.
    long now = context.nanoTime();
    long rest = Math.max(0, rampedDownAt - now);
    rampedDownAt = now + Math.max(rest, rest * deceleration / down);
    send(Command.DECELERATION, down);
    deceleration = down;
  }

  /**
   * Scans, as must be done before any parameter is written: the write would set the flag whose
   * absence is the only sign of a power cycle.
   */
  Status status() throws IOException {
    try {
      return scans.next();
    } catch (NoReplyException | BadReplyException lost) {
      // The position now shows as inexact; that is no reason to fail a command too.
      return scans.next();
    }
  }

  private void setRpm(double rpm) throws IOException {
    int speed = steps(rpm / RPM_PER_STEP);
    if (speed == 0 && rpm != 0) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          "A BMSD holds speeds in steps of 60 rpm. Ask for 0, or for 60 rpm or more.");
    }
    run(speed);
  }

  /** Rounds toward 0, so that no limit is exceeded. */
  private static int steps(double exact) {
    return (int) (exact + Math.copySign(1e-9, exact));
  }

  private void run(int speed) throws IOException {
    if (speed == 0) {
      reversing = false;
      standBy();
      return;
    }
    Status status = status();
    if (!status.setByHost()) {
      writeParameters(status);
    }
    if (status.reverse() != (speed < 0)) {
      if (applied != 0 || status.speed() != 0 || context.nanoTime() - rampedDownAt < 0) {
        reverseLater(speed);
        return;
      }
      send(Command.DIRECTION, speed < 0 ? 1 : 0);
    }
    reversing = false;
    if (staging) {
      staged = speed;
    }
    send(Command.SPEED, Math.abs(speed));
    if (!staging) {
      start(speed);
    }
  }

  /** Stops before reversing, to spare the gears and to count with the right sign. */
  private void reverseLater(int speed) throws IOException {
    if (!reversing) {
      standBy();
      reversing = true;
    }
    context.later(MOTOR, REVERSAL_CHECK, () -> run(speed));
  }

  /** Sent with every speed, since nothing tells whether the unit's own button has stopped it. */
  private void start(int speed) throws IOException {
    if (applied == 0) {
      expectPulses();
    }
    apply(speed);
    send(Command.START, 0);
  }

  private void standBy() throws IOException {
    staged = 0;
    send(Command.STOP, 0);
    apply(0);
  }

  private void apply(int speed) {
    long ramp = GENTLEST_RAMP.toNanos() / deceleration * Math.abs(applied) / TOP_SPEED;
    long now = context.nanoTime();
    rampedDownAt = now + Math.max(rampedDownAt - now, ramp);
    applied = speed;
  }

  private void expectPulses() {
    pulsesDueAt = context.nanoTime() + PULSES_DUE.toNanos();
  }

  private void writeParameters(Status status) throws IOException {
    send(Command.PULSES_PER_REVOLUTION, pulsesPerRevolution);
    send(Command.ACCELERATION, acceleration);
    send(Command.DECELERATION, deceleration);
    send(Command.SPEED, 0);
    send(Command.DIRECTION, status.reverse() ? 1 : 0);
  }

  private boolean hasSensor() {
    return pulsesPerRevolution > 0;
  }

  private void send(Command command, int value) throws IOException {
    context.serial().exchange(BmsdFrames.command(address, command, value));
  }
}
