package dev.armature.runtime.command;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.gateway.UnreachedBoard;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.SafetyLock;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.EmergencyLatch;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.events.StopCause;
import dev.armature.runtime.ledger.StopLedger;
import dev.armature.runtime.lifecycle.ControllerManager;
import dev.armature.runtime.lifecycle.Registry;
import dev.armature.runtime.lifecycle.SettingsChecker;
import dev.armature.runtime.watchdog.Health;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The one way from any client to a driver. */
public final class RuntimeGateway implements Gateway {
  private final RuntimeContext runtime;
  private final SafetyLock lock;
  private final Registry registry;
  private final SettingsChecker checker;
  private final StopLedger ledger;
  private final Health health;
  private final ControllerManager controllers;
  private final BusPool buses;
  private final EmergencyLatch latch;

  public RuntimeGateway(
      RuntimeContext runtime,
      Registry registry,
      SettingsChecker checker,
      ControllerManager controllers,
      BusPool buses,
      StopLedger ledger,
      Health health) {
    this.ledger = ledger;
    this.health = health;
    this.runtime = runtime;
    this.lock = runtime.lock;
    this.registry = registry;
    this.checker = checker;
    this.controllers = controllers;
    this.buses = buses;
    this.latch = buses.latch;
  }

  @Override
  public List<DriverView> drivers() {
    return checker.drivers().views();
  }

  @Override
  public List<ControllerView> controllers() {
    return lock.get(registry::controllerViews);
  }

  @Override
  public ControllerView controller(String name) {
    return lock.get(() -> registry.controllerView(name));
  }

  @Override
  public List<DeviceView> devices() {
    return lock.get(registry::deviceViews);
  }

  @Override
  public DeviceView device(String id) {
    return lock.get(() -> registry.device(id).view());
  }

  @Override
  public CompletableFuture<List<Receipt>> submit(
      Client client, List<Command> commands, long arrived) {
    buses.freezeCheck.tripIfFrozen();
    return lock.get(
        () ->
            new CommandBatch(runtime, registry, buses, client, arrived, this::restart)
                .submit(commands));
  }

  private CompletableFuture<Void> restart(LiveBoard board) {
    return CompletableFuture.completedFuture(board)
        .thenComposeAsync(controllers::restart, runtime.background);
  }

  @Override
  public CompletableFuture<Map<String, Object>> operate(
      Client client,
      String controller,
      String operation,
      Map<String, ?> arguments,
      Lifetime lifetime,
      long arrived) {
    LiveBoard board = lock.get(() -> registry.board(controller));
    OperationCall call = new OperationCall(runtime, client, board, operation, arguments);
    return lock.get(() -> call.submit(lifetime, arrived));
  }

  @Override
  public void claim(Client client, String device, Duration lease) {
    lock.run(
        () -> {
          List<LiveShaft> shafts = registry.device(device).shafts();
          shafts.forEach(shaft -> shaft.refuseIfClaimed(client));
          shafts.forEach(shaft -> shaft.claim(client, lease));
        });
  }

  @Override
  public void unclaim(Client client, String device) {
    lock.run(() -> registry.device(device).shafts().forEach(shaft -> shaft.unclaim(client)));
  }

  @Override
  public void abandon(Predicate<Client> clients, String why) {
    lock.run(
        () -> {
          buses.shaftRecords.endClaimsOf(clients);
          buses
              .boards()
              .flatMap(board -> board.shafts.stream())
              .forEach(shaft -> shaft.endMotionOf(clients, StopCause.OWNER_GONE, why));
        });
  }

  @Override
  public void revoke(Predicate<Client> clients, String why) {
    lock.run(
        () -> {
          abandon(clients, why);
          buses.boards().forEach(board -> board.outputs.revoke(clients, why));
        });
  }

  @Override
  public List<UnreachedBoard> unreached() {
    return lock.get(
        () -> {
          List<UnreachedBoard> owed = ledger.owed().toList();
          Stream<UnreachedBoard> others =
              registry.controllerViews().stream()
                  .filter(each -> each.state() != ControllerState.ONLINE)
                  .filter(
                      each ->
                          owed.stream().noneMatch(board -> board.controller().equals(each.name())))
                  .map(each -> new UnreachedBoard(each.name(), each.port(), false, each.message()));
          return Stream.concat(owed.stream(), others).toList();
        });
  }

  @Override
  public void waiveStop(Client client, String controller) {
    lock.run(() -> ledger.waive(client, controller));
  }

  @Override
  public List<Concern> concerns() {
    return health.concerns();
  }

  @Override
  public EmergencyStopView emergencyStop() {
    return latch.state();
  }

  @Override
  public CompletableFuture<Void> trip(Client client, String reason) {
    return lock.get(() -> latch.trip(client, reason));
  }

  @Override
  public void resetEmergencyStop(Client client) {
    Waiting.atMost(2, lock.get(() -> latch.reset(client)));
  }

  @Override
  public void resetEmergencyStop(Client client, long trips) {
    Waiting.atMost(2, lock.get(() -> latch.reset(client, trips)));
  }

  @Override
  public Runnable holdEmergencyStop(Client client, String reason) {
    return lock.get(() -> latch.hold(client, reason));
  }

  @Override
  public SettingsReport check(String type, String name, Map<String, String> settings) {
    return checker.check(type, name, settings);
  }
}
