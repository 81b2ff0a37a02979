package dev.armature.runtime.commissioning;

import dev.armature.api.DeviceException;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.Commissioning.State;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusTask;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.link.LinkUser;
import dev.armature.runtime.link.TrafficCounter;
import dev.armature.runtime.link.serial.SerialWire;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;

/** A scan or a procedure: something that reserves a serial port and reports its progress. */
abstract class PortJob implements Bus.Reservation {
  final RuntimeContext runtime;
  final Bus bus;
  final SerialWire wire;
  final Endpoint endpoint;
  final CompletableFuture<Void> ended = new CompletableFuture<>();
  final List<Commissioning.Found> found = new ArrayList<>();
  final Set<Integer> skipped = new TreeSet<>();
  volatile String message = "Starting.";
  volatile Map<String, Object> result = Map.of();
  int done;
  int total;

  private final long id;
  private final String name;
  private final LinkUser.Terms userTerms;
  private State state = State.RUNNING;
  private boolean cancelled;

  /** One task of this job, which gives way to any stop. */
  abstract class JobTask extends BusTask {
    JobTask() {
      super(PortJob.this.bus, null);
    }

    @Override
    public final Terms terms() {
      return userTerms;
    }

    @Override
    protected final boolean yieldsTo(LiveShaft shaft, boolean urgent) {
      return true;
    }

    @Override
    protected final boolean yieldsTo(LiveBoard stopping) {
      return true;
    }
  }

  /** Where a job runs, and with which driver. */
  record Place(RuntimeContext runtime, Bus bus, LoadedDriver driver, Endpoint endpoint) {}

  PortJob(long id, String name, Place place) {
    this.id = id;
    this.name = name;
    this.runtime = place.runtime;
    this.bus = place.bus;
    this.wire = SerialWire.of(bus.link());
    this.endpoint = place.endpoint;
    // On a port that has controllers, their time-out knows the adapter best.
    Optional<Duration> timeout =
        bus.boards.stream().findFirst().flatMap(board -> board.terms.replyTimeout());
    this.userTerms =
        new LinkUser.Terms(name, place.driver.type().turnaround(), timeout, new TrafficCounter());
  }

  /** Queues the next task, or finishes. */
  abstract void proceed();

  final void start() {
    bus.setReservation(this);
    proceed();
  }

  @Override
  public final CompletableFuture<Void> cancel() {
    if (state == State.RUNNING) {
      cancelled = true;
      if (bus.scheduler.dropJobTask()) {
        finish(State.CANCELLED, "Cancelled.");
      } else {
        bus.overtakeReservation();
      }
    }
    return ended;
  }

  final boolean isCancelled() {
    return cancelled;
  }

  final void finish(State how, String why) {
    state = how;
    message = why;
    bus.setReservation(null);
    runtime.lock.complete(ended);
  }

  final void fail(Throwable failure) {
    if (failure instanceof IOException || failure instanceof DeviceException) {
      finish(State.FAILED, String.valueOf(failure.getMessage()));
    } else {
      runtime.events.error("The driver " + endpoint.type() + " failed in " + name, failure);
      finish(
          State.FAILED,
          "The driver failed (" + failure + "). Report this to its author with the log.");
    }
  }

  final Commissioning.Task view() {
    return new Commissioning.Task(
        id,
        name,
        endpoint.type(),
        endpoint.location(),
        state,
        message,
        done,
        total,
        List.copyOf(found),
        List.copyOf(skipped),
        result);
  }
}
