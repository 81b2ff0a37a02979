package dev.armature.remote.mqtt;

import dev.armature.remote.mqtt.broker.BrokerConnection;
import dev.armature.remote.mqtt.broker.BrokerConnector;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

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

  /** Used only on the connection's thread. */
  private boolean skipRetained;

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
        connection.listen(dispatcher::stopAtOnce);
        stopOrder.expressRestarted();
        connection.subscribe(BrokerConnection.Retained.MARK_STORED, topics.stops());
        stopOrder.expressRestarted();
        whenListening.run();
        while (connection.staysOpenFor(PING_INTERVAL)) {
          connection.ping(topics.heartbeat());
        }
        return connection.lost().join();
      } finally {
        skipRetained = connection.metUnreadableMessage();
        if (skipRetained) {
          dispatcher.obeyUnreadableStop();
        }
      }
    }
  }
}
