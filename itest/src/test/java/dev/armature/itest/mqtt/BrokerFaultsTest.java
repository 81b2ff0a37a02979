package dev.armature.itest.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Brokers and networks that refuse or drop the gateway's connections. */
class BrokerFaultsTest {
  @Test
  void aConnectionThatEndsJustAfterItWasAcceptedIsNotWaitedFor() throws IOException {
    try (Mosquitto broker = new Mosquitto();
        StallingProxy network = new StallingProxy(broker.port())) {
      network.cutNext(6);
      try (Gateway gateway = Gateway.start(Rovers.home("one", network.port(), Rovers.PATIENT))) {
        gateway.awaitLog("Online at the MQTT");
        assertThat(gateway.log())
            .contains("Offline at")
            .doesNotContain("did not answer", "use_username_as_clientid");
      }
    }
  }

  @Test
  void connectionsThatEvictEachOtherAreExplained() throws IOException {
    try (Mosquitto broker = new Mosquitto("use_username_as_clientid true");
        Gateway gateway = Gateway.start(Rovers.home("one", broker.port(), "mqtt.username = one"))) {
      gateway.awaitLog("turn use_username_as_clientid off");
    }
  }

  @Test
  void aRefusalThatIsNotAboutTheLoginDoesNotBlameThePassword() throws IOException {
    try (Mosquitto broker = new Mosquitto("retain_available false");
        Gateway gateway = Gateway.start(Rovers.home("one", broker.port()))) {
      assertThat(gateway.program().awaitOutput("refused the connection .*\n").group())
          .contains("retain_available")
          .doesNotContain("password");
    }
  }

  /** The silence begins at the worst moment: when the gateway's next packet is due. */
  @Test
  void theConnectionForStopsOutlastsTenSecondsOfSilence() throws IOException {
    try (Mosquitto broker = new Mosquitto();
        StallingProxy network = new StallingProxy(broker.port());
        MqttOperator operator = new MqttOperator(broker);
        Gateway gateway = Gateway.start(Rovers.home("one", network.port()))) {
      gateway.awaitLog("Online at the MQTT");
      network.delayNextPacketOfStops(Duration.ofMillis(10_900));

      assertThat(broker.program().err()).doesNotContain("exceeded timeout");
      network.withSessionStalled(
          () -> {
            operator.publish("armature/estop", "");
            Rovers.awaitLatched(gateway);
          });
      assertThat(broker.program().err()).containsOnlyOnce(" as armature/one/stops ");
    }
  }
}
