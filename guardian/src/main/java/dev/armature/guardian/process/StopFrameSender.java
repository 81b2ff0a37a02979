package dev.armature.guardian.process;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Sends one script to one port, on a thread of its own so that no port waits for another. */
final class StopFrameSender extends Thread {
  /** Nothing is read back, so a second pass covers a frame that noise or a collision spoiled. */
  private static final int PASSES = 2;

  private static final long TRY_FOR = TimeUnit.SECONDS.toNanos(3);
  private static final long RETRY_AFTER = TimeUnit.MILLISECONDS.toNanos(50);

  /** A USB adapter may begin a frame this much later than it was written. */
  private static final long MARGIN = TimeUnit.MILLISECONDS.toNanos(2);

  private static final long BITS_PER_BYTE = 10;

  private final StopScript script;
  private final PortWriter writer;
  private final long quietUntil;
  private final boolean repeat;
  private volatile boolean cancelled;
  private volatile boolean delivered;

  /**
   * Sets the port up at once, and sends no frame until {@code quietNanos} have passed.
   *
   * @param repeat whether the script has been tried before. It then tries once, and reports nothing
   */
  StopFrameSender(StopScript script, PortWriter writer, long quietNanos, boolean repeat) {
    this.repeat = repeat;
    this.quietUntil = System.nanoTime() + quietNanos;
    this.script = script;
    this.writer = writer;
    setDaemon(true);
  }

  /** Returns how long a script takes on a port that works. */
  static long nanosFor(StopScript script) {
    long nanos = 0;
    for (StopScript.Step step : script.steps()) {
      nanos += nanosFor(step, script.baud());
    }
    return PASSES * nanos;
  }

  private static long nanosFor(StopScript.Step step, int baud) {
    return TimeUnit.SECONDS.toNanos(step.bytes().length * BITS_PER_BYTE) / baud
        + step.pauseNanos()
        + MARGIN;
  }

  /** Returns whether it has ended with a motor perhaps still running. */
  boolean needsRepeat() {
    return !isAlive() && (script.owed() || (script.running() && !delivered));
  }

  boolean isPortLocked() {
    return writer.isLocked();
  }

  /** Returns a sender for the same script that is not yet started. */
  StopFrameSender repeat() {
    return new StopFrameSender(script, writer, 0, true);
  }

  /** Stops sending before the next frame. */
  void cancel() {
    cancelled = true;
    LockSupport.unpark(this);
  }

  @Override
  public void run() {
    long start = System.nanoTime();
    int passes = 0;
    while (passes < PASSES && !cancelled) {
      try {
        pass();
        passes++;
      } catch (IOException e) {
        writer.close();
        if (repeat) {
          break;
        }
        if (System.nanoTime() - start > TRY_FOR + nanosFor(script)) {
          report(
              "cannot reach %s (%s). Its motors may still be running."
                  .formatted(script.address(), e));
          break;
        }
        pause(RETRY_AFTER);
      }
    }
    delivered = passes == PASSES;
    writer.idle();
  }

  /** Writes to the gateway's terminal or journal. That can block, so frames always go first. */
  static void report(String line) {
    System.err.println("armature guardian: " + line);
  }

  private void pass() throws IOException {
    writer.open(script.baud());
    pause(quietUntil - System.nanoTime());
    for (StopScript.Step step : script.steps()) {
      if (cancelled) {
        return;
      }
      writer.write(step.bytes());
      pause(nanosFor(step, script.baud()));
    }
    writer.confirm();
  }

  private void pause(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && !cancelled; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
