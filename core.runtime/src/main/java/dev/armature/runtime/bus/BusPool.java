package dev.armature.runtime.bus;

import dev.armature.api.driver.SettingsException;
import dev.armature.internal.gateway.Guardian;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.EmergencyLatch;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.ShaftRecords;
import dev.armature.runtime.link.Wiring;
import dev.armature.runtime.state.Saves;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * All the buses of one runtime. The methods that may block are called without the lock, one at a
 * time for each link.
 */
public final class BusPool {
  public final EmergencyLatch latch;
  public final FreezeCheck freezeCheck;
  public final ShaftRecords shaftRecords;

  private final RuntimeContext runtime;
  private final List<Bus> buses = new CopyOnWriteArrayList<>();

  public BusPool(RuntimeContext runtime, Saves saves) {
    this.runtime = runtime;
    this.shaftRecords = new ShaftRecords(runtime.clock);
    this.latch = new EmergencyLatch(runtime, saves, buses);
    this.freezeCheck =
        new FreezeCheck(
            runtime,
            latch,
            () -> !stopPlans().isEmpty() || boards().anyMatch(LiveBoard::isRunning));
  }

  public List<Bus> all() {
    return Collections.unmodifiableList(buses);
  }

  /** Needs the lock. */
  public Stream<LiveBoard> boards() {
    return buses.stream().flatMap(bus -> bus.boards.stream());
  }

  /** Returns what the guardian is to send. Needs the lock. */
  public List<Guardian.Plan> stopPlans() {
    return buses.stream().flatMap(bus -> bus.stopPlan().stream()).toList();
  }

  /** Returns the bus that has any of these links right now. */
  public Optional<Bus> find(Wiring wiring) {
    return find(wiring, wiring.identities());
  }

  private Optional<Bus> find(Wiring wiring, List<String> identities) {
    return buses.stream()
        .filter(bus -> !Collections.disjoint(bus.wiring().adapters(), wiring.adapters()))
        .filter(bus -> !Collections.disjoint(bus.wiring().identities(), identities))
        .findFirst();
  }

  /**
   * Returns the bus for a new board, or throws {@link SettingsException} if another is in its way.
   *
   * @param identities those of its links, which the caller's job holds
   */
  public Bus join(Wiring wiring, List<String> identities) {
    Optional<Bus> found = find(wiring, identities);
    if (found.isPresent()) {
      Bus bus = found.get();
      boolean sameLinks = bus.wiring().identities().equals(identities);
      if (runtime.lock.get(() -> bus.admits(wiring.endpoint(), sameLinks))) {
        return bus;
      }
      close(bus);
    }
    return create(wiring);
  }

  public Bus create(Wiring wiring) {
    Bus bus = new Bus(runtime, latch, freezeCheck, wiring);
    buses.add(bus);
    bus.start();
    return bus;
  }

  /** Closes a bus unless a board, a scan or a procedure is on it, and returns whether it did. */
  public boolean closeIfUnused(Bus bus) {
    boolean unused = runtime.lock.get(bus::isUnused);
    if (unused) {
      close(bus);
    }
    return unused;
  }

  /** Closes a bus with no board on it, once any scan or procedure has had time to tidy up. */
  public void close(Bus bus) {
    runtime.lock.get(bus::cancelReservation).ifPresent(ended -> Waiting.atMost(2, ended));
    if (buses.remove(bus)) {
      bus.close();
    }
  }
}
