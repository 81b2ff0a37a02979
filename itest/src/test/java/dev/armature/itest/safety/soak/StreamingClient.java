package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Sends set-points to one shaft at 20 Hz, as a joystick does, whatever the answers. If a busy
 * machine holds it up for a second, it has been silent, and may start the shaft again.
 */
final class StreamingClient implements AutoCloseable {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  final WatchedShaft shaft;
  private final Clients clients;
  private final Client client;
  private final String device;
  private final Thread thread = new Thread(this::stream, "soak-stream");
  private volatile boolean closed;

  /** When each set-point was about to be sent. Guarded by the shaft, as is {@link #steady}. */
  private final List<Long> sent = new ArrayList<>();

  private boolean steady = true;

  /** Returns once the gateway must take it for a stream. */
  StreamingClient(Clients clients, WatchedShaft shaft) {
    this.clients = clients;
    this.client = clients.newClient();
    this.shaft = shaft;
    this.device = shaft.device();
    shaft.allow();
    thread.start();
    awaitSetPoints(4);
  }

  /** Forbids the shaft to move, although the stream goes on. */
  void forbid(String since) {
    synchronized (shaft) {
      if (steady) {
        shaft.forbid(since + " of a stream");
      }
    }
  }

  void awaitSetPoints(int more) {
    int wanted = count() + more;
    Waits.until("the stream to go on", () -> count() >= wanted);
  }

  @Override
  public void close() {
    closed = true;
    Waits.until("the stream to end", () -> !thread.isAlive());
    clients.confirm(client, device, Action.STOP);
  }

  private int count() {
    synchronized (shaft) {
      return sent.size();
    }
  }

  private void stream() {
    while (!closed) {
      // Under the shaft's monitor, so that a late set-point is excused before its motion is seen.
      synchronized (shaft) {
        sent.add(System.nanoTime());
        boolean forward = !shaft.channel().startsWith("servo") || sent.size() % 2 == 0;
        clients.submit(client, List.of(new Command(device, Clients.setPoint(shaft, forward))));
        steady &= System.nanoTime() - sent.get(Math.max(0, sent.size() - 4)) < SECOND;
        if (!steady) {
          shaft.allow();
        }
      }
      Waits.pause(50);
    }
  }
}
