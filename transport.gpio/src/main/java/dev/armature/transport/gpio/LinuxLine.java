package dev.armature.transport.gpio;

import dev.armature.api.link.Gpio;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * One requested line.
 *
 * @param title names it in messages
 * @param edges whether the kernel reports its edges; if not, waiting reads it every millisecond
 */
record LinuxLine(String title, NativeDescriptor descriptor, boolean edges)
    implements Gpio.Input, Gpio.Output {
  /** Bounds how long closing the line waits for a thread that sleeps on it. */
  private static final long LONGEST_SLEEP_MS = 250;

  private static final int EVENTS_AT_ONCE = 16;

  @Override
  public boolean get() throws IOException {
    return ioctl(GpioUapi.GET_VALUES, false).getLong(GpioUapi.VALUES_BITS) != 0;
  }

  @Override
  public void set(boolean value) throws IOException {
    ioctl(GpioUapi.SET_VALUES, value);
  }

  private ByteBuffer ioctl(long request, boolean value) throws IOException {
    try {
      return descriptor.ioctl(request, GpioUapi.values(value));
    } catch (ErrnoException e) {
      throw lost(e);
    }
  }

  /** Edges only wake this up. The level decides, so an old or a lost event does no harm. */
  @Override
  public boolean await(boolean value, Duration timeout) throws IOException {
    return await(value, timeout, false);
  }

  /**
   * Waits until the line is active, or has had an edge that no earlier wait has seen. The kernel
   * queues edges, so this also notices a pulse that ended while this process was paused.
   */
  boolean awaitActiveOrEdge(Duration timeout) throws IOException {
    return await(true, timeout, true);
  }

  private boolean await(boolean value, Duration timeout, boolean orEdge) throws IOException {
    long start = System.nanoTime();
    long limit = TimeUnit.NANOSECONDS.convert(timeout);
    while (true) {
      // Read the clock first, so that a delayed thread reads the line once more before it gives up.
      long left = limit - (System.nanoTime() - start);
      if (get() == value) {
        return true;
      }
      if (left <= 0) {
        return false;
      }
      long sleepMs =
          Math.min(TimeUnit.NANOSECONDS.toMillis(left) + 1, edges ? LONGEST_SLEEP_MS : 1);
      try {
        if (descriptor.drain((int) sleepMs, EVENTS_AT_ONCE * GpioUapi.EVENT_SIZE) && orEdge) {
          return true;
        }
      } catch (ErrnoException e) {
        throw lost(e);
      }
    }
  }

  private IOException lost(ErrnoException cause) {
    return new IOException(
        "Lost %s (%s). Check that the chip is still there.".formatted(title, cause.getMessage()),
        cause);
  }
}
