package dev.armature.sdk;

import dev.armature.api.Device;
import dev.armature.api.DeviceException;
import dev.armature.api.EmergencyStop;
import dev.armature.api.Encoder;
import dev.armature.api.Motor;
import dev.armature.api.Servo;
import dev.armature.api.Stepper;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.SerialTransport;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.Engine;
import dev.armature.runtime.link.gpio.GpioAdapter;
import dev.armature.runtime.link.serial.SerialAdapter;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's own runtime around one driver, with no OSGi.
 *
 * <pre>{@code
 * try (Rig rig = Rig.of(new MotorMindCDriver())) {
 *   SimulatedBoard board = rig.connect("rover", Map.of("motor1.name", "left"));
 *   rig.motor("left").setPower(0.5);
 *   assertTrue(board.shaft("motor1").isDriven());
 * }
 * }</pre>
 *
 * <p>Motion runs until it is stopped. A refusal is a {@link DeviceException}, as in a gateway, and
 * a wait in vain is an {@link AssertionError}. One thread sets a rig up; any may use its devices.
 */
public final class Rig implements AutoCloseable {
  /** Whether a controller can be used. Later releases may add states. */
  public enum State {
    CONNECTING,
    ONLINE,
    OFFLINE,
    FAULT,
    MISCONFIGURED,
    NO_DRIVER
  }

  static final Client CLIENT = new Client("bundle", "test");
  private static final String VERSION = "1.0.0";

  private final DriverType type;
  private final Simulator simulator;
  private final Spy spy = new Spy();
  private final StateFolder folder = StateFolder.create();
  private final List<Consumer<Engine>> transports = new ArrayList<>();
  private final Map<String, Map<String, String>> controllers = new LinkedHashMap<>();
  private final List<Script<?>> scripts = new ArrayList<>();
  private volatile ReplyInterceptor.@Nullable Responder responder;
  private volatile Engine engine = new Engine(folder.path());
  private Driver driver;

  Rig(Driver driver, Simulator simulator) {
    this.type = driver.type();
    this.simulator = simulator;
    this.driver = spy.wrap(driver);
    engine.addDriver(this.driver, VERSION);
  }

  /**
   * Starts a rig with the simulated boards on the class path. They answer at once, so no reply is
   * ever late on a busy machine.
   */
  public static Rig of(Driver driver) {
    return of(driver, Simulator.unpaced().addFromClassPath());
  }

  /** Starts a rig whose {@code sim} ports and chips are this simulator's. */
  public static Rig of(Driver driver, Simulator simulator) {
    return new Rig(driver, simulator).withSerial(simulator.serial()).withGpio(simulator.gpio());
  }

  /** Adds a transport for further values of {@code port}. */
  public Rig withSerial(SerialTransport transport) {
    ReplyInterceptor interceptor = new ReplyInterceptor(transport, () -> responder);
    return with(target -> target.addTransport(new SerialAdapter(interceptor)));
  }

  /** Adds a transport for further values of {@code chip}. */
  public Rig withGpio(GpioTransport transport) {
    return with(target -> target.addTransport(new GpioAdapter(transport)));
  }

  private Rig with(Consumer<Engine> transport) {
    transports.add(transport);
    transport.accept(engine);
    return this;
  }

  /**
   * Adds a controller or replaces its settings, as its settings file would. The port or chip is
   * {@code sim} unless one is given.
   */
  public void configure(String controller, Map<String, String> settings) {
    Map<String, String> all = new LinkedHashMap<>(settings);
    type.links().forEach(link -> all.putIfAbsent(link.setting(), "sim"));
    controllers.put(controller, all);
    engine.configure(type.name(), controller, all);
  }

  /**
   * Configures a controller on a simulated port, waits until it is online, and returns its board.
   */
  public SimulatedBoard connect(String controller, Map<String, String> settings) {
    configure(controller, settings);
    await(controller, State.ONLINE);
    return board(controller);
  }

  /** Takes a controller's settings away. */
  public void remove(String controller) {
    controllers.remove(controller);
    engine.remove(type.name(), controller);
  }

  public State state(String controller) {
    return State.valueOf(gateway().controller(controller).state().name());
  }

  /** Returns why a controller is in its state. */
  public String message(String controller) {
    return gateway().controller(controller).message();
  }

  /** Waits until a controller is in a state, and returns its message. */
  public String await(String controller, State state) {
    Supplier<String> otherwise =
        () ->
            "%s is %s, not %s. %s"
                .formatted(controller, state(controller), state, message(controller));
    String[] message = {""};
    Waits.until(
        () -> {
          ControllerView view = gateway().controller(controller);
          State now = State.valueOf(view.state().name());
          if (now == State.MISCONFIGURED && state != now) {
            throw new AssertionError(otherwise.get());
          }
          message[0] = view.message();
          return now == state;
        },
        otherwise);
    return message[0];
  }

  /** Returns the ids of a controller's devices. */
  public List<String> devices(String controller) {
    return gateway().controller(controller).devices();
  }

  /** Returns a device as one of its kinds or abilities, such as {@code Homing.class}. */
  public <T extends Device> T device(String id, Class<T> ability) {
    Device device = engine.handle(CLIENT, gateway().device(id)).service();
    if (!ability.isInstance(device)) {
      throw new AssertionError("The " + device + " is no " + ability.getSimpleName() + ".");
    }
    return ability.cast(device);
  }

  public Motor motor(String id) {
    return device(id, Motor.class);
  }

  public Stepper stepper(String id) {
    return device(id, Stepper.class);
  }

  public Servo servo(String id) {
    return device(id, Servo.class);
  }

  public Encoder encoder(String id) {
    return device(id, Encoder.class);
  }

  public EmergencyStop emergencyStop() {
    EmergencyStop real = engine.emergencyStop(CLIENT);
    return Proxies.of(
        EmergencyStop.class,
        (self, method, arguments) -> {
          // A test gives its commands in quick succession, and must not be taken for a joystick.
          engine.endStreams();
          return Proxies.forward(real, method, arguments);
        });
  }

  /** Starts a list of commands that are to take effect together. */
  public Together together() {
    return new Together(gateway());
  }

  /** Runs an operation, and returns its results as the driver gave them. */
  public Map<String, Object> operate(
      String controller, String operation, Map<String, ?> arguments) {
    return Waits.result(
        gateway().operate(CLIENT, controller, operation, arguments, Lifetime.Fixed.UNTIL_STOPPED));
  }

  /** Starts a scan of a port at one speed. */
  public Job scan(String port, int baud) {
    return new Job(
        engine.commissioning(),
        engine.commissioning().scan(CLIENT, type.name(), port, OptionalInt.of(baud), false));
  }

  /** Starts one of the driver's procedures on a port. */
  public Job start(String procedure, String port, Map<String, ?> arguments) {
    return new Job(
        engine.commissioning(),
        engine.commissioning().start(CLIENT, type.name(), port, procedure, arguments));
  }

  /** Returns the record of commands, stops and the driver's notices, oldest first. */
  public List<String> journal() {
    return engine.diagnostics().journal().stream()
        .filter(entry -> !entry.text().startsWith(Spy.BARRIER))
        .filter(entry -> !entry.text().startsWith(Spy.ALLOW_POLL))
        .map(entry -> entry.subject() + ": " + entry.text())
        .toList();
  }

  /** Puts another driver of the same type in its place, as a newer jar would. */
  public void swapDriver(Driver next) {
    Driver old = driver;
    driver = spy.wrap(next);
    engine.addDriver(driver, VERSION);
    engine.removeDriver(old);
  }

  /** Shuts the runtime down and starts another on its saved state. Get the devices again. */
  public void restart() {
    engine.close();
    engine = new Engine(folder.path());
    engine.addDriver(driver, VERSION);
    transports.forEach(transport -> transport.accept(engine));
    controllers.forEach((name, settings) -> engine.configure(type.name(), name, settings));
  }

  public Simulator simulator() {
    return simulator;
  }

  /** Returns a controller's simulated board, which also leads to its wire. */
  public SimulatedBoard board(String controller) {
    return simulator
        .board(controller)
        .orElseThrow(() -> new AssertionError(controller + " has found no simulated board yet."));
  }

  /**
   * Ends the regular polls, so that the wire carries only what the test calls for. Readings and the
   * endings of moves then wait for {@link #poll}. The polls that are part of a call remain: in
   * connecting, a reset and clearing a fault, and after the stop of a channel that has moves.
   */
  public void holdPolls() {
    spy.holdPolls(true);
    settle();
  }

  public void resumePolls() {
    spy.holdPolls(false);
  }

  /** Has the driver poll once from start to end, and returns when the readings show the result. */
  public void poll(String controller) {
    CompletableFuture<Boolean> polled = spy.expectPoll();
    operate(controller, Spy.ALLOW_POLL, Map.of());
    Waits.until(() -> polled.isDone() || state(controller) != State.ONLINE, () -> "No poll came.");
    settle();
  }

  /** Starts a script for a call. Running it holds the polls, until {@link #resumePolls()}. */
  public <T> Script<T> call(Supplier<T> call) {
    Script<T> script = new Script<>(this, call);
    scripts.add(script);
    return script;
  }

  /** Starts a script for a call that returns nothing. */
  public Script<?> call(Runnable call) {
    return call(
        () -> {
          call.run();
          return true;
        });
  }

  /** Stops every motor on the wire, and ends the runtime. The simulated boards remain. */
  @Override
  public void close() {
    engine.close();
    folder.delete();
    if (!scripts.stream().allMatch(Script::hasRun)) {
      throw new AssertionError("A script never ran. End it with succeeds(), returns() or fails().");
    }
  }

  /** Returns once the buses have no stop or command left to send. */
  void settle() {
    for (ControllerView controller : gateway().controllers()) {
      try {
        Waits.until(
            () -> operate(controller.name(), Spy.BARRIER, Map.of()).containsValue(false),
            () -> "No poll followed a stop.");
      } catch (DeviceException notOnline) {
        // Such a controller is being reconnected, which has no end to wait for.
      }
    }
  }

  /** Returns whether the runtime is stopping a shaft, or has lost a board. */
  boolean isTidyingUp() {
    return spy.isStopping()
        || gateway().controllers().stream()
            .anyMatch(each -> each.state() != ControllerState.ONLINE);
  }

  void respondWith(ReplyInterceptor.@Nullable Responder next) {
    responder = next;
  }

  Spy spy() {
    return spy;
  }

  Gateway gateway() {
    return engine.gateway();
  }
}
