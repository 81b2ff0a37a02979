package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Concern;
import dev.armature.remote.mqtt.broker.BrokerConnection;
import dev.armature.remote.mqtt.broker.BrokerConnector;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Serves the connection that listens only for stops. */
final class StopListener {
  /**
   * A broker drops a client 15 s after its last packet, and the library pings only after 10 s. With
   * a packet this often, the connection outlasts a silence of 10 s whenever that begins.
   */
  private static final Duration PING_INTERVAL = Duration.ofSeconds(3);

  private final BrokerConnector connector;
  private final MqttTopics topics;
  private final CommandDispatcher dispatcher;
  private final StopOrdering stopOrder;

  /** The probe of the open connection. */
  private volatile @Nullable StopProbe probe;

  // Used only on the connection's thread.
  private boolean skipRetained;
  private boolean skipProbes;

  StopListener(
      BrokerConnector connector,
      MqttTopics topics,
      CommandDispatcher dispatcher,
      StopOrdering stopOrder) {
    this.connector = connector;
    this.topics = topics;
    this.dispatcher = dispatcher;
    this.stopOrder = stopOrder;
  }

  /** Serves one connection on the calling thread until it is lost, and returns why it was. */
  String serve(Runnable whenListening) throws IOException, InterruptedException {
    try (BrokerConnection connection =
        connector.connect(topics.gateway() + "/stops", Optional.empty(), skipRetained)) {
      try {
        StopProbe fresh = new StopProbe(topics);
        connection.listen(message -> receive(message, fresh));
        stopOrder.expressRestarted();
        // One subscription that is refused must not cost the other stops their connection.
        for (String filter : topics.stops()) {
          if (!connection.trySubscribe(BrokerConnection.Retained.MARK_STORED, filter)) {
            fresh.refused(filter);
          }
        }
        stopOrder.expressRestarted();
        whenListening.run();
        probe = fresh;
        // Some brokers disconnect a client for a message that it may not publish. If this
        // connection ends before its first ping, the next one publishes no probes.
        boolean publishes = !skipProbes;
        skipProbes = publishes;
        if (publishes) {
          fresh.publish(connection);
        }
        while (connection.staysOpenFor(PING_INTERVAL)) {
          connection.ping(topics.heartbeat());
          skipProbes = false;
          fresh.conclude();
        }
        return connection.lost().join();
      } finally {
        probe = null;
        skipRetained = connection.metUnreadableMessage();
        if (skipRetained) {
          dispatcher.obeyUnreadableStop();
        }
      }
    }
  }

  List<Concern> concerns() {
    StopProbe current = probe;
    return current == null ? List.of() : current.concerns();
  }

  private void receive(IncomingMessage message, StopProbe current) {
    if (!StopProbe.isProbe(message, topics)) {
      dispatcher.stopAtOnce(message);
    }
    current.heard(message.topic());
  }
}
