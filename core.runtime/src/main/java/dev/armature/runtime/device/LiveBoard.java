package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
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
import dev.armature.runtime.link.TrafficCounter;
import dev.armature.runtime.settings.CommonSettings;
import dev.armature.runtime.settings.ControllerConfig;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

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
  public volatile ControllerConfig config;

  /** The place in line of the pending stop of the whole board. */
  public long stopAllTicket;

  private final RuntimeContext runtime;
  private final boolean tripOnLoss;
  private final List<Runnable> afterPoll = new ArrayList<>();
  private final List<Motion> stoppedMotions = new ArrayList<>();
  private ControllerState state = ControllerState.CONNECTING;
  private String message;
  private boolean awaitsFirstConnect = true;
  private boolean driverFailed;
  private volatile boolean closing;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private @Nullable CompletableFuture<Void> stopAllOwed;

  public LiveBoard(
      RuntimeContext runtime,
      EmergencyLatch latch,
      BoardBus bus,
      LoadedDriver driver,
      ControllerConfig config,
      Settings settings,
      OpenedController opened) {
    this.runtime = runtime;
    this.latch = latch;
    this.bus = bus;
    this.driver = driver;
    this.config = config;
    this.opened = opened;
    this.endpoint = driver.endpoint(config.name(), settings);
    this.message = "Connecting on " + endpoint.location() + ".";
    CommonSettings common = settings.as(CommonSettings.class);
    this.stopMode = common.estop();
    this.tripOnLoss = common.tripOnLoss();
    this.schedule = new PollSchedule(Duration.ofMillis(common.pollMs()));
    Optional<Duration> replyTimeout =
        Optional.ofNullable(settings.all().get("replyTimeoutMs"))
            .map(Long::parseLong)
            .map(Duration::ofMillis);
    this.terms =
        new LinkUser.Terms(
            config.name(), driver.type().turnaround(), replyTimeout, new TrafficCounter());

    Map<String, LiveShaft> byName = new LinkedHashMap<>();
    List<ChannelDevice> all = new ArrayList<>();
    for (DeviceSpec spec : opened.devices()) {
      LiveShaft shaft =
          byName.computeIfAbsent(spec.channel().shaft(), unused -> new LiveShaft(runtime, this));
      ChannelDevice device = new ChannelDevice(runtime, spec, shaft);
      shaft.devices.add(device);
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
    return !driverFailed || isUnconfirmed();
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

  public boolean isUnconfirmed() {
    return shafts.stream().anyMatch(shaft -> shaft.stops.isUnconfirmed());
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
                    new ControllerView.OperationView(operation.signature(), operation.effect()))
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

  /** Notes that the board has confirmed {@link Controller#stopAll}. */
  public void stoppedAll() {
    shafts.forEach(shaft -> shaft.stops.allConfirmed());
  }

  /** Asks for a stop of the whole board. The future completes once that has been tried. */
  public CompletableFuture<Void> stopAll(String why) {
    if (bus.queue().hasCalls()) {
      bus.queue().discard(call -> call.energises(this), QueuedCall.stopped(why));
    }
    for (LiveShaft shaft : shafts) {
      shaft.beforeStopAll();
    }
    oweStopAll();
    return Objects.requireNonNull(stopAllOwed);
  }

  void oweStopAll() {
    if (stopAllOwed == null) {
      stopAllOwed = new CompletableFuture<>();
      stopAllTicket = runtime.nextTicket();
    }
    bus.stopAllOwed(this);
  }

  public boolean owesStopAll() {
    return stopAllOwed != null;
  }

  /** Ends a motion as stopped, once the owed stop is done and its result has been read. */
  void endAfterStopAll(Motion motion) {
    stoppedMotions.add(motion);
  }

  /** Notes that the owed stop of the whole board is confirmed, or that nothing more can be done. */
  public void stopAllDone() {
    for (Motion motion : stoppedMotions) {
      afterPoll.add(() -> runtime.lock.complete(motion.ending, MoveOutcome.STOPPED));
    }
    stoppedMotions.clear();
    schedule.now();
    if (!isOnline() || closing) {
      runAll(afterPoll);
    }
    if (stopAllOwed != null) {
      runtime.lock.complete(stopAllOwed);
      stopAllOwed = null;
    }
    if (closing) {
      leave();
    }
  }

  /** Stops the board and takes it off its bus. The future completes when it is off. */
  public CompletableFuture<Void> close(String why) {
    if (closing) {
      return closed;
    }
    closing = true;
    if (isRunning()) {
      runtime.journal.stopped(
          Client.GATEWAY, name(), StopCause.CONTROLLER_CLOSED, "stopped: " + why);
    }
    shafts.forEach(shaft -> shaft.endClaim(why));
    bus.queue().discard(call -> call.concerns(this), notOnline());
    var unused = stopAll(why);
    return closed;
  }

  private void leave() {
    awaitsFirstConnect = false;
    state = ControllerState.OFFLINE;
    shafts.forEach(shaft -> shaft.stops.fail(notOnline()));
    bus.remove(this);
    runtime.lock.complete(closed);
    if (isUnconfirmed()) {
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
    awaitsFirstConnect = false;
    setState(next, why);
    DeviceException failure = new DeviceException(reason, String.valueOf(notOnline().getMessage()));
    bus.queue().discard(call -> call.energises(this), failure);
    bus.queue().cancelSteps(this, null);
    if (wasRunning || driverFailed) {
      oweStopAll();
    }
    shafts.forEach(shaft -> shaft.lost(failure));
    runAll(afterPoll);
    if (wasRunning) {
      String alarm = name() + " was lost while a motor was running. " + why;
      runtime.journal.stopped(Client.GATEWAY, name(), StopCause.CONTROLLER_LOST, "alarm: " + alarm);
      runtime.events.warn("Alarm: " + alarm);
      runtime.events.publish(new GatewayEvent.Alarm(name(), alarm));
      if (tripOnLoss) {
        var unused = latch.trip(Client.GATEWAY, name() + " was lost while a motor was running");
      }
    }
  }

  private void setState(ControllerState next, String why) {
    boolean changed = next != state;
    if (!changed && why.equals(message)) {
      return;
    }
    state = next;
    message = why;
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
