package dev.armature.remote.mqtt.broker;

import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that connects again and again, with growing pauses, until it is closed. */
public final class ReconnectLoop {
  private static final Logger LOG = LoggerFactory.getLogger(ReconnectLoop.class);
  private static final long FIRST_PAUSE_MS = 500;
  private static final long LONGEST_PAUSE_MS = 10_000;

  /** Opens one connection and serves it until it ends. */
  public interface Attempt {
    /** Runs {@code succeeded} once it is connected, and returns why it ended. */
    String run(Runnable succeeded) throws IOException, InterruptedException;
  }

  private final BrokerConnector connector;
  private final Attempt attempt;

  private final Thread thread;

  private volatile boolean closed;

  private volatile String lastCause = "";

  /** Used only on the thread. */
  private long pauseMs = FIRST_PAUSE_MS;

  public ReconnectLoop(String name, BrokerConnector connector, Attempt attempt) {
    this.connector = connector;
    this.attempt = attempt;

    this.thread = Threads.daemon(name, this::loop);
  }

  public void start() {

    thread.start();
  }

  public void close() {
    closed = true;
    thread.interrupt();
  }

  /** Returns why the last connection ended, unless a later one has succeeded. */
  public Optional<String> failure() {
    return Optional.of(lastCause).filter(cause -> !cause.isEmpty());
  }

  private void loop() {
    try {
      while (!closed) {
        String cause = connector.diagnose(once());
        lastCause = closed ? "" : cause;
        // The pause is random, so that a fleet does not reconnect all at once.
        Thread.sleep(ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs));
        pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
      }
    } catch (InterruptedException e) {
      LOG.debug("MQTT was shut down");
    }
  }

  private String once() throws InterruptedException {
    try {
      return attempt.run(
          () -> {
            pauseMs = FIRST_PAUSE_MS;
            lastCause = "";
          });
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    } catch (RuntimeException e) {
      LOG.debug("The MQTT bridge failed", e);
      return "the bridge failed with " + e;
    }
  }
}
