package dev.armature.internal.gateway;

import dev.armature.api.DeviceException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Commands and state, for front ends. Thread-safe; no method waits for a wire.
 *
 * <p>A refusal is a {@link DeviceException}, thrown at once; a later failure is one too, in the
 * future. Futures complete on a bus's thread, so chain nothing slow to them.
 */
@ProviderType
public interface Gateway {
  /** The most commands in one call of {@link #submit}. */
  int MAX_COMMANDS = 64;

  /** Returns the drivers that serve, one for each type. */
  List<DriverView> drivers();

  List<ControllerView> controllers();

  /** Returns one controller, or throws {@code UNKNOWN}. */
  ControllerView controller(String name);

  List<DeviceView> devices();

  /** Returns one device, or throws {@code UNKNOWN}. */
  DeviceView device(String id);

  /**
   * Checks all the commands, then sends them back to back, in one frame where the board can. Those
   * with the same time-out share it: a keep-alive for one renews all. If one fails, all the motion
   * among them is stopped. Stops among them are carried out even if the rest is refused.
   *
   * @param arrived when the request began to arrive, by {@link System#nanoTime()}. Motion is
   *     refused if its shaft has been stopped since
   * @return a receipt for each command, in order, once the boards have them all
   */
  CompletableFuture<List<Receipt>> submit(Client client, List<Command> commands, long arrived);

  default CompletableFuture<List<Receipt>> submit(Client client, List<Command> commands) {
    return submit(client, commands, System.nanoTime());
  }

  /**
   * Runs one of a controller's operations.
   *
   * @param arguments booleans, numbers or text, which is read as forgivingly as a setting
   * @return the results by name: booleans, numbers, text or {@code byte[]}
   */
  CompletableFuture<Map<String, Object>> operate(
      Client client,
      String controller,
      String operation,
      Map<String, ?> arguments,
      Lifetime lifetime,
      long arrived);

  default CompletableFuture<Map<String, Object>> operate(
      Client client,
      String controller,
      String operation,
      Map<String, ?> arguments,
      Lifetime lifetime) {
    return operate(client, controller, operation, arguments, lifetime, System.nanoTime());
  }

  /** Takes or renews a claim on a device's shaft, for 1 ms to one hour. */
  void claim(Client client, String device, Duration lease);

  /** Gives up the client's claim; throws {@code CLAIMED} if it is another's. */
  void unclaim(Client client, String device);

  /** Stops the motion, and ends the claims, of clients that have gone away. */
  void abandon(Predicate<Client> clients, String why);

  /**
   * Like {@link #abandon}, for clients that have lost their access: their power outputs go off too.
   */
  void revoke(Predicate<Client> clients, String why);

  /** Returns the boards that are not online, or have not confirmed a stop. */
  List<UnreachedBoard> unreached();

  /** Returns those of the {@link #unreached} boards that may be running. */
  default List<UnreachedBoard> owedStops() {
    return unreached().stream().filter(UnreachedBoard::stopOwed).toList();
  }

  /** Gives up the stop that is owed to a controller's board; throws {@code UNKNOWN} if none is. */
  void waiveStop(Client client, String controller);

  /** Returns what is wrong with the safeguards. */
  List<Concern> concerns();

  EmergencyStopView emergencyStop();

  /**
   * Latches at once. The future completes when every bus has been tried and the latch is on disk.
   */
  CompletableFuture<Void> trip(Client client, String reason);

  /** Resets the emergency stop; throws {@code REFUSED} while it is held. */
  void resetEmergencyStop(Client client);

  /**
   * Resets it for a request that has waited; throws {@code STOPPED} if {@link
   * EmergencyStopView#trips()} is no longer this.
   */
  void resetEmergencyStop(Client client, long trips);

  /** Trips the emergency stop, and keeps it from being reset until the result is run. */
  Runnable holdEmergencyStop(Client client, String reason);

  /** Checks a controller's settings as its driver would, without using them or opening a port. */
  SettingsReport check(String type, String name, Map<String, String> settings);
}
