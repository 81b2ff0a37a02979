package dev.armature.simulator;

import dev.armature.api.link.SerialConnection;
import dev.armature.simulator.AttachedBoard.TimedReply;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * The thread-safe side of a wire: its boards, its plug, and the lock around its {@link
 * WireSignals}.
 */
final class SimulatedWire implements Wire {
  /** A pseudo-terminal, which cannot wait on this wire's lock. Called without that lock. */
  interface Watcher {
    /** A board has sent bytes unasked. */
    void wake();

    /** The plug has been pulled or put back. */
    void plugMoved();
  }

  private final String name;
  private final Simulator simulator;
  private final boolean paced;
  private final WireSignals line;
  private final List<AttachedBoard> attachedBoards = new CopyOnWriteArrayList<>();
  private final List<Watcher> watchers = new CopyOnWriteArrayList<>();

  // Not a monitor, whose timed wait is rounded up to whole milliseconds.
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();

  private volatile PlugState plug;

  SimulatedWire(String name, Simulator simulator, boolean paced) {
    this.name = name;
    this.simulator = simulator;
    this.paced = paced;
    this.line = new WireSignals(paced);
    this.plug = new PlugState(name);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public AttachedBoard add(String typeName, Map<String, String> settings) {
    BoardType type = simulator.type(typeName);
    Map<String, String> all = new HashMap<>(type.defaults());
    all.putAll(settings);
    long now = System.nanoTime();
    AttachedBoard attached =
        new AttachedBoard(typeName, this, type.create(new BoardSettings(all), now), now);
    attachedBoards.add(attached);
    return attached;
  }

  @Override
  public List<SimulatedBoard> boards() {
    return List.copyOf(attachedBoards);
  }

  @Override
  public void setEcho(boolean on) {
    change(() -> line.setEcho(on));
  }

  @Override
  public void setHalfDuplex(boolean on) {
    change(() -> line.setHalfDuplex(on));
  }

  @Override
  public void setNoise(Noise noise) {
    change(() -> line.setNoise(noise));
  }

  @Override
  public void unplug() {
    change(() -> plug.pull());
    watchers.forEach(Watcher::plugMoved);
  }

  @Override
  public void plugIn() {
    change(
        () -> {
          if (!plug.isIn()) {
            line.inbound().clear();
            plug = new PlugState(name);
          }
        });
    watchers.forEach(Watcher::plugMoved);
  }

  @Override
  public void inject(byte[] bytes) {
    change(() -> line.fromNowhere(bytes, System.nanoTime()));
    watchers.forEach(Watcher::wake);
  }

  @Override
  public List<Traffic> traffic() {
    return locked(() -> List.copyOf(line.traffic()));
  }

  @Override
  public void clearTraffic() {
    change(() -> line.traffic().clear());
  }

  @Override
  public SerialConnection open(int baud) throws IOException {
    SerialConnection connection = new WireConnection(this, simulator);
    connection.setBaud(baud);
    return connection;
  }

  @Override
  public Terminal openTerminal(Path link) throws IOException {
    return TerminalLink.open(this, link);
  }

  boolean isPaced() {
    return paced;
  }

  PlugState plug() {
    return plug;
  }

  List<AttachedBoard> attachedBoards() {
    return attachedBoards;
  }

  List<Watcher> watchers() {
    return watchers;
  }

  void setHostBaud(int baud) {
    change(() -> line.setHostBaud(baud));
  }

  void write(byte[] frame, int baud) {
    change(
        () -> {
          line.setHostBaud(baud);
          line.fromHost(frame, attachedBoards, System.nanoTime());
        });
  }

  void announce(AttachedBoard attached, TimedReply said) {
    change(() -> line.fromBoard(attached, said, attachedBoards));
    watchers.forEach(Watcher::wake);
  }

  long nanosUntilDue() {
    return locked(() -> line.inbound().nanosUntilDue(System.nanoTime()));
  }

  /** Waits for a burst, or for the time to run out, and takes what has arrived by then. */
  int read(byte[] buffer, long timeoutNanos, BooleanSupplier open) throws InterruptedIOException {
    long start = System.nanoTime();
    lock.lock();
    try {
      while (open.getAsBoolean()) {
        long now = System.nanoTime();
        long wait = Math.min(timeoutNanos - (now - start), line.inbound().nanosUntilDue(now));
        if (wait <= 0) {
          return line.inbound().take(buffer, now);
        }
        changed.awaitNanos(wait);
      }
      return 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while reading " + name);
    } finally {
      lock.unlock();
    }
  }

  /** Runs code under the lock, and has every waiting reader look again. */
  void change(Runnable code) {
    lock.lock();
    try {
      code.run();
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  private <T> T locked(Supplier<T> code) {
    lock.lock();
    try {
      return code.get();
    } finally {
      lock.unlock();
    }
  }
}
