package dev.armature.runtime.ledger;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.gateway.UnreachedBoard;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.driver.UnknownName;
import dev.armature.runtime.state.Saves;
import dev.armature.runtime.state.StateFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Knows every board that may be running, keeps that list on disk, and holds on to the stop of one
 * whose controller closes without a confirmation. Use it under the lock, unless a method says
 * otherwise.
 */
public final class StopLedger implements Safeguard {
  /**
   * How long a board that has come to rest stays in the file, so that a joystick causes few writes.
   */
  private static final long LINGER = TimeUnit.SECONDS.toNanos(2);

  /** How long saved stops wait for the settings, which may give their ports to another protocol. */
  private static final long SETTINGS_DUE = TimeUnit.SECONDS.toNanos(20);

  /** A stop that no open controller can deliver, and how its delivery fares. */
  public static final class Entry {
    public final OwedStop stop;

    /** Its open board, if that has taken it on or cannot reach its own adapter. */
    final Optional<LiveBoard> board;

    String why = "It is being tried.";
    long due = System.nanoTime();
    boolean underWay;

    /** What the last attempt took from other boards on its bus, in nanoseconds. */
    long busTime;

    /** Whether its port has been given to another protocol. */
    boolean portTaken;

    private Entry(OwedStop stop, Optional<LiveBoard> board) {
      this.stop = stop;
      this.board = board;
    }
  }

  private final RuntimeContext runtime;
  private final StateFile file;
  private final Saves.Item item;
  private final List<LiveBoard> boards = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();

  /** The boards and entries that the file is to list. */
  private Set<Object> listed = Set.of();

  private long listedAt;
  private volatile List<Concern> unreadable = List.of();
  private volatile List<OwedStop> snapshot = List.of();

  /** Reads the file. Needs no lock. */
  public StopLedger(RuntimeContext runtime, Saves saves) {
    this.runtime = runtime;
    this.file = new StateFile(saves.folder().resolve("stops.properties"));
    this.item = saves.item(() -> "the list of boards that may be running", this::save);
    try {
      Map<String, String> content = file.read().orElse(Map.of());
      for (int i = 0; content.containsKey(i + ".type"); i++) {
        entries.add(new Entry(OwedStop.fromProperties(content, i + "."), Optional.empty()));
      }
    } catch (IOException | IllegalArgumentException e) {
      unreadable =
          List.of(
              new Concern(
                  "stop",
                  true,
                  "Cannot read %s (%s). Check that the boards whose settings are gone are at rest. The next motion replaces the file."
                      .formatted(file, e.getMessage())));
    }
    entries.forEach(entry -> entry.due += SETTINGS_DUE);
    listed = Set.copyOf(entries);
  }

  /** Notes that the settings files have been read. */
  public void settingsLoaded() {
    entries.forEach(entry -> entry.due = System.nanoTime());
  }

  /** Returns the stops that a new board could take over. */
  public List<Entry> unowned() {
    return entries.stream().filter(entry -> entry.board.isEmpty()).toList();
  }

  /** Adds a board that has been opened, and gives it these stops, which are owed to it. */
  public void opened(LiveBoard board, List<Entry> inherited) {
    boards.add(board);
    if (entries.removeAll(inherited)) {
      board.stops.inherit();
      entries.add(
          new Entry(OwedStop.of(board, Optional.of(inherited.get(0).stop)), Optional.of(board)));
    }
  }

  /** Takes a closed board away, and keeps its stop if it may still be running. */
  public void closed(LiveBoard board) {
    boards.remove(board);
    if (board.stops.mayRun()) {
      entries.add(new Entry(stopOf(board), Optional.empty()));
    }
    entryOf(board).ifPresent(entries::remove);
    runtime.watchdog.plansChanged(true);
  }

  private Optional<Entry> entryOf(LiveBoard board) {
    return entries.stream().filter(entry -> entry.board.equals(Optional.of(board))).findFirst();
  }

  private OwedStop stopOf(LiveBoard board) {
    return OwedStop.of(board, entryOf(board).map(entry -> entry.stop));
  }

  /** Returns the entries that are to be tried now, each of which the caller must then finish. */
  List<Entry> takeDue() {
    if (entries.removeIf(entry -> entry.board.filter(board -> !board.stops.isOwed()).isPresent())) {
      runtime.watchdog.plansChanged(false);
    }
    for (LiveBoard board : boards) {
      boolean lost =
          !board.memory.place().orElseThrow().lastingNames().isEmpty()
              && (board.onWrongAdapter || !board.bus.link().isOpen());
      if (lost && entryOf(board).isEmpty() && board.stops.isOwed()) {
        entries.add(new Entry(stopOf(board), Optional.of(board)));
        runtime.watchdog.plansChanged(false);
      }
    }
    long now = System.nanoTime();
    List<Entry> due =
        entries.stream().filter(entry -> !entry.underWay && entry.due - now <= 0).toList();
    due.forEach(entry -> entry.underWay = true);
    return due;
  }

  boolean contains(Entry entry) {
    return entries.contains(entry);
  }

  void confirmed(Entry entry) {
    if (contains(entry)) {
      end(entry, Client.GATEWAY, "the owed stop is confirmed");
    }
  }

  /** Gives up the stops that are owed to a controller of this name. */
  public void waive(Client client, String controller) {
    List<String> owed = owed().map(UnreachedBoard::controller).toList();
    if (!owed.contains(controller)) {
      throw UnknownName.of("owed stop for", controller, owed);
    }
    String text = "the owed stop is waived";
    List.copyOf(entries).stream()
        .filter(entry -> entry.stop.controller().equals(controller))
        .forEach(entry -> end(entry, client, text));
    boards.stream()
        .filter(board -> board.name().equals(controller) && board.stops.isOwed())
        .forEach(board -> end(new Entry(stopOf(board), Optional.of(board)), client, text));
  }

  private void end(Entry entry, Client client, String text) {
    entries.remove(entry);
    entry
        .board
        .filter(board -> board.stops.isOwed())
        .ifPresent(board -> board.stops.confirmed(entry.stop.mode()));
    runtime.journal.add(client, entry.stop.controller(), text);
    runtime.events.info(entry.stop.controller() + ": " + text + " (" + client + ")");
    runtime.watchdog.plansChanged(true);
    listedAt -= LINGER;
  }

  /** Returns whether a stop is owed to the board that had a device of this id. */
  public boolean owes(String device) {
    return unowned().stream().anyMatch(entry -> entry.stop.devices().contains(device));
  }

  /** Returns the boards that may be running, and that the gateway cannot stop just now. */
  public Stream<UnreachedBoard> owed() {
    return Stream.concat(
        boards.stream()
            .filter(board -> board.stops.isOwed())
            .map(
                board ->
                    new UnreachedBoard(
                        board.name(), board.endpoint.location(), true, board.view().message())),
        unowned().stream()
            .map(
                entry ->
                    new UnreachedBoard(
                        entry.stop.controller(),
                        entry.stop.place().lasting().location(),
                        true,
                        entry.why)));
  }

  /** Needs no lock. */
  @Override
  public List<Concern> concerns() {
    return Stream.concat(
            unreadable.stream(),
            runtime.lock.get(() -> owed().toList()).stream()
                .map(
                    board ->
                        new Concern(
                            "stop",
                            true,
                            "%s on %s has not confirmed a stop, and may be running. Connect it again or, if it is gone for good, have an admin waive the stop."
                                .formatted(board.controller(), board.port()))))
        .toList();
  }

  /** Adds to the buses' plans what the guardian sends to boards that have no controller. */
  public List<Guardian.Plan> withOwedStops(List<Guardian.Plan> plans) {
    Map<String, Guardian.Plan> byAddress = new LinkedHashMap<>();
    plans.forEach(plan -> byAddress.put(plan.address(), plan));
    Set<String> ofBuses = Set.copyOf(byAddress.keySet());
    for (Entry entry : entries) {
      OwedStop stop = entry.stop;
      if (!stop.address().isEmpty()
          && !entry.portTaken
          && (entry.board.isEmpty() || !ofBuses.contains(stop.address()))) {
        byAddress.merge(
            stop.address(),
            stop.plan(),
            (old, more) ->
                new Guardian.Plan(
                    old.address(),
                    old.baud(),
                    Stream.concat(old.frames().stream(), stop.frames().stream()).toList(),
                    Guardian.Need.OWED));
      }
    }
    return List.copyOf(byAddress.values());
  }

  /** Has the file written if a board has started, or if the boards have rested for a while. */
  public void saveChanges(boolean atOnce) {
    Set<Object> now = new HashSet<>(unowned());
    boards.stream().filter(board -> board.stops.mayRun()).forEach(now::add);
    long time = System.nanoTime();
    if (now.equals(listed)) {
      listedAt = time;
    } else if (atOnce || !listed.containsAll(now) || time - listedAt >= LINGER) {
      listed = now;
      listedAt = time;
      snapshot =
          Stream.concat(
                  unowned().stream().map(entry -> entry.stop),
                  boards.stream().filter(now::contains).map(this::stopOf))
              .toList();
      item.saveEventually();
    }
  }

  private void save() throws IOException {
    List<OwedStop> stops = snapshot;
    Map<String, String> content = new HashMap<>();
    for (int i = 0; i < stops.size(); i++) {
      content.putAll(stops.get(i).toProperties(i + "."));
    }
    file.write(content);
    unreadable = List.of();
  }
}
