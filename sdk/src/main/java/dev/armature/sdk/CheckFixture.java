package dev.armature.sdk;

import static dev.armature.sdk.ScriptResponder.hex;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.StopMode;
import dev.armature.api.link.Gpio;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Wire;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One driver on one new simulated board. A check can record and change the bytes between them. */
final class CheckFixture implements AutoCloseable {
  /** The driver and its board do not work together at all, so no check can run. */
  static final class NotReady extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotReady(String message) {
      super(message);
    }
  }

  static final String NAME = "kit";

  /** The simulated board answers at once, so only a lost reply takes this long. */
  static final Duration REPLY_TIMEOUT = Duration.ofMillis(10);

  private static final String PORT = "sim:kit";
  private static final double POLL_MS = 5;
  private static final int WRITES_SHOWN = 6;

  final DriverUnderTest subject;
  final Rig rig;
  final Witness witness = new Witness();
  final BoardRecording recording;

  private final AtomicInteger writesOutsideStops = new AtomicInteger();
  private final List<String> firstWrites = new CopyOnWriteArrayList<>();
  private volatile UnaryOperator<byte[]> replyFault = UnaryOperator.identity();

  CheckFixture(DriverUnderTest subject) {
    this.subject = subject;
    recording = new BoardRecording(subject.board());
    Simulator simulator = Simulator.unpaced().add(recording);
    rig = new Rig(witness.watch(subject.driver().get()), simulator);
    rig.withSerial(simulator.serial()).withGpio(counting(simulator.gpio()));
    rig.respondWith(
        (request, reply) -> {
          noteWrite();
          recording.add(request);
          transcribe(request, reply);
          witness.boardSaid(reply);
          return reply.length == 0 ? reply : replyFault.apply(reply);
        });
  }

  private GpioTransport counting(GpioTransport transport) {
    Proxies.Result counted =
        (line, none) ->
            (Gpio.Output)
                value -> {
                  noteWrite();
                  ((Gpio.Output) line).set(value);
                };
    return Proxies.after(
        GpioTransport.class,
        transport,
        "open",
        (chip, none) -> Proxies.after(GpioChip.class, (GpioChip) chip, "output", counted));
  }

  private void noteWrite() {
    if (!rig.spy().isStopping()) {
      writesOutsideStops.incrementAndGet();
    }
  }

  private void transcribe(byte[] request, byte[] reply) {
    if (firstWrites.size() < WRITES_SHOWN) {
      String answer = reply.length == 0 ? "no reply" : hex(reply);
      firstWrites.add("%n  %s -> %s".formatted(hex(request), answer));
    }
  }

  void connect(StopMode estop) {
    Map<String, String> settings = new HashMap<>(subject.settings());
    subject.driver().get().type().links().forEach(link -> settings.put(link.setting(), PORT));
    settings.put("estop", estop.name());
    settings.put("pollMs", Long.toString(Math.round(Math.max(POLL_MS, shortestPoll()))));
    if (subject.isSerial()) {
      settings.put("replyTimeoutMs", Long.toString(REPLY_TIMEOUT.toMillis()));
    }
    rig.configure(NAME, settings);
    Waits.until(() -> rig.state(NAME) != Rig.State.CONNECTING, this::status);
    if (rig.state(NAME) == Rig.State.MISCONFIGURED) {
      throw new NotReady(status() + " Change settings().");
    }
    try {
      awaitOnline();
    } catch (AssertionError e) {
      String bytes = firstWrites.isEmpty() ? "" : " It began:" + String.join("", firstWrites);
      throw new NotReady(e.getMessage() + " First make the driver connect to its board." + bytes);
    }
  }

  private double shortestPoll() {
    return rig.gateway().drivers().get(0).settings().stream()
        .filter(setting -> setting.name().equals("pollMs"))
        .mapToDouble(setting -> setting.min().orElse(POLL_MS))
        .sum();
  }

  /** Passes each of the board's replies through this, from now on. */
  void changeReplies(UnaryOperator<byte[]> change) {
    replyFault = change;
  }

  void restoreReplies() {
    replyFault = UnaryOperator.identity();
  }

  /** Counts the serial writes and changes of a GPIO line, but for those of stops. */
  int writes() {
    return writesOutsideStops.get();
  }

  Wire wire() {
    return rig.simulator().wire(PORT);
  }

  SimulatedBoard board() {
    return rig.board(NAME);
  }

  DeviceView device(Channel channel) {
    return rig.gateway().devices().stream()
        .filter(device -> device.channel().equals(channel.name()))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a channel's shaft, looked up by the channel's name and then by its shaft's. */
  Shaft shaft(Channel channel) {
    Map<String, Shaft> shafts = board().shafts();
    Shaft shaft = shafts.getOrDefault(channel.name(), shafts.get(channel.shaft()));
    if (shaft == null) {
      throw new NotReady(
          "The board has no shaft named " + channel.name() + ". Add it to shafts().");
    }
    return shaft;
  }

  Receipt send(Channel channel, Action action) {
    Command command = new Command(device(channel).id(), action, Lifetime.Fixed.UNTIL_STOPPED);
    return Waits.result(rig.gateway().submit(Rig.CLIENT, List.of(command))).get(0);
  }

  void stop(Channel channel, StopMode mode) {
    send(channel, mode == StopMode.HOLD ? Action.STOP : Action.RELEASE);
  }

  /** Runs a call that may fail, and returns the failure. The driver must not crash over it. */
  Optional<DeviceException> attempt(Runnable call) {
    try {
      call.run();
      return Optional.empty();
    } catch (DeviceException e) {
      refuseCrash();
      return Optional.of(e);
    }
  }

  boolean isOnline() {
    return rig.state(NAME) == Rig.State.ONLINE;
  }

  void awaitOnline() {
    await(this::isOnline, this::status);
  }

  String status() {
    return "The controller is %s. %s"
        .formatted(rig.gateway().controller(NAME).state().label(), rig.message(NAME))
        .strip();
  }

  /** Waits for a condition, but not past a crash of the driver. */
  void await(BooleanSupplier condition, Supplier<String> otherwise) {
    Waits.until(
        subject.waitLimit(),
        () -> {
          boolean holds = condition.getAsBoolean();
          refuseCrash();
          return holds;
        },
        otherwise);
  }

  /** Fails if the runtime has given up on the driver, which threw something untyped or hung. */
  void refuseCrash() {
    String message = rig.message(NAME);
    ConformanceCheck.require(
        !message.startsWith("The driver failed"), () -> message.split(" Report this")[0]);
  }

  @Override
  public void close() {
    rig.close();
  }
}
