package dev.armature.runtime.link;

import dev.armature.api.driver.NoReplyException;
import dev.armature.internal.gateway.ControllerView;
import java.io.IOException;
import java.time.Duration;

/** One controller's traffic. Its bus's thread writes it, and any thread reads it. */
public final class TrafficCounter {
  private long exchanges;
  private long timeouts;
  private long badFrames;
  private long averageNanos;
  private long totalNanos;
  private int failuresInARow;

  public synchronized void answered(long nanos) {
    exchanges++;
    failuresInARow = 0;
    totalNanos += nanos;
    averageNanos = averageNanos == 0 ? nanos : averageNanos + (nanos - averageNanos) / 8;
  }

  public synchronized void failed(IOException how) {
    exchanges++;
    failuresInARow++;
    if (how instanceof NoReplyException) {
      timeouts++;
    } else {
      badFrames++;
    }
  }

  public synchronized int failuresInARow() {
    return failuresInARow;
  }

  public synchronized ControllerView.Counters counters() {
    return new ControllerView.Counters(
        exchanges,
        timeouts,
        badFrames,
        Duration.ofNanos(averageNanos),
        Duration.ofNanos(totalNanos));
  }
}
