package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.json.Event;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import dev.armature.internal.json.Problem;
import dev.armature.internal.settings.MqttSettings;
import dev.armature.internal.support.Labels;
import dev.armature.remote.mqtt.broker.BrokerConnection;
import dev.armature.remote.mqtt.broker.BrokerConnection.Retained;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import dev.armature.remote.mqtt.broker.OutgoingMessage;
import dev.armature.remote.mqtt.broker.PublishQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Serves commands and state on one connection, until it is lost.
 *
 * <p>Its lock ensures that each command either reaches the gateway before {@link #end} stops all
 * the motion that came by MQTT, or is refused.
 */
final class MqttSession {
  private static final long TICK_MS = 50;

  private final Gateway gateway;
  private final MqttTopics topics;
  private final HomeAssistantDiscovery homeAssistant;
  private final CommandDispatcher dispatcher;
  private final BrokerConnection connection;
  private final PublishQueue outbox;
  private final StatePublisher state;
  private final BrokerHeartbeat heartbeat;

  private @Nullable String ended;

  MqttSession(
      Gateway gateway,
      MqttSettings settings,
      MqttTopics topics,
      CommandDispatcher dispatcher,
      BrokerConnection connection) {
    this.gateway = gateway;
    this.topics = topics;
    this.homeAssistant = new HomeAssistantDiscovery(settings, topics);
    this.dispatcher = dispatcher;
    this.connection = connection;
    this.outbox = new PublishQueue(connection::publish);
    this.state =
        new StatePublisher(
            gateway, topics, homeAssistant, Duration.ofMillis(settings.readingMs()), outbox);
    this.heartbeat = new BrokerHeartbeat(Duration.ofMillis(settings.timeoutMs()));
  }

  /** Serves on the calling thread until the broker is lost, and returns why it was. */
  String serve(Runnable whenOnline) throws IOException, InterruptedException {
    connection.listen(this::receive);
    var unused = connection.lost().thenAccept(this::end);
    connection.subscribe(
        Retained.MARK_ALL, List.of(topics.fleetStop(), topics.commands(), topics.heartbeat()));
    connection.subscribe(Retained.FROM_OTHERS, List.of(topics.allState()));
    if (homeAssistant.isOn()) {
      connection.subscribe(Retained.FROM_OTHERS, List.of(homeAssistant.allConfigs()));
    }
    boolean online = false;
    while (true) {
      long now = System.nanoTime();
      Optional<String> why = beat(now);
      if (why.isPresent()) {
        return why.get();
      }
      if (isSettled(now)) {
        state.refresh(now);
        if (!online) {
          online = true;
          whenOnline.run();
          outbox.retain(OutgoingMessage.state(topics.status(), "online"));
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
          .ifPresent(beat -> outbox.sendAtOnce(OutgoingMessage.event(topics.heartbeat(), beat)));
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

  /** Refuses commands from now on, and stops the motion that came by MQTT. */
  synchronized void end(String why) {
    if (ended == null) {
      ended = why;
      dispatcher.abandon();
      outbox.close();
    }
  }

  private synchronized void receive(IncomingMessage request) {
    long now = System.nanoTime();
    // Checked here too, so that no late heartbeat or command is accepted between two ticks.
    endIfSilent(now);
    if (request.topic().equals(topics.heartbeat())) {
      heartbeat.returned(request.payload(), now);
      if (heartbeat.hasEverReturned()) {
        dispatcher.sessionReached(now - heartbeat.longestDelay(now).toNanos());
      }
    } else if (topics.isCommand(request.topic())) {
      if (StopProbe.isProbe(request, topics)) {
        return;
      }
      Optional<Duration> delay =
          ended == null && heartbeat.isSettled(now)
              ? Optional.of(heartbeat.longestDelay(now))
              : Optional.empty();
      var unused =
          dispatcher
              .carryOut(request, delay)
              .whenComplete((answer, failure) -> reply(request, answer, failure));
    } else if (request.retained() && request.payload().length > 0) {
      state.found(request.topic());
    }
  }

  private void reply(
      IncomingMessage request, @Nullable Object answer, @Nullable Throwable failure) {
    // A reply is published with the gateway's login, so it must not look like a command or state.
    Optional<String> to =
        request
            .responseTopic()
            .filter(MqttTopics::isPublishable)
            .filter(topic -> !topics.isReserved(topic) && !homeAssistant.isReserved(topic));
    if (failure == null) {
      if (to.isPresent() && answer != null) {
        outbox.send(OutgoingMessage.reply(to.get(), answer, 200, request));
      }
      return;
    }
    Problem problem = Problem.of(failure);
    JsonObject json = problem.json().with("topic", request.topic());
    outbox.send(
        to.map(topic -> OutgoingMessage.reply(topic, json, problem.status(), request))
            .orElseGet(() -> OutgoingMessage.event(topics.event("refusal"), Json.write(json))));
  }

  void onEvent(GatewayEvent event) {
    if (event instanceof GatewayEvent.FaultRaised || event instanceof GatewayEvent.Alarm) {
      Event.of(event, gateway)
          .map(
              it ->
                  OutgoingMessage.event(topics.event(Labels.of(it.kind())), Json.write(it.data())))
          .ifPresent(outbox::send);
    } else if (event instanceof GatewayEvent.NewReading reading) {
      state.read(reading.device());
    } else {
      state.changed();
    }
  }
}
