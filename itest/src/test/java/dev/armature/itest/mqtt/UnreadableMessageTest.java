package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;

import dev.armature.itest.Gateway;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Messages that break the protocol, and that Mosquitto passes on all the same. */
@Tag("slow")
class UnreadableMessageTest {
  @Test
  void aRetainedStopWithAWildcardResponseTopicTripsAndLeavesTheGatewayOnline() throws IOException {
    try (Mosquitto broker = new Mosquitto();
        MqttOperator operator = new MqttOperator(broker)) {
      operator.publish(
          "armature/estop", "{}", "-r", "-D", "publish", "response-topic", "replies/#");

      try (Gateway gateway = Rovers.start(Rovers.home("one", broker.port(), Rovers.PATIENT))) {
        Rovers.awaitLatched(gateway);
        gateway.program().awaitOutput("wildcard response topic");
        operator.awaitStatus("one", "online");

        operator.ask("armature/one/command/estop/reset", "").ok();
        operator.ask("armature/one/command/devices/left/power", RUN).ok();
        Rovers.awaitMoving(gateway, "left");
      }
    }
  }
}
