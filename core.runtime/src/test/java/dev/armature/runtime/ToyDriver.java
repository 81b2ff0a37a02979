package dev.armature.runtime;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.Procedure;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.Step;
import dev.armature.api.driver.StopMode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** A driver with one channel of each kind, whose samples and failures a test dictates. */
final class ToyDriver implements Driver {
  @ObjectClassDefinition
  @interface Config {
    int baud() default 9600;

    @AttributeDefinition(min = "1", max = "9")
    int address() default 1;

    int microsteps() default 1;
  }

  final Map<String, Supplier<Sample>> samples = new ConcurrentHashMap<>();
  final AtomicReference<Step> onNextPoll = new AtomicReference<>();
  volatile Step onPower = () -> {};
  volatile Runnable onOpen = () -> {};
  volatile Step onStop = () -> {};
  volatile Step onStopAll = () -> {};
  volatile boolean onGpioToo;
  volatile boolean homes;
  volatile Runnable onAffects = () -> {};
  volatile String servoShaft = "servo";
  volatile ControllerContext lastContext;

  private final String type;

  ToyDriver(String type) {
    this.type = type;
  }

  private static byte[] line(String text) {
    return (text + "\n").getBytes(StandardCharsets.ISO_8859_1);
  }

  private static Exchange<String> exchange(int address, String request) {
    return Exchange.fixed(
        line(address + " " + request),
        5,
        reply -> {
          if (!Arrays.equals(reply, line(address + " ok"))) {
            throw new BadReplyException("not ok");
          }
          return "a toy";
        });
  }

  @Override
  public DriverType type() {
    return DriverType.serial(type, "Toy", Config.class, Duration.ZERO)
        .alsoOn(onGpioToo ? DriverType.Link.GPIO : DriverType.Link.SERIAL)
        .channels(DeviceKind.MOTOR, "motor", "wheel", "spare")
        .channels(DeviceKind.ENCODER, "encoder")
        .channels(DeviceKind.STEPPER, "stepper")
        .channels(DeviceKind.SERVO, "servo");
  }

  @Override
  public List<Frame> resync() {
    return List.of(Frame.of(line("* resync")));
  }

  @Override
  public List<Frame> broadcastStop(StopMode mode) {
    return List.of(Frame.of(line("* " + mode)));
  }

  @Override
  public Optional<Probe> probe() {
    return Optional.of(
        Probe.of(
            List.of(9600, 19200),
            1,
            4,
            address -> exchange(address, address == 3 ? "who \u00a1" : "who")));
  }

  @Override
  public List<Procedure> procedures() {
    return List.of(
        Signature.named("await-button", "Waits.")
            .guides(
                (arguments, link, say) -> {
                  say.accept("Press the button.");
                  try {
                    link.listen(Optional::of, Duration.ofMinutes(1));
                  } finally {
                    link.send(line("* tidy"));
                  }
                  return Map.of();
                }));
  }

  @Override
  public Controller open(ControllerContext context) {
    onOpen.run();
    lastContext = context;
    return new Toy(context);
  }

  private final class Toy implements Controller {
    private final ControllerContext context;
    private final int address;

    Toy(ControllerContext context) {
      this.context = context;
      this.address = context.settings(Config.class).address();
    }

    private void tell(String request) throws IOException {
      context.serial().exchange(exchange(address, request).repeatable());
    }

    @Override
    public List<Channel> channels() {
      Odometer ticks = context.memory().odometer("ticks");
      Channel.Moves moves =
          new Channel.Moves(
              new Channel.Rates(1, 1000, 100),
              (distance, rate) ->
                  context.serial().exchange(exchange(address, "by " + distance + " " + rate)),
              (position, rate) -> tell("to " + position + " " + rate));
      Odometer steps = context.memory().odometer("steps");
      Channel stepper = Channel.stepper("stepper", steps, moves, rate -> tell("run " + rate));
      return List.of(
          Channel.motor("motor", this::power)
              .withSpeed(300, rpm -> tell("rpm " + rpm))
              .withPosition(ticks)
              .countedBy(),
          Channel.motor("wheel", power -> tell("wheel " + power)),
          Channel.encoder("encoder", ticks, 100).onShaftOf("motor").countedBy(),
          homes ? stepper.withHoming(() -> steps.set(0)) : stepper,
          Channel.servo("servo", position -> tell("servo " + position)).onShaftOf(servoShaft));
    }

    private void power(double power) throws IOException {
      tell("power " + power);
      onPower.run();
    }

    @Override
    public List<Operation> operations() {
      Operation.Body sweep =
          arguments -> {
            tell("sweep");
            return Map.of();
          };
      return List.of(
          Signature.named("double", "Doubles.")
              .takes(Parameter.integer("value", "A digit.").range(0, 9))
              .gives(Parameter.integer("twice", "Twice that."))
              .does(arguments -> Map.of("twice", 2 * arguments.integer("value"))),
          Signature.named("sweep", "Sweeps.")
              .does(sweep)
              .affects(
                  Operation.Effect.RUNS,
                  arguments -> {
                    onAffects.run();
                    return List.of("servo");
                  }),
          Signature.named("tune", "Tunes.").does(sweep).configures(),
          Signature.named("relay", "Switches.")
              .takes(Parameter.bool("on", "On or off."))
              .does(
                  arguments -> {
                    tell("relay " + arguments.bool("on"));
                    return Map.of();
                  })
              .switches(
                  arguments ->
                      Optional.of(
                          new Operation.Output(
                              "relay", arguments.bool("on"), () -> tell("relay false")))),
          Signature.named("lamp", "Lights.").does(sweep).affects(Operation.Effect.POWERS, "wheel"));
    }

    @Override
    public void stopAll(StopMode mode) throws IOException {
      tell("all " + mode);
      onStopAll.run();
    }

    @Override
    public void stop(String channel, StopMode mode) throws IOException {
      tell(mode + " " + channel);
      onStop.run();
    }

    @Override
    public List<Frame> stopFrames(StopMode mode) {
      return List.of(Frame.of(line("raw " + address + " " + mode)));
    }

    @Override
    public void setUp() throws IOException {
      tell("set-up");
    }

    @Override
    public void stage() throws IOException {
      tell("stage");
    }

    @Override
    public void fire() throws IOException {
      tell("fire");
    }

    @Override
    public Map<String, Sample> poll() throws IOException {
      Step surprise = onNextPoll.getAndSet(null);
      if (surprise != null) {
        surprise.run();
      }
      tell("poll");
      return Stream.of("motor", "wheel", "encoder", "stepper", "servo")
          .collect(
              Collectors.toMap(
                  name -> name,
                  name -> samples.getOrDefault(name, () -> Sample.moving(false)).get()));
    }
  }
}
