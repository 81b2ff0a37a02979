package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Concern;
import dev.armature.remote.mqtt.broker.BrokerConnection;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import dev.armature.remote.mqtt.broker.OutgoingMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds out whether the broker passes stops on. An access list may grant a subscription and then
 * drop its messages, so only a message that arrives is proof.
 *
 * <p>The gateway publishes a marked message to its own topics for stops. It cannot do so for the
 * fleet's, which would trip the other gateways. Thread-safe.
 */
final class StopProbe {
  /** The name under which MQTT reports its concerns. */
  static final String SAFEGUARD = "broker";

  private static final String MARK = "armature-probe";

  private final MqttTopics topics;

  // Each holds filters of topics.stops().
  private final Set<String> refused = ConcurrentHashMap.newKeySet();
  private final Set<String> heard = ConcurrentHashMap.newKeySet();
  private final Set<String> published = ConcurrentHashMap.newKeySet();

  private volatile boolean overdue;

  StopProbe(MqttTopics topics) {
    this.topics = topics;
  }

  /** Returns whether a message is a probe, and so no command. */
  static boolean isProbe(IncomingMessage message, MqttTopics topics) {
    return message.property(MARK).isPresent() && !message.topic().equals(topics.fleetStop());
  }

  /** Publishes the probes, and waits until the broker has taken or refused each. */
  void publish(BrokerConnection connection) throws IOException, InterruptedException {
    for (String filter : topics.stops()) {
      OutgoingMessage probe =
          new OutgoingMessage(
              filter.replace("+", MARK),
              new byte[0],
              false,
              Optional.empty(),
              Map.of(MARK, "true"));
      if (!filter.equals(topics.fleetStop()) && connection.tryPublish(probe)) {
        published.add(filter);
      }
    }
  }

  /** Notes that the broker refused a subscription. */
  void refused(String filter) {
    refused.add(filter);
  }

  /** Notes any message from the connection for stops. */
  void heard(String topic) {
    topics.stopFilter(topic).ifPresent(heard::add);
  }

  /** Notes that the probes have had time to come back. */
  void conclude() {
    overdue = true;
  }

  List<Concern> concerns() {
    List<Concern> concerns = new ArrayList<>();
    for (String filter : topics.stops()) {
      if (heard.contains(filter)) {
        continue;
      }
      if (refused.contains(filter) || (overdue && published.contains(filter))) {
        concerns.add(
            concern(
                true,
                "The MQTT broker does not pass on the stops on %s. Let this login read that.",
                filter));
      } else if (overdue && filter.equals(topics.fleetStop())) {
        concerns.add(
            concern(
                false,
                "The fleet's emergency stop is unproven: an access list at the broker could hide %s from this gateway. To prove it, publish there when all gateways may trip.",
                filter));
      } else if (overdue) {
        concerns.add(
            concern(
                false,
                "The stops on %s are unproven: the gateway could not publish a probe. Publish a stop there, or let this login write there.",
                filter));
      }
    }
    return concerns;
  }

  private static Concern concern(boolean failing, String message, String filter) {
    return new Concern(SAFEGUARD, failing, message.formatted(filter));
  }
}
