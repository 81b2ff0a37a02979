package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.settings.MqttSettings;
import dev.armature.remote.mqtt.broker.BrokerConnection;
import dev.armature.remote.mqtt.broker.BrokerConnector;
import dev.armature.remote.mqtt.broker.OutgoingMessage;
import dev.armature.remote.mqtt.broker.ReconnectLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps two connections to the broker open: the session, and one that only listens for stops.
 *
 * <p>On the session, a stop waits behind the commands before it, and is lost with them if the
 * session is closed for being late. The second connection has neither problem.
 *
 * <p>A message that breaks the protocol ends a connection, and if it is retained would end every
 * later one. So the next connection, and only that one, skips retained messages.
 */
final class MqttBridge {
  private static final Logger LOG = LoggerFactory.getLogger(MqttBridge.class);

  private final Gateway gateway;
  private final MqttSettings settings;
  private final BrokerConnector connector;
  private final MqttTopics topics;

  private final CommandDispatcher dispatcher;
  private final StopListener stops;
  private final ReconnectLoop sessionLoop;
  private final ReconnectLoop stopsLoop;

  private volatile @Nullable MqttSession session;
  private volatile boolean online;

  /** Used only on the session's thread. */
  private boolean sessionSkipsRetained;

  MqttBridge(Gateway gateway, MqttSettings settings, Path home) {
    this.gateway = gateway;
    this.settings = settings;
    this.connector = new BrokerConnector(settings, home);
    this.topics = new MqttTopics(settings.prefix(), settings.name());
    Duration timeout = Duration.ofMillis(settings.timeoutMs());
    StopOrdering stopOrder = new StopOrdering(timeout);
    CommandAdmission admission = new CommandAdmission(settings.readOnly(), settings.strict());
    this.dispatcher =
        new CommandDispatcher(
            gateway, topics, admission, stopOrder, new QosHoldOff(timeout), settings.admin());
    this.stops = new StopListener(connector, topics, dispatcher, stopOrder);
    this.sessionLoop = new ReconnectLoop("armature-mqtt", connector, this::serve);
    this.stopsLoop = new ReconnectLoop("armature-mqtt-stops", connector, stops::serve);
  }

  void start() {
    sessionLoop.start();
    stopsLoop.start();
  }

  /** Returns what keeps stops from arriving, or may do so. The runtime logs and shows it. */
  List<Concern> concerns() {
    List<Concern> concerns = new ArrayList<>(stops.concerns());
    Optional<String> failure =
        online
            ? stopsLoop.failure().map(this::stopsDown)
            : sessionLoop.failure().map(this::offline);
    failure.ifPresent(message -> concerns.add(0, new Concern(StopProbe.SAFEGUARD, true, message)));
    return concerns;
  }

  void onEvent(GatewayEvent event) {
    MqttSession current = session;
    if (current != null) {
      current.onEvent(event);
    }
  }

  /** Stops the motion that came by MQTT. The broker then publishes the last will. */
  void close() {
    sessionLoop.close();
    stopsLoop.close();
    MqttSession current = session;
    if (current != null) {
      current.end("MQTT was shut down");
    }
    dispatcher.close();
  }

  private String serve(Runnable succeeded) throws IOException, InterruptedException {
    Optional<OutgoingMessage> will = Optional.of(OutgoingMessage.state(topics.status(), "offline"));
    try (BrokerConnection connection =
        connector.connect(topics.gateway(), will, sessionSkipsRetained)) {
      MqttSession fresh = new MqttSession(gateway, settings, topics, dispatcher, connection);
      session = fresh;
      try {
        String why =
            fresh.serve(
                () -> {
                  online = true;
                  succeeded.run();
                  LOG.info(
                      "Online at the MQTT broker {} as {}", connector.address(), topics.gateway());
                });
        if (online) {
          // The next attempt's failure may replace this cause before the runtime has logged it.
          LOG.info("Lost the MQTT broker: {}", why);
        }
        return why;
      } finally {
        fresh.end("the connection failed");
        online = false;
        session = null;
        sessionSkipsRetained = connection.metUnreadableMessage();
      }
    }
  }

  private String offline(String why) {
    return "Offline at the MQTT broker %s, and trying again: %s"
        .formatted(connector.address(), why);
  }

  private String stopsDown(String why) {
    return "The connection for stops to %s is down, and is tried again: %s"
        .formatted(connector.address(), why);
  }
}
