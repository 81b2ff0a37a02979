package dev.armature.itest.safety.soak;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceKind;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Lifetime.Fixed;
import dev.armature.internal.gateway.Receipt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The clients of one bus, and their commands. Used by one thread at a time. */
final class Clients {
  static final Client OPERATOR = new Client("soak", "operator");

  private final TestBus bus;
  private final Dice dice;
  private final List<CompletableFuture<?>> pending = new ArrayList<>();
  private int named;
  private int accepted;

  Clients(TestBus bus) {
    this.bus = bus;
    this.dice = bus.dice;
  }

  /** Returns a client that is new, so that no earlier stop can make the gateway refuse it. */
  Client newClient() {
    return new Client(bus.type, "client" + named++);
  }

  /** Returns how many calls the boards have carried out. */
  int accepted() {
    return accepted;
  }

  /**
   * Sends one or two random commands, and does not wait. Some are beyond the limits.
   *
   * @param mayMove false if the gateway has to refuse them
   */
  void sendAny(List<WatchedShaft> shafts, Lifetime lifetime, boolean mayMove) {
    if (!bus.isSerial() && dice.oneIn(3)) {
      sweep(newClient(), lifetime, mayMove);
      return;
    }
    List<Command> commands = new ArrayList<>();
    for (WatchedShaft shaft :
        Stream.generate(() -> dice.pick(shafts)).limit(dice.nextInt(1, 3)).distinct().toList()) {
      String device = shaft.board.device(dice.pick(shaft.channels));
      Dice own = new Dice(dice.nextLong());
      view(device).ifPresent(view -> commands.add(new Command(device, any(view, own), lifetime)));
      if (mayMove) {
        shaft.allow();
      }
    }
    pending.add(submit(newClient(), commands));
  }

  /** Sets shafts going until they are stopped, and returns once the boards have the commands. */
  void run(Client client, List<WatchedShaft> shafts) {
    if (bus.isSerial()) {
      for (WatchedShaft shaft : shafts) {
        shaft.allow();
        Action action = setPoint(shaft, dice.nextBoolean());
        pending.add(
            submit(client, List.of(new Command(shaft.device(), action, Fixed.UNTIL_STOPPED))));
      }
    } else {
      sweep(client, Fixed.UNTIL_STOPPED, true);
    }
    awaitCommands();
  }

  /** Returns one of two set-points that are within every limit. */
  static Action setPoint(WatchedShaft shaft, boolean forward) {
    if (shaft.channel().startsWith("servo")) {
      return Action.position(forward ? 0.7 : 0.3);
    }
    int sign = forward ? 1 : -1;
    return shaft.channel().startsWith("stepper")
        ? Action.run(sign * 200)
        : Action.power(sign * 0.18);
  }

  /** Sends one command and waits. Returns whether the board has confirmed it. */
  boolean confirm(Client client, String device, Action action) {
    return confirm(client, List.of(new Command(device, action)));
  }

  boolean confirm(Client client, List<Command> commands) {
    CompletableFuture<?> result = submit(client, commands);
    Waits.until("an answer to " + commands, result::isDone);
    return !result.isCompletedExceptionally();
  }

  /** Stops a shaft. A stop that is confirmed is final at once, whatever is wrong with the wire. */
  boolean stop(WatchedShaft shaft, Action stop) {
    boolean confirmed = confirm(OPERATOR, shaft.board.device(dice.pick(shaft.channels)), stop);
    if (confirmed) {
      shaft.forbid("a confirmed " + stop);
    }
    return confirmed;
  }

  void abandon() {
    bus.log.add("the clients are gone");
    bus.host.gateway().abandon(client -> client.origin().equals(bus.type), "the client is gone");
  }

  /** Returns once no command is waiting or on the wire. */
  void awaitCommands() {
    Waits.until("the commands to end", () -> pending.stream().allMatch(CompletableFuture::isDone));
    accepted += (int) pending.stream().filter(each -> !each.isCompletedExceptionally()).count();
    pending.clear();
  }

  /** Sends commands. A refusal fails the result. Thread-safe. */
  CompletableFuture<List<Receipt>> submit(Client client, List<Command> commands) {
    return logged(
        commands.stream().map(each -> each.device() + " " + each.action()).toList().toString(),
        () -> bus.host.gateway().submit(client, commands));
  }

  private void sweep(Client client, Lifetime lifetime, boolean mayMove) {
    if (mayMove) {
      bus.shafts.forEach(WatchedShaft::allow);
    }
    String chip = bus.boards.get(0).file.name();
    pending.add(
        logged(
            "sweep", () -> bus.host.gateway().operate(client, chip, "sweep", Map.of(), lifetime)));
  }

  private <T> CompletableFuture<T> logged(String what, Supplier<CompletableFuture<T>> call) {
    try {
      CompletableFuture<T> result = call.get();
      bus.log.add(what);
      return result;
    } catch (DeviceException e) {
      bus.log.add(what + " refused: " + e.reason());
      return CompletableFuture.failedFuture(e);
    }
  }

  private Optional<DeviceView> view(String device) {
    return bus.devices().stream().filter(each -> each.id().equals(device)).findAny();
  }

  /** Has dice of its own, so that a device that is absent does not shift the later choices. */
  private static Action any(DeviceView device, Dice dice) {
    double size = dice.oneIn(6) ? dice.nextDouble(1.1, 2) : dice.nextDouble(0.2, 1);
    double share = dice.nextBoolean() ? size : -size;
    Map<String, DeviceView.Range> ranges = device.ranges();
    DeviceView.Range travel = ranges.getOrDefault("position", new DeviceView.Range(-3000, 3000));
    double half = (travel.max() - travel.min()) / 2;
    double target = travel.min() + half + share * half;
    if (device.kind() == DeviceKind.SERVO) {
      return Action.position(target);
    }
    if (device.abilities().contains("home") && dice.oneIn(4)) {
      return Action.HOME;
    }
    double rate = ranges.containsKey("rate") ? Math.min(ranges.get("rate").max(), 2 * half * 8) : 0;
    if (device.abilities().contains("move") && dice.nextBoolean()) {
      OptionalDouble pace = dice.oneIn(3) ? OptionalDouble.empty() : OptionalDouble.of(size * rate);
      return dice.nextBoolean()
          ? Action.moveBy((long) (share * half), pace)
          : Action.moveTo((long) target, pace);
    }
    if (device.kind() == DeviceKind.STEPPER) {
      return Action.run(share * rate);
    }
    return ranges.containsKey("rpm") && dice.nextBoolean()
        ? Action.rpm(share * ranges.get("rpm").max())
        : Action.power(share * ranges.get("power").max());
  }
}
