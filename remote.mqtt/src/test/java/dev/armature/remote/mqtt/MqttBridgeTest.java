package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.MqttSettings;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class MqttBridgeTest {
  @Test
  @Timeout(60)
  void aBrokerThatCannotBeReachedIsAFailingSafeguard() throws Exception {
    try (Socket notListening = new Socket()) {
      notListening.bind(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0));
      String broker = "mqtt://127.0.0.1:" + notListening.getLocalPort();
      Map<String, String> given = Map.of("armature.mqtt.broker", broker, "armature.mqtt.name", "a");
      MqttSettings settings = GatewayFile.section(MqttSettings.class, given::get);
      MqttBridge bridge = new MqttBridge(null, settings, Path.of("."));
      bridge.start();
      try {
        while (bridge.concerns().isEmpty()) {
          Thread.sleep(20);
        }
        assertThat(bridge.concerns())
            .singleElement()
            .matches(concern -> concern.failing() && concern.safeguard().equals("broker"))
            .matches(concern -> concern.message().contains(broker));
      } finally {
        bridge.close();
      }
    }
  }
}
