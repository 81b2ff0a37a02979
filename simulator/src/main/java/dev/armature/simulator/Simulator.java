package dev.armature.simulator;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.SerialTransport;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All the simulated wires and boards of one gateway or test. In a gateway it is a service. It has
 * no threads, and any thread may use it.
 *
 * <p>A board comes into being when a controller first looks for it, and stays when the controller
 * goes.
 */
public final class Simulator {
  /** The board that a controller last used, and the settings that it had then. */
  private record Use(AttachedBoard attached, Map<String, String> settings) {}

  private static final String ADDRESS = "address";

  private final boolean paced;
  private final SimulatedTransports transports = new SimulatedTransports(this);
  private final SortedMap<String, BoardType> types = new TreeMap<>();
  private final Map<String, SimulatedWire> wires = new LinkedHashMap<>();
  private final Map<String, Use> uses = new HashMap<>();

  /** Makes a simulator whose bytes and boards take as long as real ones. */
  public Simulator() {
    this(true);
  }

  private Simulator(boolean paced) {
    this.paced = paced;
  }

  /** Returns a simulator whose boards answer at once. Their motors still run in real time. */
  public static Simulator unpaced() {
    return new Simulator(false);
  }

  /** Adds a type of board, in place of any of the same name. */
  public synchronized Simulator add(BoardType type) {
    types.put(type.name(), type);
    return this;
  }

  /** Adds each {@link BoardType} component that the thread's context class loader can see. */
  public Simulator addFromClassPath() {
    ClassPathBoards.find(Thread.currentThread().getContextClassLoader()).forEach(this::add);
    return this;
  }

  /** Removes a type of board. The boards that it made remain. */
  public synchronized void remove(BoardType type) {
    types.remove(type.name(), type);
  }

  /** Returns the types of board, in the order of their names. */
  public synchronized List<BoardType> types() {
    return List.copyOf(types.values());
  }

  /** Returns the transport for {@code port = sim} and {@code port = sim:<bus>}. */
  public SerialTransport serial() {
    return transports;
  }

  /** Returns the transport for {@code chip = sim}. */
  public GpioTransport gpio() {
    return transports;
  }

  /** Returns the wire of this name, such as {@code sim:bus}, which is made if need be. */
  public Wire wire(String name) {
    return simulatedWire(name);
  }

  /** Returns the board that a controller last looked for. */
  public synchronized Optional<SimulatedBoard> board(String controller) {
    return Optional.ofNullable(uses.get(controller)).map(Use::attached);
  }

  /** Returns the boards of all wires. */
  public synchronized List<SimulatedBoard> boards() {
    return wires.values().stream().flatMap(wire -> wire.boards().stream()).toList();
  }

  /**
   * Returns the board that a controller will find at this endpoint, which is made if need be.
   *
   * @throws IllegalArgumentException if the type is unknown, or refuses the settings
   */
  public SimulatedBoard attach(Endpoint endpoint) {
    return attach(simulatedWire(transports.identify(endpoint)), endpoint);
  }

  private synchronized AttachedBoard attach(SimulatedWire wire, Endpoint endpoint) {
    Optional<Use> last =
        Optional.ofNullable(uses.get(endpoint.controller()))
            .filter(use -> wire.attachedBoards().contains(use.attached()))
            .filter(use -> use.attached().type().equals(endpoint.type()));
    // Like a real board, it keeps any address or speed that it has since been given.
    if (last.isPresent() && last.get().settings().equals(endpoint.settings())) {
      return last.get().attached();
    }
    BoardSettings settings = new BoardSettings(endpoint.settings());
    Optional<AttachedBoard> present =
        wire.attachedBoards().stream()
            .filter(attached -> isAt(attached, endpoint, settings))
            .findFirst();
    AttachedBoard attached =
        present
            .filter(found -> found.with(Board.class, (board, now) -> board.fits(settings)))
            .orElseGet(() -> wire.add(endpoint.type(), endpoint.settings()));
    present.filter(found -> !found.equals(attached)).ifPresent(wire.attachedBoards()::remove);
    if (!endpoint.location().contains(":")) {
      wire.attachedBoards().retainAll(List.of(attached));
    }
    uses.put(endpoint.controller(), new Use(attached, endpoint.settings()));
    return attached;
  }

  /** Like {@link #attach}, but fails as a transport does. */
  AttachedBoard connect(SimulatedWire wire, Endpoint endpoint) throws IOException {
    try {
      return attach(wire, endpoint);
    } catch (IllegalArgumentException e) {
      throw new IOException(Objects.toString(e.getMessage()), e);
    }
  }

  synchronized SimulatedWire simulatedWire(String name) {
    return wires.computeIfAbsent(name, key -> new SimulatedWire(key, this, paced));
  }

  synchronized BoardType type(String name) {
    BoardType type = types.get(name);
    if (type == null) {
      throw new IllegalArgumentException(
          "There is no simulated board of type %s. Install a bundle that has one, or choose from: %s."
              .formatted(name, String.join(", ", types.keySet())));
    }
    return type;
  }

  private static boolean isAt(AttachedBoard attached, Endpoint endpoint, BoardSettings settings) {
    return attached.type().equals(endpoint.type())
        && attached.with(
            Board.class,
            (board, now) ->
                !(board instanceof SerialBoard serial)
                    || serial.address() == settings.integer(ADDRESS, serial.address()));
  }
}
