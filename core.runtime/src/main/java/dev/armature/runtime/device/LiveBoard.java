package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Fault;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.driver.DeviceSpec;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.OpenedController;
import dev.armature.runtime.events.StopCause;
import dev.armature.runtime.link.LinkUser;
import dev.armature.runtime.settings.CommonSettings;
import dev.armature.runtime.settings.ControllerConfig;
import dev.armature.runtime.state.ControllerMemory;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** An open controller: the driver's object, its shafts, and the state of its connection. */
public final class LiveBoard {
  /** The order in which to stop boards: those that answer first, and of them the running ones. */
  public static final Comparator<LiveBoard> STOP_ORDER =
      Comparator.<LiveBoard, Boolean>comparing(board -> !board.isOnline())
          .thenComparing(board -> !board.isRunning());

  public final BoardBus bus;
  public final EmergencyLatch latch;
  public final LoadedDriver driver;
  public final OpenedController opened;
  public final Endpoint endpoint;
  public final LinkUser.Terms terms;
  public final StopMode stopMode;
  public final List<LiveShaft> shafts;
  public final List<ChannelDevice> devices;
  public final PollSchedule schedule;
  public final BoardStops stops;
  public final PowerOutputs outputs;
  public final ControllerMemory memory;
  public volatile ControllerConfig config;

  /** Whether its port's name has come to stand for another adapter than its own. */
  public volatile boolean onWrongAdapter;

  private final RuntimeContext runtime;
  private final boolean tripOnLoss;
  private final List<Runnable> afterPoll = new ArrayList<>();

  private ControllerState state = ControllerState.CONNECTING;
  private String message;
  private boolean awaitsFirstConnect = true;
  private boolean driverFailed;
  private volatile boolean closing;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** What opening a controller has produced. */
  public record Parts(
      LoadedDriver driver,
      ControllerConfig config,
      Settings settings,
      OpenedController opened,
      ControllerMemory memory) {}

  public LiveBoard(
      RuntimeContext runtime,
      EmergencyLatch latch,
      BoardBus bus,
      ShaftRecords records,
      Parts parts) {
    Settings settings = parts.settings();
    this.runtime = runtime;
    this.latch = latch;
    this.bus = bus;
    this.memory = parts.memory();
    this.stops = new BoardStops(runtime, this);
    this.outputs = new PowerOutputs(runtime, this, records);
    this.driver = parts.driver();
    this.config = parts.config();
    this.opened = parts.opened();
    this.endpoint = driver.endpoint(config.name(), settings);
    this.message = "Connecting on " + endpoint.location() + ".";
    CommonSettings common = settings.as(CommonSettings.class);
    this.stopMode = common.estop();
    this.tripOnLoss = common.tripOnLoss();
    this.schedule = new PollSchedule(Duration.ofMillis(common.pollMs()));
    this.terms = LinkUser.Terms.of(endpoint, driver.type().turnaround());

    Map<String, LiveShaft> byName = new LinkedHashMap<>();
    List<ChannelDevice> all = new ArrayList<>();
    for (DeviceSpec spec : opened.devices()) {
      LiveShaft shaft =
          byName.computeIfAbsent(
              spec.channel().shaft(),
              name -> new LiveShaft(runtime, this, records.of(memory, name)));
      ChannelDevice device = new ChannelDevice(runtime, spec, shaft);
      shaft.devices.add(device);
      records.noteDevice(device.id, records.of(memory, spec.channel().shaft()));
      all.add(device);
    }
    this.shafts = List.copyOf(byName.values());
    this.devices = List.copyOf(all);
  }

  public String name() {
    return endpoint.controller();
  }

  public Controller controller() {
    return opened.controller();
  }

  /** Returns a channel's device, which the driver itself has named. */
  public ChannelDevice device(String channel) {
    return devices.stream()
        .filter(device -> device.channel.name().equals(channel))
        .findFirst()
        .orElseThrow(
            () ->
                new DeviceException(
                    Reason.INVALID,
                    name() + " has no channel " + channel + " with these settings."));
  }

  public ControllerState state() {
    return state;
  }

  public boolean isOnline() {
    return state == ControllerState.ONLINE;
  }

  /**
   * Returns whether its first connect is still to come. Commands wait for that one, and no other.
   */
  public boolean awaitsFirstConnect() {
    return awaitsFirstConnect;
  }

  boolean isReachable() {
    return awaitsFirstConnect || isOnline();
  }

  /**
   * Returns whether the bus visits it regularly: to poll, to connect, or to repeat raw stop frames.
   */
  public boolean isScheduled() {
    return !driverFailed || stops.isUnconfirmed();
  }

  /** Returns whether the driver has thrown or hung, and must not be called again. */
  public boolean hasDriverFailed() {
    return driverFailed;
  }

  /** Needs no lock. */
  public boolean isClosing() {
    return closing;
  }

  public boolean isRunning() {
    return shafts.stream().anyMatch(LiveShaft::isRunning);
  }

  public void refuseUnlessReachable() {
    if (closing || !isReachable()) {
      throw notOnline();
    }
  }

  /** Refuses what may not move or power these shafts just now. */
  public void refuseMotion(Client client, List<LiveShaft> moved) {
    latch.refuseIfLatched();
    moved.forEach(shaft -> shaft.refuseIfClaimed(client));
    refuseUnlessReachable();
    moved.forEach(LiveShaft::refuseIfFaulted);
    moved.forEach(LiveShaft::refuseIfUnsaved);
    if (bus.isReserved()) {
      throw new DeviceException(
          Reason.REFUSED,
          "A scan or a commissioning step has " + bus.location() + ". Wait for it, or cancel it.");
    }
  }

  public DeviceException notOnline() {
    return new DeviceException(
        Reason.OFFLINE,
        closing
            ? name()
                + " is closing, since its settings, its driver or the gateway changed. Try again."
            : name()
                + " is "
                + (state == ControllerState.FAULT ? "in " : "")
                + state.label()
                + ". "
                + message);
  }

  public ControllerView view() {
    return new ControllerView(
        name(),
        endpoint.type(),
        state,
        message,
        driver.version(),
        endpoint.location(),
        config.settings(),
        devices.stream().map(device -> device.id).toList(),
        opened.operations().values().stream()
            .map(
                operation ->
                    new ControllerView.OperationView(
                        operation.signature(), operation.effect(), operation.isConfiguring()))
            .toList(),
        terms.counter().counters());
  }

  /** Polls. Called on the bus's thread, without the lock. */
  public void poll() throws IOException {
    Map<String, Sample> samples = samples();
    runtime.lock.run(() -> accept(samples));
  }

  /** Asks the driver for samples. Called on the bus's thread, without the lock. */
  public Map<String, Sample> samples() throws IOException {
    Map<String, Sample> samples = Map.copyOf(controller().poll());
    for (ChannelDevice device : devices) {
      if (!samples.containsKey(device.channel.name())) {
        throw new IllegalStateException("poll() gave no sample for " + device.channel.name());
      }
    }
    return samples;
  }

  private void accept(Map<String, Sample> samples) {
    if (driverFailed) {
      return;
    }
    Instant now = Instant.now();
    for (LiveShaft shaft : shafts) {
      for (ChannelDevice device : shaft.devices) {
        for (Fault fault : Objects.requireNonNull(samples.get(device.channel.name())).faults()) {
          if (fault.blocking()) {
            shaft.raise(fault);
          }
        }
      }
      for (ChannelDevice device : shaft.devices) {
        device.read(Objects.requireNonNull(samples.get(device.channel.name())), now);
      }
      shaft.follow(samples);
    }
    if (!isRunning()) {
      memory.saveIfSettled();
    }
    runAll(afterPoll);
  }

  /** Brings the next poll forward, and runs these under the lock once it is done or has failed. */
  void pollSoon(List<Runnable> then) {
    afterPoll.addAll(then);
    schedule.now();
  }

  public void connected(Map<String, Sample> samples) {
    awaitsFirstConnect = false;
    setState(ControllerState.ONLINE, "");
    accept(samples);
  }

  /** Goes on after a stop of the whole board, and runs these once its result has been read. */
  void stopped(List<Runnable> then) {
    pollSoon(then);
    if (!isOnline() || closing) {
      runAll(afterPoll);
    }
    if (closing) {
      leave();
    }
  }

  /**
   * Stops the board and takes it off its bus. The future completes when it is off.
   *
   * @param withAll whether all boards are closing, so that none is left to run on without this one
   */
  public CompletableFuture<Void> close(String why, boolean withAll) {
    if (closing) {
      return closed;
    }
    closing = true;
    if (isRunning()) {
      runtime.journal.stopped(
          Client.GATEWAY, name(), StopCause.CONTROLLER_CLOSED, "stopped: " + why);
      if (!withAll) {
        tripIfAsked(name() + " was closed while a motor was running: " + why);
      }
    }
    bus.queue().discard(call -> call.concerns(this), notOnline());
    var unused = stops.request(why);
    return closed;
  }

  private void leave() {
    awaitsFirstConnect = false;
    state = ControllerState.OFFLINE;
    shafts.forEach(shaft -> shaft.stops.fail(notOnline()));
    bus.remove(this);
    runtime.lock.complete(closed);
    if (stops.mayRun()) {
      runtime.events.warn(
          name() + " closed with a stop unconfirmed. Check that its motors are at rest.");
    }
  }

  /** Gives up on a driver that has thrown or hung. Its raw stop frames go out in its place. */
  public void giveUpDriver(String why) {
    driverFailed = true;
    lose(ControllerState.FAULT, why, Reason.OFFLINE);
  }

  /** Ends all motion and all waiting, since the board can no longer be relied on. */
  public void lose(ControllerState next, String why, Reason reason) {
    boolean wasRunning = isOnline() && isRunning();
    boolean wasPowered = isOnline() && stops.mayRun();
    awaitsFirstConnect = false;
    setState(next, why);
    DeviceException failure = new DeviceException(reason, String.valueOf(notOnline().getMessage()));
    bus.queue().discard(call -> call.energises(this), failure);
    bus.queue().cancelSteps(this, null);
    if (wasPowered || driverFailed) {
      stops.owe();
    }
    shafts.forEach(shaft -> shaft.lost(failure));
    runAll(afterPoll);
    if (wasRunning) {
      String alarm = name() + " was lost while a motor was running. " + why;
      runtime.journal.stopped(Client.GATEWAY, name(), StopCause.CONTROLLER_LOST, "alarm: " + alarm);
      runtime.events.warn("Alarm: " + alarm);
      runtime.events.publish(new GatewayEvent.Alarm(name(), alarm));
      tripIfAsked(name() + " was lost while a motor was running");
    }
  }

  /**
   * Trips the emergency stop if the settings say that no other motor may run on without this board.
   */
  void tripIfAsked(String reason) {
    if (tripOnLoss) {
      var unused = latch.trip(Client.GATEWAY, reason);
    }
  }

  private void setState(ControllerState next, String why) {
    boolean changed = next != state;
    if (!changed && why.equals(message)) {
      return;
    }
    state = next;
    message = why;
    runtime.watchdog.plansChanged(false);
    runtime.events.publish(new GatewayEvent.ControllerChanged(view()));
    if (changed) {
      announce(runtime, name(), next, isOnline() ? "on " + endpoint.location() : why);
      if (!isOnline()) {
        devices.forEach(ChannelDevice::restate);
      }
    }
  }

  /** Records and logs a controller's new state. */
  public static void announce(
      RuntimeContext runtime, String name, ControllerState state, String why) {
    String text = state.label() + (state == ControllerState.ONLINE ? " " : ": ") + why;
    runtime.journal.add(Client.GATEWAY, name, text);
    if (state == ControllerState.ONLINE) {
      runtime.events.info(name + " is " + text);
    } else {
      runtime.events.warn(name + (state == ControllerState.FAULT ? " is in " : " is ") + text);
    }
  }

  private static void runAll(List<Runnable> actions) {
    actions.forEach(Runnable::run);
    actions.clear();
  }
}
