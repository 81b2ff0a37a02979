package dev.armature.remote.mqtt.broker;

import com.hivemq.client.mqtt.exceptions.MqttDecodeException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import dev.armature.internal.support.Labels;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Turns the client library's exceptions into a cause and a remedy. */
final class ConnectionFailures {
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
      return "it refused the connection (%s). Check mqtt.username and mqtt.password"
          .formatted(Labels.of(refusal.getMqttMessage().getReasonCode()));
    }
    if (failure instanceof Mqtt5DisconnectException disconnect) {
      return "the connection was ended (%s)"
          .formatted(Labels.of(disconnect.getMqttMessage().getReasonCode()));
    }
    if (failure instanceof SSLException) {
      return "TLS failed (%s). Check mqtt.caFile, and that the broker's certificate names its host"
          .formatted(failure.getMessage());
    }
    Throwable cause = failure.getCause();
    return cause == null ? String.valueOf(failure.getMessage()) : explain(cause);
  }
}
