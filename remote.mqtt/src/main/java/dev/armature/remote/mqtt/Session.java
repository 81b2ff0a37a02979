package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.json.Event;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import dev.armature.internal.json.Problem;
import dev.armature.internal.settings.MqttSettings;
import dev.armature.internal.support.Labels;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One connection's life, from subscribing to its loss.
 *
 * <p>Its lock puts commands and the end in order: each command either reaches the gateway before
 * the end stops all MQTT's motion, or is refused.
 */
final class Session {
  private static final long TICK_MS = 50;

  private final Gateway gateway;
  private final Topics topics;
  private final HomeAssistant homeAssistant;
  private final Dispatcher dispatcher;
  private final Connection connection;
  private final Outbox outbox;
  private final Mirror mirror;
  private final Heartbeat heartbeat;

  private @Nullable String ended;

  Session(
      Gateway gateway,
      MqttSettings settings,
      Topics topics,
      Dispatcher dispatcher,
      Connection connection) {
    this.gateway = gateway;
    this.topics = topics;
    this.homeAssistant = new HomeAssistant(settings, topics);
    this.dispatcher = dispatcher;
    this.connection = connection;
    this.outbox = new Outbox(connection::publish);
    this.mirror =
        new Mirror(gateway, topics, homeAssistant, Duration.ofMillis(settings.readingMs()), outbox);
    this.heartbeat = new Heartbeat(Duration.ofMillis(settings.timeoutMs()));
  }

  /** Serves on the calling thread until the broker is lost, and returns why it was. */
  String serve(Runnable whenOnline) throws IOException, InterruptedException {
    connection.open(Optional.of(Message.state(topics.status(), "offline")), this::receive);
    connection.whenLost(this::end);
    connection.subscribe(List.of(topics.fleetStop(), topics.commands(), topics.heartbeat()));
    connection.fetchRetained(topics.allState());
    if (homeAssistant.isOn()) {
      connection.fetchRetained(homeAssistant.allConfigs());
    }
    boolean online = false;
    while (true) {
      long now = System.nanoTime();
      Optional<String> why = beat(now);
      if (why.isPresent()) {
        return why.get();
      }
      if (isSettled(now)) {
        mirror.refresh(now);
        if (!online) {
          online = true;
          whenOnline.run();
          outbox.retain(Message.state(topics.status(), "online"));
        }
      }
      Thread.sleep(TICK_MS);
    }
  }

  /** Sends a heartbeat if one is due, or returns why the session is over. */
  private synchronized Optional<String> beat(long now) {
    endIfSilent(now);
    if (ended == null) {
      heartbeat
          .next(now, System.currentTimeMillis())
          .ifPresent(beat -> outbox.sendAtOnce(Message.event(topics.heartbeat(), beat)));
    }
    return Optional.ofNullable(ended);
  }

  private synchronized boolean isSettled(long now) {
    return heartbeat.isSettled(now);
  }

  private void endIfSilent(long now) {
    if (heartbeat.isLost(now)) {
      end(
          heartbeat.hasEverReturned()
              ? "it fell silent or behind for longer than mqtt.timeoutMs"
              : "no heartbeat came back. Let this login write and read " + topics.heartbeat());
    }
  }

  /** Refuses commands from now on, and stops the motion that came this way. */
  synchronized void end(String why) {
    if (ended == null) {
      ended = why;
      dispatcher.abandon();
      outbox.close();
    }
  }

  private synchronized void receive(Request request) {
    long now = System.nanoTime();
    // First, so that neither a late heartbeat nor a late command slips in between two ticks.
    endIfSilent(now);
    if (request.topic().equals(topics.heartbeat())) {
      heartbeat.returned(request.payload(), now);
    } else if (topics.isCommand(request.topic())) {
      Optional<Duration> delay =
          ended == null && heartbeat.isSettled(now)
              ? Optional.of(heartbeat.longestDelay(now))
              : Optional.empty();
      var unused =
          dispatcher
              .carryOut(request, delay)
              .whenComplete((answer, failure) -> reply(request, answer, failure));
    } else if (request.retained() && request.payload().length > 0) {
      mirror.found(request.topic());
    }
  }

  private void reply(Request request, @Nullable Object answer, @Nullable Throwable failure) {
    // A reply goes out with the gateway's rights, so it must not pass for a command or for state.
    Optional<String> to =
        request
            .responseTopic()
            .filter(topic -> !topics.isReserved(topic) && !homeAssistant.isReserved(topic));
    if (failure == null) {
      if (to.isPresent() && answer != null) {
        outbox.send(Message.reply(to.get(), answer, 200, request));
      }
      return;
    }
    Problem problem = Problem.of(failure);
    JsonObject json = problem.json().with("topic", request.topic());
    outbox.send(
        to.map(topic -> Message.reply(topic, json, problem.status(), request))
            .orElseGet(() -> Message.event(topics.event("refusal"), Json.write(json))));
  }

  void onEvent(GatewayEvent event) {
    if (event instanceof GatewayEvent.FaultRaised || event instanceof GatewayEvent.Alarm) {
      Event.of(event, gateway)
          .map(it -> Message.event(topics.event(Labels.of(it.kind())), Json.write(it.data())))
          .ifPresent(outbox::send);
    } else if (event instanceof GatewayEvent.NewReading reading) {
      mirror.read(reading.device());
    } else {
      mirror.changed();
    }
  }
}
