package dev.armature.simulator.servo8;

import dev.armature.api.link.GpioChip;
import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.GpioBoard;
import dev.armature.simulator.Shaft;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * The manual's four-state receiver. It runs on a thread of its own with random delays, and that
 * thread ends whenever the chip has long had nothing to do. The board's monitor guards all state.
 *
 * <p>A host that breaches the handshake gets an {@link IllegalStateException}.
 */
public final class Servo8Board implements GpioBoard {
  private static final String SILENCE = "silence";
  private static final Duration LINGER = Duration.ofMillis(300);
  private static final int HISTORY = 1000;

  private final ServoPulses pulses = new ServoPulses();
  private final Random random = new Random(705);
  private final Deque<Integer> words = new ArrayDeque<>();
  private final Deque<String> breaches = new ArrayDeque<>();
  private LongSupplier clock = System::nanoTime;
  private boolean running;

  private boolean ygm;
  private boolean dat;
  private boolean ack;
  private boolean inReset;
  private int buffer;
  private int count;

  /** The chip was reset after YGM rose, so the host may take that bit back. */
  private boolean offerIsVoid;

  private long stepsUntilStall = Long.MAX_VALUE;

  /** Returns how many bits of a word the chip holds. */
  public synchronized int bitCount() {
    return count;
  }

  /** Returns the last thousand words that the chip ran, oldest first. */
  public synchronized List<Integer> words() {
    return List.copyOf(words);
  }

  /** Returns how the host has breached the handshake, and each undefined command that it sent. */
  public synchronized List<String> breaches() {
    return List.copyOf(breaches);
  }

  /** Switches {@code silence} on after so many more changes of ACK: there are 32 to a word. */
  public synchronized void stallAfter(int steps) {
    stepsUntilStall = steps;
    wake();
  }

  /** Returns whether the chip has stalled with the host waiting for it. */
  public synchronized boolean keepsHostWaiting() {
    return stepsUntilStall == 0 && ygm != ack;
  }

  @Override
  public synchronized GpioChip open(BoardSettings settings, LongSupplier time) {
    clock = time;
    return new Servo8Lines(this, settings);
  }

  @Override
  public synchronized Map<String, Shaft> shafts(long now) {
    return pulses.shafts(now);
  }

  @Override
  public synchronized void powerCycle(long now) {
    pulses.reset(now);
    count = 0;
    ack = false;
    offerIsVoid = ygm;
    wake();
  }

  @Override
  public Map<String, String> faults() {
    return Map.of(SILENCE, "The chip stalls: ACK stays as it is, and the pulses go on.");
  }

  @Override
  public synchronized void setFault(String name, boolean on, long now) {
    stepsUntilStall = on ? 0 : Long.MAX_VALUE;
    wake();
  }

  synchronized void setYgm(boolean high) {
    if (high != ygm && ack != ygm && !offerIsVoid) {
      throw breach(high ? "YGM rose while ACK was still high" : "YGM fell before ACK rose");
    }
    offerIsVoid &= high == ygm;
    ygm = high;
    wake();
  }

  synchronized void setDat(boolean high) {
    if (high != dat && ygm) {
      throw breach("DAT changed while YGM was high");
    }
    dat = high;
  }

  /** Sets the level of /RESET. */
  synchronized void setReset(boolean high) {
    if (inReset || !high) {
      powerCycle(clock.getAsLong());
    }
    inReset = !high;
  }

  /** The host has released its outputs, so the pull resistors set their levels. */
  synchronized void disconnect() {
    ygm = false;
    dat = false;
    inReset = false;
    wake();
  }

  synchronized boolean ack() {
    return ack;
  }

  synchronized boolean awaitAck(boolean high, Duration timeout) {
    return await(() -> ack == high, timeout);
  }

  synchronized IllegalStateException breach(String what) {
    remember(breaches, what);
    return new IllegalStateException("The host breached the handshake: " + what + ".");
  }

  private boolean hasWork() {
    return ygm != ack && !inReset && stepsUntilStall > 0;
  }

  private void wake() {
    if (!running && hasWork()) {
      running = true;
      Thread receiver = new Thread(this::receive, "armature-simulated-servo8");
      receiver.setDaemon(true);
      receiver.start();
    }
    notifyAll();
  }

  private void receive() {
    while (awaitWork()) {
      // Mostly it looks at once, and now and then it is busy with a pulse.
      if (random.nextInt(32) == 0) {
        LockSupport.parkNanos(random.nextInt(300_000));
      }
      step();
    }
  }

  private synchronized boolean awaitWork() {
    running = await(this::hasWork, LINGER);
    return running;
  }

  /** Steps 2 and 4 of the manual's sequence. */
  private synchronized void step() {
    if (!hasWork()) {
      return;
    }
    stepsUntilStall--;
    ack = ygm;
    if (ack) {
      buffer = (buffer * 2 + (dat ? 1 : 0)) % 65_536;
      count = (count + 1) % 16;
      if (count == 0) {
        remember(words, buffer);
        if (!pulses.execute(buffer / 256, buffer % 256, clock.getAsLong())) {
          remember(breaches, "the word %04X has an undefined command".formatted(buffer));
        }
      }
    }
    notifyAll();
  }

  /** Like a wait on a real line, this goes on through an interrupt. */
  private boolean await(BooleanSupplier condition, Duration timeout) {
    long end = System.nanoTime() + timeout.toNanos();
    boolean interrupted = false;
    while (!condition.getAsBoolean() && end - System.nanoTime() > 0) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  private static <T> void remember(Deque<T> history, T entry) {
    if (history.size() == HISTORY) {
      history.removeFirst();
    }
    history.addLast(entry);
  }
}
