package dev.armature.driver.supermodified;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.Device;
import dev.armature.api.Encoder;
import dev.armature.api.Fault;
import dev.armature.api.Measurement;
import dev.armature.api.Motor;
import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.sdk.Rig;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
import dev.armature.simulator.supermodified.SuperModifiedBoard;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A rig with quick nodes on one simulated bus. Node 4 is the controller {@code n4}. */
final class Bench implements AutoCloseable {
  static final String PORT = "sim:bus";

  final Rig rig = Rig.of(new SuperModifiedDriver());
  final Wire wire = rig.simulator().wire(PORT);

  /** Returns a node's settings, with further keys and values in turn. */
  static Map<String, String> settings(int id, String... more) {
    Map<String, String> all =
        new HashMap<>(Map.of("port", PORT, "address", "" + id, "pollMs", "20", "maxRpm", "600"));
    all.putAll(Map.of("profileVelocity", "200000", "profileAcceleration", "4000000"));
    for (int i = 0; i < more.length; i += 2) {
      all.put(more[i], more[i + 1]);
    }
    return all;
  }

  SimulatedBoard connect(int id, String... more) {
    return rig.connect("n" + id, settings(id, more));
  }

  Motor motor(int id) {
    return rig.motor("n" + id + ".motor");
  }

  PositionControl mover(int id) {
    return rig.device("n" + id + ".motor", PositionControl.class);
  }

  Encoder encoder(int id) {
    return rig.encoder("n" + id + ".encoder");
  }

  Map<String, Object> operate(int id, String operation, Map<String, ?> arguments) {
    return rig.operate("n" + id, operation, arguments);
  }

  /** Returns the command byte of each frame that the host has sent. */
  List<Integer> commands() {
    return wire.traffic().stream()
        .filter(Traffic::fromHost)
        .map(frame -> frame.hex().replaceFirst("^(00 ?)+", ""))
        .filter(hex -> !hex.isEmpty())
        .map(hex -> Integer.parseInt(hex.substring(12, 14), 16))
        .toList();
  }

  /** Waits until the encoder shows, without doubt, where the resting shaft really is. */
  void awaitTruePosition(int id) {
    SimulatedBoard board = rig.board("n" + id);
    await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              assertThat(board.shaft("motor").speed()).isZero();
              assertThat(position(encoder(id)))
                  .isEqualTo(
                      new Measurement(
                          (double) Math.round(board.shaft("motor").position()), Quality.MEASURED));
            });
  }

  @Override
  public void close() {
    rig.close();
  }

  static void until(Callable<Boolean> condition) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .until(condition);
  }

  static MoveOutcome outcome(CompletableFuture<MoveOutcome> move) {
    return move.orTimeout(60, TimeUnit.SECONDS).join();
  }

  static Measurement position(Device device) {
    return device.reading().get(Quantity.POSITION).orElseThrow();
  }

  static List<String> codes(Device device) {
    return device.reading().faults().stream().map(Fault::code).toList();
  }

  static void raise(SimulatedBoard board, int code) {
    board.with(
        SuperModifiedBoard.class,
        (node, now) -> {
          node.raise(code, now);
          return true;
        });
  }

  static void turn(SimulatedBoard board, long ticks) {
    board.with(
        SuperModifiedBoard.class,
        (node, now) -> {
          node.turn(ticks, now);
          return true;
        });
  }

  static int eepromWrites(SimulatedBoard board) {
    return board.with(SuperModifiedBoard.class, (node, now) -> node.eepromWrites());
  }

  static int relativeMoves(SimulatedBoard board) {
    return board.with(SuperModifiedBoard.class, (node, now) -> node.relativeMoves());
  }

  static boolean isLoaded(SimulatedBoard board) {
    return board.with(SuperModifiedBoard.class, (node, now) -> node.hasBufferedSetPoint());
  }

  static List<Integer> stuckErrors(SimulatedBoard board) {
    return board.with(SuperModifiedBoard.class, (node, now) -> node.errors());
  }
}
