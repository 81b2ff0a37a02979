package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.events.StopCause;
import dev.armature.runtime.state.Saves;
import dev.armature.runtime.state.StateFile;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The emergency stop. */
public final class EmergencyLatch {
  static final String NAME = "the emergency stop";

  private static final int LONGEST_REASON = 200;

  private final RuntimeContext runtime;
  private final StateFile file;
  private final List<? extends BoardBus> buses;
  private final Map<Object, String> holds = new LinkedHashMap<>();
  private final Saves.Item item;
  private volatile EmergencyStopView state;
  private long trippedAt;
  private CompletableFuture<Void> saved = CompletableFuture.completedFuture(null);

  public EmergencyLatch(RuntimeContext runtime, Saves saves, List<? extends BoardBus> buses) {
    this.runtime = runtime;
    this.buses = buses;
    this.file = new StateFile(saves.folder().resolve("estop.properties"));
    this.item = saves.item(() -> NAME, this::save);
    this.state = load(file);
    if (state.latched()) {
      runtime.events.warn("The emergency stop is still latched: " + state.reason());
    }
  }

  private static EmergencyStopView load(StateFile file) {
    try {
      Map<String, String> content = file.read().orElse(Map.of("latched", "false"));
      return new EmergencyStopView(
          !"false".equals(content.get("latched")),
          content.getOrDefault("reason", ""),
          content.getOrDefault("by", ""),
          Instant.parse(content.getOrDefault("since", Instant.now().toString())),
          0);
    } catch (IOException | DateTimeException e) {
      return new EmergencyStopView(
          true, "its saved state cannot be read: " + e.getMessage(), "", Instant.now(), 0);
    }
  }

  /** Needs no lock. */
  public EmergencyStopView state() {
    return state;
  }

  public void refuseIfLatched() {
    if (state.latched()) {
      throw new DeviceException(
          Reason.LATCHED,
          "The emergency stop is latched (" + state.reason() + "). Reset it when all is safe.");
    }
  }

  /** Refuses a request that began to arrive before the last trip. */
  public void refuseIfTrippedSince(long arrived) {
    if (state.trips() > 0 && trippedAt - arrived > 0) {
      throw QueuedCall.stopped(NAME);
    }
  }

  /**
   * Latches, keeping the first reason, and stops everything, again if need be. The way from here to
   * the wire avoids lambdas: the JVM makes a class for each at its first use, while the buses wait.
   */
  public CompletableFuture<Void> trip(Client client, String why) {
    String reason =
        why.isBlank()
            ? "tripped by " + client
            : why.substring(0, Math.min(why.length(), LONGEST_REASON));
    trippedAt = System.nanoTime();
    boolean first = !state.latched();
    long trips = state.trips() + 1;
    state =
        first
            ? new EmergencyStopView(true, reason, client.toString(), Instant.now(), trips)
            : new EmergencyStopView(true, state.reason(), state.by(), state.since(), trips);
    // First of all, so that no bus begins another exchange while the rest is done.
    for (BoardBus bus : buses) {
      bus.overtakeForEmergency();
    }
    List<CompletableFuture<Void>> work = new ArrayList<>();
    for (BoardBus bus : buses) {
      work.addAll(bus.emergencyStop(!first));
    }
    runtime.journal.stopped(client, "", StopCause.EMERGENCY, "emergency stop: " + reason);
    if (first) {
      runtime.events.warn("Emergency stop by " + client + ": " + reason);
      changed();
    }
    work.add(saved);
    return Waiting.all(work);
  }

  /** Resets, unless it has been tripped again since the caller looked. */
  public CompletableFuture<Void> reset(Client client, long trips) {
    if (trips != state.trips()) {
      throw new DeviceException(
          Reason.STOPPED,
          "The emergency stop was tripped after this reset was asked for. Reset it again when all is safe.");
    }
    return reset(client);
  }

  /** The future completes when the change is on disk. */
  public CompletableFuture<Void> reset(Client client) {
    if (!holds.isEmpty()) {
      throw new DeviceException(
          Reason.REFUSED,
          "The emergency stop cannot be reset yet: " + holds.values().iterator().next());
    }
    if (state.latched()) {
      state = new EmergencyStopView(false, "", "", Instant.now(), state.trips());
      runtime.journal.add(client, "", "emergency stop reset");
      runtime.events.info("Emergency stop reset by " + client);
      changed();
    }
    return saved;
  }

  public Runnable hold(Client client, String reason) {
    Object hold = new Object();
    holds.put(hold, reason);
    var unused = trip(client, reason);
    return () -> runtime.lock.run(() -> holds.remove(hold));
  }

  private void changed() {
    runtime.events.publish(new GatewayEvent.EmergencyStopChanged(state));
    saved = item.saveSoon();
  }

  private void save() throws IOException {
    EmergencyStopView now = state;
    try {
      file.write(
          Map.of(
              "latched",
              Boolean.toString(now.latched()),
              "reason",
              now.reason(),
              "by",
              now.by(),
              "since",
              now.since().toString()));
    } catch (IOException e) {
      // A file that cannot be understood counts as latched.
      if (now.latched()) {
        file.spoil();
      }
      throw e;
    }
  }
}
