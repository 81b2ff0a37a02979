package dev.armature.itest.safety.soak;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceKind;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The controllers of one type, which share a bus, and the clients that command them. One thread's.
 */
final class Lane {
  final String type;
  private final Gateway gateway;
  private final Simulator simulator;
  private final Judge judge;
  private final Random dice;
  private final List<String> controllers;
  private final List<DeviceView> devices;
  private final Map<String, Judge.Watched> shafts = new LinkedHashMap<>();
  private final List<CompletableFuture<?>> pending = new ArrayList<>();
  private final List<String> story = new ArrayList<>();
  private int accepted;

  Lane(String type, Gateway gateway, Simulator simulator, Judge judge, Random dice) {
    this.type = type;
    this.gateway = gateway;
    this.simulator = simulator;
    this.judge = judge;
    this.dice = dice;
    this.controllers =
        gateway.controllers().stream()
            .filter(each -> each.type().equals(type))
            .map(ControllerView::name)
            .toList();
    this.devices =
        gateway.devices().stream()
            .filter(each -> each.driver().equals(type) && each.kind() != DeviceKind.ENCODER)
            .toList();
    Map<String, Judge.Watched> byShaft = new HashMap<>();
    for (DeviceView device : devices) {
      String channel = type.equals("supermodified") ? "motor" : device.channel();
      shafts.put(
          device.id(),
          byShaft.computeIfAbsent(
              device.controller() + "." + channel,
              name -> judge.watch(name, board(device.controller()), channel, !isSerial())));
    }
  }

  /** Waits for what must come true in the end, however loaded the machine. */
  static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("Waited a minute for " + what);
      }
      LockSupport.parkNanos(5_000_000);
    }
  }

  boolean isSerial() {
    return !type.equals("servo8");
  }

  List<String> controllers() {
    return controllers;
  }

  String anyController() {
    return controllers.get(dice.nextInt(controllers.size()));
  }

  SimulatedBoard board(String controller) {
    return simulator.board(controller).orElseThrow();
  }

  Map<String, String> settings(String controller) {
    return gateway.controller(controller).settings();
  }

  boolean isAllOffline() {
    return controllers.stream()
        .allMatch(each -> gateway.controller(each).state() == ControllerState.OFFLINE);
  }

  int accepted() {
    return accepted;
  }

  void note(String event) {
    story.add(event);
  }

  /** Returns how things stand and the newest events, for a report. */
  String story() {
    List<String> states =
        controllers.stream()
            .map(gateway::controller)
            .map(each -> each.state() + " " + each.message())
            .toList();
    List<DeviceView> owned =
        gateway.devices().stream()
            .filter(each -> each.driver().equals(type) && each.owner().isPresent())
            .toList();
    return "%s %s, in motion %s: %s"
        .formatted(
            type, states, owned, story.subList(Math.max(0, story.size() - 25), story.size()));
  }

  /** Sends one or two random commands, and does not wait. */
  void command(Lifetime lifetime, boolean mayMove) {
    Client client = new Client("soak", type + dice.nextInt(2));
    try {
      if (!isSerial() && dice.nextInt(3) == 0) {
        shafts.values().stream().filter(any -> mayMove).forEach(judge::allow);
        note("sweep");
        pending.add(gateway.operate(client, controllers.get(0), "sweep", Map.of(), lifetime));
        return;
      }
      List<Command> commands = new ArrayList<>();
      for (int left = 1 + dice.nextInt(3) / 2; left > 0; left--) {
        DeviceView device = devices.get(dice.nextInt(devices.size()));
        commands.add(new Command(device.id(), action(device), lifetime));
        if (mayMove) {
          judge.allow(shafts.get(device.id()));
        }
      }
      note(commands.stream().map(each -> each.device() + " " + each.action()).toList().toString());
      pending.add(gateway.submit(client, commands));
    } catch (DeviceException e) {
      note("refused: " + e.reason());
    }
  }

  private Action action(DeviceView device) {
    double share = (0.1 + 0.7 * dice.nextDouble()) * (dice.nextBoolean() ? 1 : -1);
    if (device.kind() == DeviceKind.SERVO) {
      return Action.position(dice.nextDouble());
    }
    if (device.abilities().contains("move") && dice.nextBoolean()) {
      double usual = Math.min(device.ranges().get("rate").max(), 2000);
      return Action.moveBy(
          (long) (share * 3000),
          dice.nextBoolean() ? OptionalDouble.empty() : OptionalDouble.of(Math.abs(share) * usual));
    }
    if (device.kind() == DeviceKind.STEPPER) {
      return Action.run(share * 1000);
    }
    return device.ranges().containsKey("rpm") && dice.nextBoolean()
        ? Action.rpm(share * device.ranges().get("rpm").max())
        : Action.power(share);
  }

  /** Returns once no command is waiting or on the wire. */
  void awaitCommands() {
    await("the commands to end", () -> pending.stream().allMatch(CompletableFuture::isDone));
    accepted += (int) pending.stream().filter(each -> !each.isCompletedExceptionally()).count();
    pending.clear();
  }

  /**
   * Stops everything. A stop that is confirmed is final at once, whatever is wrong with the wire.
   */
  void stopEach() {
    for (DeviceView device : devices) {
      Action stop = dice.nextBoolean() ? Action.STOP : Action.RELEASE;
      try {
        gateway
            .submit(new Client("soak", "stopper"), List.of(new Command(device.id(), stop)))
            .join();
        note(device.id() + " " + stop);
        judge.forbid(shafts.get(device.id()), "a confirmed " + stop);
      } catch (CompletionException e) {
        note(device.id() + " " + stop + " unconfirmed");
      }
    }
  }

  void abandon() {
    gateway.abandon(client -> client.name().startsWith(type), "the client is gone");
  }

  /**
   * Waits until the gateway has nothing more to say of any motion, and holds the shafts to that.
   */
  void awaitRest(String since) {
    await(
        "rest after " + since,
        () ->
            isOnline()
                && devices.stream()
                    .map(each -> gateway.device(each.id()))
                    .allMatch(each -> each.owner().isEmpty() && !each.reading().stopUnconfirmed()));
    // The stop that ends a motion may still be on its way. Whatever is queued now comes after it.
    await(
        "the bus to catch up",
        () -> devices.stream().allMatch(each -> isDone(each, Action.CLEAR_FAULT)));
    forbidAll(since);
  }

  private boolean isDone(DeviceView device, Action action) {
    try {
      gateway
          .submit(new Client("soak", "operator"), List.of(new Command(device.id(), action)))
          .join();
      return true;
    } catch (CompletionException | DeviceException e) {
      return false;
    }
  }

  void forbidAll(String since) {
    note("at rest after " + since);
    shafts.values().forEach(shaft -> judge.forbid(shaft, since));
  }

  boolean isOnline() {
    return controllers.stream()
        .allMatch(each -> gateway.controller(each).state() == ControllerState.ONLINE);
  }
}
