package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Lifetime.Fixed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The rounds that one bus plays by itself. Each begins and ends with its boards online and at rest.
 * Used by one thread at a time.
 */
final class BusRounds {
  final TestBus bus;
  final Clients clients;
  final FaultInjector faults;
  final PositionCheck positions;
  private final Dice dice;
  private final Supplier<Runnable> rounds;

  BusRounds(TestBus bus, Tally tally) {
    this.bus = bus;
    this.dice = bus.dice;
    this.clients = new Clients(bus);
    this.faults = new FaultInjector(bus, tally);
    this.positions = new PositionCheck(bus, clients);
    List<Runnable> all =
        new ArrayList<>(List.of(this::timeOut, this::stop, this::loseOwner, this::reconnect));
    all.addAll(
        List.of(this::loseControllerUnplugged, this::stopStream, this::claim, this::release));
    if (!faults.shaftsThatTrip().isEmpty()) {
      all.add(this::blockingFault);
    }
    this.rounds = dice.deck(all);
  }

  void playOne() {
    rounds.get().run();
    positions.checkAndRestore();
  }

  /** Sends commands and injects faults, in a random order. */
  void disturb(Lifetime lifetime, boolean mayMove) {
    clients.sendAny(bus.shafts, lifetime, mayMove);
    for (int left = 8 + dice.nextInt(24); left > 0; left--) {
      Waits.pause(dice.nextInt(40));
      if (dice.nextInt(5) < 2) {
        faults.injectAny();
      } else {
        clients.sendAny(bus.shafts, lifetime, mayMove);
      }
      if (dice.oneIn(6)) {
        faults.healWire();
      }
    }
  }

  /** Heals the bus, waits until the gateway tells of no motion, and holds the shafts to that. */
  void awaitRest(String since) {
    clients.awaitCommands();
    faults.heal();
    bus.boards.forEach(board -> board.file.awaitApplied());
    Waits.until(
        "rest after " + since,
        () ->
            bus.isAll(ControllerState.ONLINE)
                && bus.devices().stream()
                    .allMatch(each -> each.owner().isEmpty() && !each.reading().stopUnconfirmed())
                && hasCaughtUp());
    bus.log.add("at rest after " + since);
    for (WatchedShaft shaft : bus.shafts) {
      shaft.forbid(since);
      shaft.enforceFile();
    }
  }

  /**
   * Waits, by the shafts alone, for a stop that the gateway owes. It forbids nothing yet, since a
   * paced move also rests between its steps.
   */
  void awaitStopped(List<WatchedShaft> shafts, String since) {
    for (WatchedShaft shaft : shafts) {
      Waits.until(shaft + " to stop after " + since, () -> !shaft.now().isDriven());
    }
  }

  /** The stop that ends a motion may still be on its way. Whatever is queued now comes after it. */
  private boolean hasCaughtUp() {
    return clients.confirm(
        Clients.OPERATOR,
        bus.shafts.stream().map(shaft -> new Command(shaft.device(), Action.CLEAR_FAULT)).toList());
  }

  private void timeOut() {
    disturb(new Lifetime.Timeout(Duration.ofMillis(20 + dice.nextInt(200))), true);
    awaitRest("a time-out");
  }

  private void stop() {
    disturb(Fixed.UNTIL_STOPPED, true);
    bus.shafts.forEach(
        shaft -> clients.stop(shaft, dice.pick(List.of(Action.STOP, Action.RELEASE))));
    awaitRest("a stop");
  }

  private void loseOwner() {
    disturb(Fixed.UNTIL_STOPPED, true);
    clients.abandon();
    awaitRest("the loss of its owner");
  }

  private void reconnect() {
    disturb(Fixed.UNTIL_STOPPED, true);
    clients.awaitCommands();
    faults.disconnectAll();
    awaitRest("a reconnect");
  }

  /** A running board is unplugged, loses its controller, and is plugged in again. */
  private void loseControllerUnplugged() {
    TestBoard board = dice.pick(bus.boards);
    clients.run(clients.newClient(), board.shafts);
    faults.unplug(board);
    Waits.pause(dice.nextInt(150));
    faults.loseController(board);
    faults.healWire();
    bus.transport.start();
    if (!bus.isSerial()) {
      // It has no raw stop frames.
      bus.host.start(bus.driver());
    }
    awaitStopped(board.shafts, "the loss of its controller");
    awaitRest("the loss of its controller");
  }

  private void stopStream() {
    try (StreamingClient stream = new StreamingClient(clients, dice.pick(bus.shafts))) {
      faults.count("stream stopped");
      Action stop = dice.pick(List.of(Action.STOP, Action.RELEASE));
      if (clients.confirm(Clients.OPERATOR, stream.shaft.device(), stop)) {
        stream.forbid("another's " + stop);
      }
      stream.awaitSetPoints(4);
    }
    awaitRest("the end of a stream");
  }

  /** A fault outlives an edit. Clearing it does not let the stream that ran into it go on. */
  private void blockingFault() {
    WatchedShaft shaft = dice.pick(faults.shaftsThatTrip());
    try (StreamingClient stream = new StreamingClient(clients, shaft)) {
      faults.shortCircuit(shaft);
      stream.forbid("the over-current");
      if (dice.nextBoolean()) {
        clients.confirm(Clients.OPERATOR, shaft.device(), Action.CLEAR_FAULT);
        stream.awaitSetPoints(4);
      } else {
        stream.close();
        shaft.forbid("a fault that nobody cleared");
        editAndTry(shaft);
      }
    }
    awaitRest("an over-current");
  }

  /** A claim keeps others out through an edit, and its holder's motion ends when it lapses. */
  private void claim() {
    WatchedShaft shaft = dice.pick(bus.shafts);
    Client holder = clients.newClient();
    shaft.forbid("another's claim");
    bus.host.gateway().claim(holder, shaft.device(), Duration.ofHours(1));
    editAndTry(shaft);
    clients.run(holder, List.of(shaft));
    faults.count("claim lapsed");
    bus.host.gateway().claim(holder, shaft.device(), Duration.ofMillis(1 + dice.nextInt(100)));
    awaitStopped(List.of(shaft), "the lapse of a claim");
    // The holder of a sweep still owns the other seven servos.
    clients.abandon();
    awaitRest("the lapse of a claim");
  }

  /** Edits a shaft's file, and then sends commands that must be refused. */
  private void editAndTry(WatchedShaft shaft) {
    faults.edit(shaft.board);
    Waits.until(shaft + " to be online", () -> shaft.board.file.isIn(ControllerState.ONLINE));
    for (int left = 3; left > 0; left--) {
      clients.sendAny(List.of(shaft), Fixed.UNTIL_STOPPED, false);
      clients.awaitCommands();
      shaft.look();
    }
  }

  /** No stop powers what was released. Connecting does, where {@code estop = hold} asks for it. */
  private void release() {
    List<WatchedShaft> shafts = bus.shafts.stream().filter(WatchedShaft::holdsWithPower).toList();
    clients.run(clients.newClient(), shafts);
    for (WatchedShaft shaft : shafts) {
      boolean holds = shaft.board.file.is("estop", "hold");
      shaft.setStaysReleased(clients.stop(shaft, Action.RELEASE) && !holds);
    }
    if (dice.nextBoolean()) {
      faults.edit(dice.pick(bus.boards));
    }
    shafts.forEach(shaft -> clients.stop(shaft, Action.STOP));
    awaitRest("a release");
  }
}
