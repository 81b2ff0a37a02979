package dev.armature.guardian.process;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The ports whose motors the guardian would stop. Used only on the main thread. */
final class GuardedPorts {
  private static final long EXTRA_WAIT = TimeUnit.SECONDS.toNanos(6);

  private final Map<String, PortWriter> writers = new HashMap<>();
  private final List<StopFrameSender> senders = new ArrayList<>();
  private List<StopScript> scripts = List.of();

  boolean isEmpty() {
    return scripts.isEmpty();
  }

  /** Takes new scripts, and closes the ports that they no longer name. */
  void guard(List<StopScript> next) {
    scripts = next;
    Map<String, PortWriter> old = new HashMap<>(writers);
    writers.clear();
    for (StopScript script : next) {
      PortWriter kept = old.remove(script.address());
      writers.put(script.address(), kept == null ? PortWriter.to(script.address()) : kept);
    }
    for (PortWriter gone : old.values()) {
      gone.close();
    }
  }

  /** Starts sending to all ports at once, after leaving them quiet for this long. */
  void stopMotors(long quietMillis) {
    senders.clear();
    for (StopScript script : scripts) {
      StopFrameSender sender =
          new StopFrameSender(
              script,
              Objects.requireNonNull(writers.get(script.address())),
              TimeUnit.MILLISECONDS.toNanos(quietMillis),
              false);
      senders.add(sender);
      sender.start();
    }
  }

  /** Gives up the ports that another program has taken since the gateway ended. */
  void leaveLockedPorts() {
    senders.removeIf(StopFrameSender::isPortLocked);
  }

  /** Starts again on each port where a motor may still be running, and returns whether any is. */
  boolean repeat() {
    boolean any = false;
    for (int i = 0; i < senders.size(); i++) {
      if (senders.get(i).needsRepeat()) {
        senders.set(i, senders.get(i).repeat());
        senders.get(i).start();
        any = true;
      }
    }
    return any;
  }

  /** Stops sending, because the gateway is back and sends stops that the boards confirm. */
  void cancel() throws InterruptedException {
    for (StopFrameSender sender : senders) {
      sender.cancel();
    }
    await(TimeUnit.MILLISECONDS.toNanos(100));
    senders.clear();
  }

  /** Waits until all is sent, but not for ever for a port that blocks. */
  void finish() throws InterruptedException {
    long longest = 0;
    for (StopScript script : scripts) {
      longest = Math.max(longest, StopFrameSender.nanosFor(script));
    }
    await(2 * longest + EXTRA_WAIT);
  }

  private void await(long nanos) throws InterruptedException {
    long end = System.nanoTime() + nanos;
    for (StopFrameSender sender : senders) {
      TimeUnit.NANOSECONDS.timedJoin(sender, end - System.nanoTime());
    }
  }
}
