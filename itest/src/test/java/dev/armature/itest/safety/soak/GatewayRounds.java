package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Lifetime.Fixed;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.osgi.framework.Bundle;

/** The rounds that take the whole gateway. Each begins and ends with all boards at rest. */
final class GatewayRounds {
  /** The test leaves this jar in the home folder. */
  private static final String UNRULY = "unruly.jar";

  private final GatewayHost host;
  private final StateFolder state;
  private final Buses buses;
  private final Dice dice;
  private final Tally tally;
  private final List<Runnable> all =
      List.of(
          this::emergencyStop,
          this::emergencyStopOfStreams,
          this::restartDeploy,
          this::unrulyApplication,
          this::restartUnplugged,
          this::runWithoutSaving,
          this::latchWithoutSaving,
          this::tripOnLoss);
  private final Supplier<Runnable> rounds;

  GatewayRounds(GatewayHost host, StateFolder state, Buses buses, Dice dice, Tally tally) {
    this.host = host;
    this.state = state;
    this.buses = buses;
    this.dice = dice;
    this.tally = tally;
    this.rounds = dice.deck(all);
  }

  /** Returns after how many rounds each kind has been played. */
  int kinds() {
    return all.size();
  }

  void playOne() {
    rounds.get().run();
    buses.inParallel(each -> each.positions.checkAndRestore());
  }

  private void emergencyStop() {
    buses.inParallel(each -> each.disturb(Fixed.UNTIL_STOPPED, true));
    trip();
    disturbWhileLatched("the emergency stop");
  }

  private void emergencyStopOfStreams() {
    Map<BusRounds, StreamingClient> streams = new ConcurrentHashMap<>();
    buses.inParallel(
        each ->
            streams.put(
                each, new StreamingClient(each.clients, each.bus.dice.pick(each.bus.shafts))));
    trip();
    buses.inParallel(
        each -> {
          WatchedShaft shaft = streams.get(each).shaft;
          Waits.until(shaft + " to stop", () -> !shaft.now().isDriven());
          streams.get(each).forbid("the emergency stop");
        });
    host.gateway().resetEmergencyStop(Clients.OPERATOR);
    buses.inParallel(
        each -> {
          each.faults.count("stream stopped");
          try (StreamingClient stream = streams.get(each)) {
            stream.awaitSetPoints(4);
          }
          each.awaitRest("the end of a stream");
        });
  }

  /** An application that blocks and throws is removed. It keeps trying through all later rounds. */
  private void unrulyApplication() {
    count("unruly application");
    buses.shafts.forEach(WatchedShaft::allow);
    Bundle application = host.deploy(UNRULY);
    String client = "#" + application.getBundleId();
    Waits.until(
        "the application to drive",
        () ->
            host.gateway().devices().stream()
                .anyMatch(each -> each.owner().toString().contains(client)));
    buses.inParallel(
        each -> {
          each.faults.edit(each.bus.boards.get(0));
          each.disturb(Fixed.UNTIL_STOPPED, true);
        });
    host.undeploy(UNRULY);
    Waits.until("the application to be stopped", () -> application.getState() != Bundle.ACTIVE);
    Waits.until(
        "the application to be named",
        () ->
            host.gateway().concerns().stream()
                .anyMatch(each -> each.message().contains("blocks while stopping")));
    abandonAll("the removal of an application that blocks");
  }

  private void abandonAll(String since) {
    buses.inParallel(
        each -> {
          each.clients.abandon();
          each.awaitRest(since);
        });
  }

  /** Files change while nothing watches them. */
  private void restartDeploy() {
    buses.inParallel(each -> each.disturb(Fixed.UNTIL_STOPPED, true));
    count("deploy stopped");
    host.withoutDeploy(
        () -> buses.inParallel(each -> each.faults.startEdit(each.bus.dice.pick(each.bus.boards))));
    abandonAll("a restart of the deploy folder");
  }

  /** Running boards are unplugged, and some have no file when the gateway is back. */
  private void restartUnplugged() {
    buses.inParallel(
        each -> {
          each.clients.run(each.clients.newClient(), each.bus.shafts);
          if (!each.bus.dice.oneIn(4)) {
            each.faults.unplug(each.bus.boards.get(0));
          }
        });
    restart(
        () -> buses.inParallel(each -> each.faults.delete(each.bus.dice.pick(each.bus.boards))));
    buses.inParallel(
        each -> {
          each.faults.healWire();
          each.awaitStopped(each.bus.shafts, "a restart");
          each.awaitRest("a restart");
        });
  }

  /** The positions are saved, the disk fails, the controllers run on, and the gateway restarts. */
  private void runWithoutSaving() {
    buses.inParallel(each -> host.stop(each.bus.driver()));
    blockState();
    buses.inParallel(
        each -> {
          each.awaitRest("a reconnect");
          each.clients.run(each.clients.newClient(), each.bus.shafts);
          each.disturb(Fixed.UNTIL_STOPPED, true);
          each.clients.abandon();
          each.awaitRest("the loss of its owner");
        });
    restart(state::unblock);
    buses.inParallel(each -> each.awaitRest("a restart"));
  }

  /** The emergency stop trips while the disk fails, which it no longer does at the restart. */
  private void latchWithoutSaving() {
    buses.inParallel(each -> each.clients.run(each.clients.newClient(), each.bus.shafts));
    blockState();
    trip();
    state.unblock();
    restart(() -> {});
    disturbWhileLatched("an emergency stop and a restart");
  }

  /** Losing one running controller stops all the others. */
  private void tripOnLoss() {
    BusRounds victim =
        dice.pick(
            buses.all.stream().filter(each -> !each.faults.shaftsThatTrip().isEmpty()).toList());
    WatchedShaft shaft = dice.pick(victim.faults.shaftsThatTrip());
    setTripOnLoss(victim, shaft.board, "yes");
    buses.inParallel(each -> each.clients.run(each.clients.newClient(), each.bus.shafts));
    Waits.until(
        shaft + " to run",
        () -> {
          victim.clients.run(victim.clients.newClient(), List.of(shaft));
          return shaft.now().isDriven();
        });
    switch (dice.nextInt(4)) {
      case 0 -> victim.faults.silence(shaft.board);
      case 1 -> victim.faults.mistype(shaft.board);
      case 2 -> victim.faults.delete(shaft.board);
      default -> victim.faults.shortCircuit(shaft);
    }
    String since = "the loss of " + shaft + " with tripOnLoss";
    buses.inParallel(
        each -> {
          each.awaitStopped(
              each.bus.shafts.stream().filter(other -> other.board != shaft.board).toList(), since);
          if (each != victim) {
            each.awaitRest(since);
          }
        });
    setTripOnLoss(victim, shaft.board, "no");
    host.gateway().resetEmergencyStop(Clients.OPERATOR);
  }

  private static void setTripOnLoss(BusRounds rounds, TestBoard board, String value) {
    board.file.set("tripOnLoss", value);
    board.file.save();
    rounds.awaitRest("an edit");
  }

  private void disturbWhileLatched(String since) {
    buses.inParallel(
        each -> {
          each.awaitRest(since);
          each.disturb(Fixed.UNTIL_STOPPED, false);
          each.awaitRest(since);
        });
    host.gateway().resetEmergencyStop(Clients.OPERATOR);
  }

  private void trip() {
    count("emergency stop");
    Waits.until("the emergency stop", host.gateway().trip(Clients.OPERATOR, "soak")::isDone);
  }

  private void blockState() {
    count("state unwritable");
    state.block();
  }

  private void restart(Runnable meanwhile) {
    count("runtime stopped");
    host.withoutRuntime(meanwhile);
  }

  private void count(String kind) {
    tally.add(kind);
    buses.all.forEach(each -> each.bus.log.add(kind));
  }
}
