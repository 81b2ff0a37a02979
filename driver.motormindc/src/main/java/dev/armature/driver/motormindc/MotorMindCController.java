package dev.armature.driver.motormindc;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.motormindc.MotorMindCDriver.AtZero;
import dev.armature.driver.motormindc.MotorMindCDriver.Config;
import dev.armature.driver.motormindc.MotorMindCFrames.Register;
import dev.armature.driver.motormindc.MotorMindCFrames.Registers;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One Motor Mind C.
 *
 * <p>The board takes both duties in one frame, so a command for one motor repeats the other's. That
 * would restart a motor which an over-current or a power cycle has stopped since the last poll. So
 * would a new duty for that motor. The board is therefore read first whenever a motor that is
 * thought to run is to go on running.
 */
final class MotorMindCController implements Controller {
  /** The bridges stay off for about 1 s after power-up, which any connect may have followed. */
  private static final Duration POWER_UP = Duration.ofMillis(1500);

  private final ControllerContext context;
  private final Config config;
  private final MotorMindCFrames frames;
  private final List<MotorState> motors;
  private Tuning tuning;
  private long bridgesOnAt;

  /** The motors whose last command was a release. */
  private final Set<MotorState> released = new HashSet<>();

  /** What the brake register holds, if that is known. */
  private @Nullable AtZero atZero;

  /** The duties that wait for {@link #fire()}, while commands are being staged. */
  private @Nullable Map<MotorState, Integer> staged;

  MotorMindCController(ControllerContext context, Config config) {
    this.context = context;
    this.config = config;
    this.frames = new MotorMindCFrames(config.address());
    this.tuning = new Tuning(config.deadBand(), config.rampStep());
    this.motors =
        config.motors() == 1
            ? List.of(new MotorState("motor1", List.of(1, 2)))
            : List.of(new MotorState("motor1", List.of(1)), new MotorState("motor2", List.of(2)));
  }

  @Override
  public List<Channel> channels() {
    return motors.stream()
        .map(motor -> Channel.motor(motor.channel(), power -> setPower(motor, power)).withCurrent())
        .toList();
  }

  @Override
  public List<Operation> operations() {
    return new MotorMindCOperations(this).all();
  }

  @Override
  public void stopAll(StopMode mode) throws IOException {
    staged = null;
    atZero = null;
    motors.forEach(motor -> tell(motor, 0));
    released.clear();
    if (mode == StopMode.RELEASE) {
      released.addAll(motors);
    }
    setDuties(Map.of());
    setAtZero(atZero(mode));
  }

  @Override
  public void stop(String channel, StopMode mode) throws IOException {
    staged = null;
    MotorState motor =
        motors.stream().filter(each -> each.channel().equals(channel)).findFirst().orElseThrow();
    // Until the frame is out, a read that finds it running is no surprise.
    motor.told(0, context.nanoTime() + Duration.ofHours(1).toNanos());
    if (keepsRunning(Map.of())) {
      try {
        read(frames.readAll());
      } catch (NoReplyException | BadReplyException e) {
        // The board may still receive, so send the stop without waiting for a good reply.
        motors.forEach(each -> tell(each, 0));
        context.notice("Stopping both motors, since the board did not answer: " + e.getMessage());
      }
    }
    setDuties(Map.of(motor, 0));
    // The motors share one brake. A release that changes nothing must not take it from the other.
    boolean otherRests =
        motors.stream().anyMatch(each -> each.duty() == 0 && !released.contains(each));
    if (mode == StopMode.HOLD || !released.contains(motor) || !otherRests) {
      setAtZero(atZero(mode));
    }
    if (mode == StopMode.HOLD) {
      released.remove(motor);
    } else {
      released.add(motor);
    }
  }

  @Override
  public List<Frame> stopFrames(StopMode mode) {
    return List.of(
        MotorMindCFrames.blind(frames.setDc(0, 0)),
        MotorMindCFrames.blind(frames.setAtZero(atZero(mode))));
  }

  @Override
  public void setUp() throws IOException {
    bridgesOnAt = context.nanoTime() + POWER_UP.toNanos();
    tune(tuning);
    // The board may still be following a slower ramp than the one just written.
    motors.forEach(motor -> motor.told(0, bridgesOnAt));
  }

  @Override
  public Map<String, Sample> poll() throws IOException {
    Registers registers = read();
    Map<String, Sample> samples = new HashMap<>();
    motors.forEach(motor -> samples.put(motor.channel(), motor.sample(registers)));
    return samples;
  }

  @Override
  public void stage() {
    staged = new HashMap<>();
  }

  @Override
  public void fire() throws IOException {
    Map<MotorState, Integer> duties = staged;
    staged = null;
    if (duties != null && !duties.isEmpty()) {
      drive(duties);
    }
  }

  Tuning tuning() {
    return tuning;
  }

  /** If this fails half-way, the next poll finds the registers wrong and has them written again. */
  void tune(Tuning wanted) throws IOException {
    send(frames.write(Register.DEAD_BAND, wanted.deadBand()));
    send(frames.write(Register.PWM_STEP, wanted.writtenStep()));
    tuning = wanted;
    motors.forEach(motor -> tell(motor, motor.duty()));
  }

  /** Reads the registers, and takes note of what the board has done by itself. */
  Registers read() throws IOException {
    Registers registers = read(frames.readAll().repeatable());
    long now = context.nanoTime();
    List<MotorState> atZeroDuty =
        motors.stream().filter(motor -> motor.readsAsOff(registers)).toList();
    if (atZeroDuty.isEmpty() || bridgesOnAt - now > 0) {
      return registers;
    }
    // It has tripped, or its ramp is passing through 0. A ramp would soon have left there.
    context.serial().pause(tuning.deadBandCrossing());
    atZeroDuty.forEach(motor -> motor.told(motor.duty(), now));
    return read(frames.readAll().repeatable());
  }

  private Registers read(Exchange<Registers> question) throws IOException {
    long askedAt = context.nanoTime();
    Registers registers = send(question);
    if (!tuning.isIn(registers)) {
      motors.forEach(motor -> tell(motor, 0));
      throw new BoardResetException("its dead band or ramp step is not as written");
    }
    if (registers.duty(1) != 0 || registers.duty(2) != 0) {
      bridgesOnAt = askedAt;
    }
    for (MotorState motor : motors) {
      motor.observe(registers, askedAt);
    }
    return registers;
  }

  private void setPower(MotorState motor, double power) throws IOException {
    // The size is rounded, so that both directions agree: 0.5 is 512, and -0.5 is -512.
    int size = (int) Math.round(Math.abs(power) * MotorMindCFrames.FULL_DUTY);
    int duty = power < 0 ? -size : size;
    if (staged == null) {
      drive(Map.of(motor, duty));
    } else {
      staged.put(motor, duty);
    }
  }

  private void drive(Map<MotorState, Integer> duties) throws IOException {
    if (keepsRunning(duties)) {
      read();
    }
    released.removeAll(duties.keySet());
    setDuties(duties);
    if (duties.values().stream().anyMatch(duty -> Math.abs(duty) <= tuning.deadBand())) {
      setAtZero(config.atZero());
    }
  }

  /** Returns whether a motor that is thought to run would also run with these new duties. */
  private boolean keepsRunning(Map<MotorState, Integer> duties) {
    return motors.stream()
        .anyMatch(motor -> motor.duty() != 0 && duties.getOrDefault(motor, motor.duty()) != 0);
  }

  /** Sends these duties, and the old ones of the other motors. */
  private void setDuties(Map<MotorState, Integer> duties) throws IOException {
    int[] both = new int[2];
    for (int i = 0; i < motors.size(); i++) {
      MotorState motor = motors.get(i);
      both[i] = motor.isTripped() ? 0 : duties.getOrDefault(motor, motor.duty());
    }
    try {
      send(frames.setDc(both[0], both[1]));
    } catch (NoReplyException | BadReplyException e) {
      // The runtime will stop these. Until then no other frame may carry either of their duties.
      duties.keySet().forEach(motor -> tell(motor, 0));
      throw e;
    }
    for (int i = 0; i < motors.size(); i++) {
      MotorState motor = motors.get(i);
      // A repeat begins no ramp, so commands for one motor must not hide a trip of the other.
      if (duties.containsKey(motor) || both[i] != motor.duty()) {
        tell(motor, both[i]);
      }
    }
  }

  private void setAtZero(AtZero wanted) throws IOException {
    if (atZero != wanted) {
      atZero = null;
      send(frames.setAtZero(wanted));
      atZero = wanted;
    }
  }

  private void tell(MotorState motor, int duty) {
    long now = context.nanoTime();
    long from = duty != 0 && bridgesOnAt - now > 0 ? bridgesOnAt : now;
    motor.told(duty, from + tuning.longestRamp().toNanos());
  }

  private <T> T send(Exchange<T> exchange) throws IOException {
    return context.serial().exchange(exchange);
  }

  private static AtZero atZero(StopMode mode) {
    return mode == StopMode.HOLD ? AtZero.BRAKE : AtZero.COAST;
  }
}
