package dev.armature.runtime.commissioning;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.Procedure;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.driver.CheckedArguments;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.driver.UnknownName;
import dev.armature.runtime.ledger.OwedStopSender;
import dev.armature.runtime.lifecycle.ControllerManager;
import dev.armature.runtime.lifecycle.Registry;
import dev.armature.runtime.link.Transports;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.link.serial.SerialWire;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** The runtime's {@link Commissioning}: decides whether a port is free for a task. */
public final class PortJobs implements Commissioning {
  private static final int KEPT = 16;

  private final RuntimeContext runtime;
  private final Registry registry;
  private final InstalledDrivers drivers;
  private final Transports transports;
  private final BusPool buses;
  private final OwedStopSender owedStops;
  private final ControllerManager controllers;

  /** Each gives its task's view; a finished one no longer refers to its driver. */
  private final TreeMap<Long, Supplier<Task>> views = new TreeMap<>();

  private final Map<Long, PortJob> running = new HashMap<>();
  private long lastId;

  private interface Maker {
    PortJob make(long id, PortJob.Place place);
  }

  public PortJobs(
      RuntimeContext runtime,
      Registry registry,
      InstalledDrivers drivers,
      Transports transports,
      BusPool buses,
      ControllerManager controllers,
      OwedStopSender owedStops) {
    this.owedStops = owedStops;
    this.transports = transports;
    this.runtime = runtime;
    this.registry = registry;
    this.drivers = drivers;
    this.buses = buses;
    this.controllers = controllers;
  }

  @Override
  public Task scan(
      Client client, String type, String port, OptionalInt baud, boolean everyAddress) {
    LoadedDriver driver = drivers.best(type);
    Probe probe =
        driver
            .probe()
            .orElseThrow(
                () ->
                    new DeviceException(
                        Reason.INVALID,
                        "Boards of type "
                            + type
                            + " cannot be scanned for. Write the settings by hand."));
    if (baud.isPresent() && !probe.bauds().contains(baud.getAsInt())) {
      checkBaud(driver, baud.getAsInt());
    }
    return withPort(
        driver,
        port,
        baud.orElse(probe.bauds().get(0)),
        baud.isPresent(),
        bus -> {
          boolean fixed = baud.isPresent() || runtime.lock.get(() -> !bus.boards.isEmpty());
          List<Integer> bauds =
              fixed ? List.of(SerialWire.of(bus.link()).firstBaud()) : probe.bauds();
          List<ScanJob.Question> questions =
              TimedDriverCall.callOrRefuse(runtime, () -> ScanJob.questions(probe, bauds));
          return begin(
              client,
              driver,
              bus,
              port,
              (id, place) -> new ScanJob(id, place, registry, questions, everyAddress));
        });
  }

  @Override
  public Task start(Client client, String type, String port, String name, Map<String, ?> given) {
    LoadedDriver driver = drivers.best(type);
    List<String> names = driver.procedures().stream().map(each -> each.signature().name()).toList();
    if (!names.contains(name)) {
      throw UnknownName.of("procedure", name, names);
    }
    Procedure procedure = driver.procedures().get(names.indexOf(name));
    Arguments arguments = new CheckedArguments(procedure.signature(), given);
    int baud = Integer.parseInt(driver.schema().check(Map.of()).all().getOrDefault("baud", "9600"));
    return withPort(
        driver,
        port,
        baud,
        false,
        bus ->
            begin(
                client,
                driver,
                bus,
                port,
                (id, place) -> new ProcedureJob(id, place, procedure, arguments)));
  }

  private static void checkBaud(LoadedDriver driver, int baud) {
    for (SettingsProblem problem :
        driver.schema().check(Map.of("baud", Integer.toString(baud))).problems()) {
      if (problem.key().equals("baud")) {
        throw new DeviceException(Reason.INVALID, problem.message());
      }
    }
  }

  private static Endpoint endpoint(LoadedDriver driver, String port) {
    return new Endpoint("", driver.type().name(), port, Map.of("port", port));
  }

  /** Finds or makes the port's bus, and starts a job on it before any controller can. */
  private Task withPort(
      LoadedDriver driver, String port, int baud, boolean thatBaudOnly, Function<Bus, Task> start) {
    String type = driver.type().name();
    Wiring wiring =
        transports.wire(
            List.of(DriverType.Link.SERIAL),
            new Endpoint("", type, port, Map.of("port", port, "baud", Integer.toString(baud))));
    owedStops.refuseIfOwedOn(wiring);
    return Waiting.result(
        controllers.onLinks(
            wiring,
            () -> {
              Bus bus = buses.find(wiring).orElseGet(() -> buses.create(wiring));
              try {
                refuseOtherUse(
                    bus, type, port, thatBaudOnly ? OptionalInt.of(baud) : OptionalInt.empty());
                return start.apply(bus);
              } finally {
                buses.closeIfUnused(bus);
              }
            }));
  }

  private static void refuseOtherUse(Bus bus, String type, String port, OptionalInt baud) {
    String itsType = bus.wiring().endpoint().type();
    int itsBaud = SerialWire.of(bus.link()).firstBaud();
    if (!itsType.equals(type)) {
      throw new DeviceException(
          Reason.REFUSED,
          "%s is in use for the type %s, whose boards could misread these frames. Choose another port."
              .formatted(port, itsType));
    }
    if (baud.orElse(itsBaud) != itsBaud) {
      throw new DeviceException(
          Reason.REFUSED, port + " is in use at " + itsBaud + " baud. Scan at that speed.");
    }
  }

  private Task begin(Client client, LoadedDriver driver, Bus bus, String port, Maker maker) {
    return runtime.lock.get(
        () -> {
          if (bus.isReserved()) {
            throw new DeviceException(
                Reason.REFUSED,
                "A scan or a commissioning step has " + port + ". Wait for it, or cancel it.");
          }
          if (bus.queue().hasMotion()
              || bus.boards.stream().anyMatch(board -> board.isRunning() || board.stops.isOwed())) {
            throw new DeviceException(
                Reason.REFUSED, "A motor on " + port + " is running. Stop it first.");
          }
          long id = ++lastId;
          PortJob task =
              maker.make(id, new PortJob.Place(runtime, bus, driver, endpoint(driver, port)));
          running.put(id, task);
          views.put(id, task::view);
          views.headMap(id - KEPT + 1).keySet().retainAll(running.keySet());
          var unused = task.ended.thenRunAsync(() -> retire(id, task), runtime.background);
          task.start();
          runtime.journal.add(
              client, "", task.view().name() + " of " + driver.type().name() + " on " + port);
          return task.view();
        });
  }

  private void retire(long id, PortJob task) {
    runtime.lock.run(
        () -> {
          Task last = task.view();
          views.put(id, () -> last);
          running.remove(id);
        });
    var unused = controllers.onLinks(task.bus.wiring(), () -> buses.closeIfUnused(task.bus));
  }

  @Override
  public Task task(long id) {
    return runtime.lock.get(
        () -> {
          Supplier<Task> view = views.get(id);
          if (view == null) {
            throw new DeviceException(
                Reason.UNKNOWN,
                "There is no task " + id + ". Only the last " + KEPT + " are kept.");
          }
          return view.get();
        });
  }

  @Override
  public void cancel(long id) {
    task(id);
    var unused = runtime.lock.get(() -> Optional.ofNullable(running.get(id)).map(PortJob::cancel));
  }
}
