package dev.armature.simulator;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** One board on its wire. The wire's lock is always taken before the board's monitor. */
final class AttachedBoard implements SimulatedBoard {
  /** A reply, the speed at which it leaves, and the earliest time. */
  record TimedReply(byte[] bytes, int baud, long notBefore) {}

  private record Overheard(byte[] bytes, long at) {}

  private static final String SILENCE = "silence";

  private final String type;
  private final SimulatedWire wire;
  private final Board board;
  private volatile boolean silent;
  private volatile boolean mute;
  private volatile long delayNanos;

  /** Under the board's monitor: other boards' replies, which it gets once its time reaches them. */
  private final Queue<Overheard> overheard =
      new PriorityQueue<>((a, b) -> Long.signum(a.at() - b.at()));

  /** Under the board's monitor. It runs ahead of the clock while a frame is still in flight. */
  private long time;

  /** Under the wire's lock: when its transmitter is free for the next reply. */
  private long freeAt;

  AttachedBoard(String type, SimulatedWire wire, Board board, long now) {
    this.type = type;
    this.wire = wire;
    this.board = board;
    this.time = now;
    this.freeAt = now;
  }

  @Override
  public String type() {
    return type;
  }

  @Override
  public Wire wire() {
    return wire;
  }

  @Override
  public Map<String, Shaft> shafts() {
    return with(Board.class, Board::shafts);
  }

  @Override
  public Shaft shaft(String channel) {
    Map<String, Shaft> all = shafts();
    Shaft shaft = all.get(channel);
    if (shaft == null) {
      throw new IllegalArgumentException(
          "This %s has no shaft %s. It has %s.".formatted(type, channel, all.keySet()));
    }
    return shaft;
  }

  @Override
  public void powerCycle() {
    Optional<TimedReply> said;
    synchronized (board) {
      board.powerCycle(now());
      said = announcement();
    }
    said.ifPresent(each -> wire.announce(this, each));
  }

  @Override
  public Map<String, String> faults() {
    synchronized (board) {
      return board.faults();
    }
  }

  @Override
  public void setFault(String name, boolean on) {
    if (!faults().containsKey(name)) {
      throw new IllegalArgumentException(
          "This %s has no fault %s. It has %s."
              .formatted(type, name, new TreeSet<>(faults().keySet())));
    }
    Optional<TimedReply> said;
    synchronized (board) {
      board.setFault(name, on, now());
      said = announcement();
    }
    said.ifPresent(each -> wire.announce(this, each));
  }

  @Override
  public void setSilent(boolean on) {
    if (board instanceof GpioBoard) {
      setFault(SILENCE, on);
    }
    silent = on;
  }

  @Override
  public void setMute(boolean on) {
    mute = on;
  }

  @Override
  public void setDelay(Duration delay) {
    if (delay.isNegative()) {
      throw new IllegalArgumentException("A delay cannot be negative: " + delay);
    }
    delayNanos = delay.toNanos();
  }

  @Override
  public <B extends Board, T> T with(Class<B> kind, BiFunction<B, Long, T> code) {
    synchronized (board) {
      return code.apply(kind.cast(board), now());
    }
  }

  Board board() {
    return board;
  }

  /** Returns the board's time, which never goes back. */
  long now() {
    synchronized (board) {
      return advanceTo(System.nanoTime());
    }
  }

  /** Gives the board a byte that ends at some time, and returns its reply. */
  Optional<TimedReply> hear(byte value, int baud, long at) {
    if (silent || !(board instanceof SerialBoard serial)) {
      return Optional.empty();
    }
    synchronized (board) {
      int own = serial.baud();
      int heard = (own == baud ? value : InboundBytes.garble(value)) & 0xFF;
      return serial.receive(heard, advanceTo(at)).flatMap(reply -> schedule(reply, own, at));
    }
  }

  /** Gives the board another's reply, which ends at some time. */
  void overhear(byte[] bytes, int baud, long at) {
    synchronized (board) {
      if (!silent && board instanceof SerialBoard serial && serial.baud() == baud) {
        overheard.add(new Overheard(bytes, at));
      }
    }
  }

  /** Takes the transmitter for a while, as soon after some time as it is free; returns when. */
  long reserve(long notBefore, long nanos) {
    long start = freeAt - notBefore > 0 ? freeAt : notBefore;
    freeAt = start + nanos;
    return start;
  }

  private Optional<TimedReply> announcement() {
    return board instanceof SerialBoard serial
        ? serial.announcement(time).flatMap(reply -> schedule(reply, serial.baud(), time))
        : Optional.empty();
  }

  private Optional<TimedReply> schedule(Reply reply, int baud, long at) {
    long wait = delayNanos + (wire.isPaced() ? reply.turnaround().toNanos() : 0);
    return silent || mute
        ? Optional.empty()
        : Optional.of(new TimedReply(reply.bytes(), baud, at + wait));
  }

  private long advanceTo(long at) {
    while (!overheard.isEmpty() && at - overheard.element().at() >= 0) {
      Overheard next = overheard.remove();
      time += Math.max(0, next.at() - time);
      ((SerialBoard) board).overhear(next.bytes(), time);
    }
    time += Math.max(0, at - time);
    return time;
  }
}
