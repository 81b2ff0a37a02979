package dev.armature.itest.safety.soak;

import dev.armature.api.Fault;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.simulator.Noise;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The faults that can befall one bus, and their cure. Used by one thread at a time. */
final class FaultInjector {
  private static final List<String> TYPOS =
      List.of("adress = 1", "estop = relase", "pollMs 100", "replyTimeoutMs = 1,000");

  private final TestBus bus;
  private final Dice dice;
  private final Tally tally;
  private final Supplier<Consumer<TestBoard>> anyFault;
  private final Supplier<Consumer<TestBoard>> anyEdit;
  private final Supplier<Consumer<TestBoard>> anyLoss;

  FaultInjector(TestBus bus, Tally tally) {
    this.bus = bus;
    this.dice = bus.dice;
    this.tally = tally;
    anyEdit = dice.deck(List.of(this::editLimits, this::invert));
    anyLoss =
        dice.deck(
            List.of(
                this::mistype, this::delete, this::rename, this::stopDriver, this::stopTransport));
    List<Consumer<TestBoard>> faults =
        new ArrayList<>(
            List.of(this::unplug, this::silence, this::edit, this::edit, this::loseAndMend));
    // The servo chip has no replies to spoil, and cannot lose power in mid-word without a person.
    if (bus.isSerial()) {
      faults.addAll(List.of(this::mute, this::delay, this::delay, this::cutPower));
      faults.addAll(List.of(this::corrupt, this::corrupt, this::silence));
    }
    anyFault = dice.deck(faults);
  }

  /** Brings on any one fault. */
  void injectAny() {
    anyFault.get().accept(dice.pick(bus.boards));
  }

  /** Brings on a fault after which nothing on the bus may go on. */
  void disconnectAll() {
    switch (dice.nextInt(bus.isSerial() ? 4 : 2)) {
      case 0 -> stopDriver(bus.boards.get(0));
      case 1 -> bus.boards.forEach(this::startEdit);
      case 2 -> bus.boards.forEach(this::cutPower);
      default -> {
        unplug(bus.boards.get(0));
        Waits.until("the loss to be noticed", () -> bus.isAll(ControllerState.OFFLINE));
      }
    }
  }

  /** Changes a board's limits or direction, and returns once the gateway has them. */
  void edit(TestBoard board) {
    startEdit(board);
    board.file.awaitApplied();
  }

  void startEdit(TestBoard board) {
    anyEdit.get().accept(board);
  }

  /** Takes a board's controller away, or gives it another name. Returns once it has struck. */
  void loseController(TestBoard board) {
    anyLoss.get().accept(board);
    board.file.awaitApplied();
  }

  /** Undoes every fault, but for edits and new names. */
  void heal() {
    healWire();
    bus.transport.start();
    bus.host.start(bus.driver());
    bus.boards.forEach(board -> board.file.mend());
  }

  void healWire() {
    bus.log.add("wire healed");
    for (TestBoard board : bus.boards) {
      board.simulated.setSilent(false);
      board.simulated.setMute(false);
      board.simulated.setDelay(Duration.ZERO);
    }
    bus.wire.setNoise(Noise.NONE);
    bus.wire.plugIn();
  }

  void unplug(TestBoard board) {
    count("link dropped", board);
    bus.wire.unplug();
  }

  void silence(TestBoard board) {
    count("board silent", board);
    board.simulated.setSilent(true);
  }

  void mistype(TestBoard board) {
    count("file mistyped", board);
    board.file.mistype(dice.pick(TYPOS));
  }

  void delete(TestBoard board) {
    count("file deleted", board);
    board.file.delete();
  }

  /** Returns the shafts that run until they are stopped, on boards that report an over-current. */
  List<WatchedShaft> shaftsThatTrip() {
    return bus.shafts.stream()
        .filter(shaft -> !shaft.hasTravel() && !bus.type.equals("bmsd"))
        .filter(shaft -> shaft.board.simulated.faults().containsKey(overCurrent(shaft)))
        .toList();
  }

  /** Shorts a running motor until the gateway shows the fault and the shaft has no drive. */
  void shortCircuit(WatchedShaft shaft) {
    count("over-current", shaft.board);
    shaft.board.simulated.setFault(overCurrent(shaft), true);
    Waits.until(
        "the over-current of " + shaft + " to show",
        () ->
            bus.host.gateway().device(shaft.device()).reading().faults().stream()
                    .anyMatch(Fault::blocking)
                && !shaft.now().isDriven());
    shaft.board.simulated.setFault(overCurrent(shaft), false);
  }

  void count(String kind) {
    tally.add(kind);
    bus.log.add(kind);
  }

  private void count(String kind, TestBoard board) {
    tally.add(kind);
    bus.log.add(kind + ": " + board.spec.name());
  }

  private static String overCurrent(WatchedShaft shaft) {
    return shaft.channel() + ".over-current";
  }

  private void loseAndMend(TestBoard board) {
    loseController(board);
    bus.transport.start();
    bus.host.start(bus.driver());
    board.file.mend();
  }

  private void editLimits(TestBoard board) {
    Map<String, String> first = board.spec.settings();
    // Every save changes pollMs too.
    count(board.spec.lines().contains(".max") ? "limits edited" : "pollMs edited", board);
    for (WatchedShaft shaft : board.shafts) {
      // The travel of a stage or a servo stays, since it says where the shaft is.
      List<String> limits =
          shaft.homes() || shaft.channel().startsWith("servo")
              ? List.of(".maxRate")
              : List.of(".maxRate", ".maxPower", ".minPosition", ".maxPosition");
      for (String key : limits.stream().map(shaft.channel()::concat).toList()) {
        if (first.containsKey(key)) {
          double value = Double.parseDouble(first.get(key)) * dice.pick(List.of(0.5, 0.75, 1.0));
          board.file.set(key, Action.plain(value));
        }
      }
      shaft.admitFile();
    }
    board.file.save();
  }

  private void invert(TestBoard board) {
    List<String> keys =
        board.spec.settings().keySet().stream().filter(key -> key.endsWith(".invert")).toList();
    if (keys.isEmpty()) {
      editLimits(board);
      return;
    }
    count("invert edited", board);
    String key = dice.pick(keys);
    board.file.set(key, board.file.is(key, "yes") ? "no" : "yes");
    board.file.save();
  }

  private void rename(TestBoard board) {
    count("file renamed", board);
    board.file.rename();
  }

  private void stopDriver(TestBoard board) {
    count("driver stopped", board);
    bus.host.stop(bus.driver());
  }

  private void stopTransport(TestBoard board) {
    count("transport stopped", board);
    bus.transport.stop();
  }

  private void mute(TestBoard board) {
    count("replies lost", board);
    board.simulated.setMute(true);
  }

  private void delay(TestBoard board) {
    count("replies late", board);
    board.simulated.setDelay(Duration.ofMillis(10 + dice.nextInt(150)));
  }

  private void corrupt(TestBoard board) {
    count("replies corrupted", board);
    bus.wire.setNoise(
        Noise.seeded(dice.nextLong()).corrupting(0.2).losing(0.05).adding(0.05).cutting(0.05));
  }

  private void cutPower(TestBoard board) {
    count("power lost", board);
    board.shafts.forEach(WatchedShaft::beforePowerCut);
    board.simulated.powerCycle();
  }
}
