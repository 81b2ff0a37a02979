package dev.armature.remote.mqtt.broker;

import dev.armature.internal.json.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The messages that wait for the broker. Thread-safe, bounded, and never blocks: of each retained
 * topic only the newest message waits, and of the other messages the oldest are dropped.
 */
public final class PublishQueue {
  /** Well below the 64 at which the client's publish would block. */
  static final int WINDOW = 16;

  static final int MAX_WAITING = 1024;
  static final int MAX_WAITING_BYTES = 1024 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(PublishQueue.class);

  private final Function<OutgoingMessage, CompletableFuture<?>> broker;
  private final Map<String, OutgoingMessage> state = new LinkedHashMap<>();
  private final Deque<OutgoingMessage> others = new ArrayDeque<>();

  private int othersBytes;
  private int unacknowledged;
  private boolean stateIsNext;
  private boolean pumping;
  private boolean warned;
  private boolean closed;

  /** Makes one, given a way to publish whose future completes when the broker has the message. */
  public PublishQueue(Function<OutgoingMessage, CompletableFuture<?>> broker) {
    this.broker = broker;
  }

  public synchronized void retain(OutgoingMessage message) {
    state.put(message.topic(), message);
    pump();
  }

  public synchronized void send(OutgoingMessage message) {
    others.add(message);
    othersBytes += message.size();
    while (others.size() > MAX_WAITING || othersBytes > MAX_WAITING_BYTES) {
      othersBytes -= others.remove().size();
    }
    pump();
  }

  /** Sends ahead of the queue. Drops the message if twice the window is unacknowledged. */
  public synchronized void sendAtOnce(OutgoingMessage message) {
    if (!closed && unacknowledged < 2 * WINDOW) {
      publish(message);
    }
  }

  public synchronized void close() {
    closed = true;
  }

  private void pump() {
    if (pumping) {
      return; // A publish failed at once. The loop further up the stack goes on.
    }
    pumping = true;
    try {
      while (!closed && unacknowledged < WINDOW && !(state.isEmpty() && others.isEmpty())) {
        publish(next());
      }
    } finally {
      pumping = false;
    }
  }

  /** Alternates between state and other messages, so that neither starves. */
  private OutgoingMessage next() {
    stateIsNext = !stateIsNext;
    if (others.isEmpty() || (stateIsNext && !state.isEmpty())) {
      OutgoingMessage oldest = state.values().iterator().next();
      state.remove(oldest.topic());
      return oldest;
    }
    othersBytes -= others.element().size();
    return others.remove();
  }

  private void publish(OutgoingMessage message) {
    CompletableFuture<?> sent = broker.apply(message);
    unacknowledged++;
    var unused =
        sent.whenComplete(
            (result, failure) -> {
              if (failure != null) {
                warnOnce(message, failure);
              }
              acknowledged();
            });
  }

  private synchronized void acknowledged() {
    unacknowledged--;
    pump();
  }

  private synchronized void warnOnce(OutgoingMessage message, Throwable failure) {
    if (!warned && !closed) {
      warned = true;
      LOG.warn(
          "The MQTT broker did not take a message for {}: {}",
          Json.quote(message.topic()),
          failure.getMessage());
    }
  }
}
