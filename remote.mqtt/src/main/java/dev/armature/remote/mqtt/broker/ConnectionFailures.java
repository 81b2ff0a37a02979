package dev.armature.remote.mqtt.broker;

import com.hivemq.client.mqtt.exceptions.ConnectionClosedException;
import com.hivemq.client.mqtt.exceptions.MqttDecodeException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import dev.armature.internal.support.Labels;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Turns the client library's exceptions into a cause and a remedy. */
final class ConnectionFailures {
  private static final String SEE_LOG = "See the broker's log";
  private static final String SAME_NAME =
      "If this repeats, check that no other gateway has this mqtt.name";

  private ConnectionFailures() {}

  /** The library names the kind of packet only in its text. */
  static boolean isUnreadableMessage(@Nullable Throwable failure) {
    if (failure instanceof MqttDecodeException) {
      return String.valueOf(failure.getMessage()).contains("PUBLISH");
    }
    return failure != null && isUnreadableMessage(failure.getCause());
  }

  static String explain(Throwable failure) {
    if (failure instanceof Mqtt5ConnAckException refusal) {
      Mqtt5ConnAckReasonCode reason = refusal.getMqttMessage().getReasonCode();
      return "it refused the connection (%s). %s".formatted(Labels.of(reason), remedy(reason));
    }
    if (failure instanceof Mqtt5DisconnectException disconnect) {
      Mqtt5DisconnectReasonCode reason = disconnect.getMqttMessage().getReasonCode();
      return "the connection was ended (%s). %s"
          .formatted(
              Labels.of(reason),
              reason == Mqtt5DisconnectReasonCode.SESSION_TAKEN_OVER ? SAME_NAME : SEE_LOG);
    }
    if (failure instanceof ConnectionClosedException && failure.getCause() == null) {
      return "the connection was closed (%s). %s. %s"
          .formatted(failure.getMessage(), SEE_LOG, SAME_NAME);
    }
    if (failure instanceof SSLException) {
      return "TLS failed (%s). Check mqtt.caFile, and that the broker's certificate names its host"
          .formatted(failure.getMessage());
    }
    Throwable cause = failure.getCause();
    return cause == null ? String.valueOf(failure.getMessage()) : explain(cause);
  }

  private static String remedy(Mqtt5ConnAckReasonCode reason) {
    return switch (reason) {
      case BAD_USER_NAME_OR_PASSWORD -> "Check mqtt.username and mqtt.password";
      // Mosquitto gives this one reason for all three causes.
      case NOT_AUTHORIZED ->
          "Check mqtt.username and mqtt.password, and that the broker allows this login its client identifiers and its status topic";
      case CLIENT_IDENTIFIER_NOT_VALID ->
          "Let it accept the client identifiers PREFIX/NAME and PREFIX/NAME/stops";
      case UNSUPPORTED_PROTOCOL_VERSION -> "Use a broker that speaks MQTT 5";
      case RETAIN_NOT_SUPPORTED -> "Let it keep retained messages (retain_available in Mosquitto)";
      case QOS_NOT_SUPPORTED -> "Let it allow QoS 1 (max_qos in Mosquitto)";
      case SERVER_UNAVAILABLE, SERVER_BUSY, QUOTA_EXCEEDED, CONNECTION_RATE_EXCEEDED ->
          "Check its load and its limits on connections";
      case USE_ANOTHER_SERVER, SERVER_MOVED -> "Set mqtt.broker to its new address";
      default -> SEE_LOG;
    };
  }
}
