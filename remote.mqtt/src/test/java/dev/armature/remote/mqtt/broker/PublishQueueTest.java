package dev.armature.remote.mqtt.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A broker that has stopped acknowledging, and then catches up. */
class PublishQueueTest {
  private final List<String> sent = new ArrayList<>();
  private final Queue<CompletableFuture<Boolean>> unacknowledged = new ArrayDeque<>();
  private final PublishQueue outbox = new PublishQueue(this::publish);

  private CompletableFuture<Boolean> publish(OutgoingMessage message) {
    sent.add(message.topic() + "=" + new String(message.payload(), UTF_8).trim());
    CompletableFuture<Boolean> acknowledgement = new CompletableFuture<>();
    unacknowledged.add(acknowledgement);
    return acknowledgement;
  }

  @BeforeEach
  void fillTheWindow() {
    for (int i = 0; i < PublishQueue.WINDOW; i++) {
      outbox.send(OutgoingMessage.event("filler", new byte[0]));
    }
    sent.clear();
  }

  private void catchUp() {
    while (!unacknowledged.isEmpty()) {
      unacknowledged.remove().complete(true);
    }
  }

  @Test
  void onlyTheNewestStateOfATopicIsSent() {
    for (int i = 1; i <= 1000; i++) {
      outbox.retain(OutgoingMessage.state("reading", "" + i));
    }
    assertThat(sent).isEmpty();
    catchUp();
    assertThat(sent).containsExactly("reading=1000");
  }

  @Test
  void theOldestEventsMakeWayAndStateIsNotStarved() {
    for (int i = 1; i <= 5000; i++) {
      outbox.send(OutgoingMessage.event("event" + i, new byte[0]));
    }
    outbox.retain(OutgoingMessage.state("estop", "latched"));
    catchUp();
    assertThat(sent).hasSize(PublishQueue.MAX_WAITING + 1).endsWith("event5000=");
    assertThat(sent.subList(0, 2)).contains("estop=latched");
  }

  @Test
  void largeRepliesAreBoundedByTheirSize() {
    for (int i = 0; i < 100; i++) {
      outbox.send(OutgoingMessage.event("r", new byte[PublishQueue.MAX_WAITING_BYTES / 10 - 1]));
    }
    catchUp();
    assertThat(sent).hasSize(10);
  }

  @Test
  void aHeartbeatDoesNotWait() {
    outbox.send(OutgoingMessage.event("event", new byte[0]));
    outbox.sendAtOnce(OutgoingMessage.event("heartbeat", new byte[0]));
    assertThat(sent).containsExactly("heartbeat=");
  }
}
