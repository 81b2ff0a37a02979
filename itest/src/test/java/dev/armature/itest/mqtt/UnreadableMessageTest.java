package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static org.assertj.core.api.Assertions.assertThat;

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

  @Test
  void aResponseTopicThatIsTooDeepForTheBrokerGetsNoReply() throws IOException {
    String power = "armature/one/command/devices/left/power";
    String deepest = "a/".repeat(199) + "z";
    String[] tooDeep = {"-r", "-D", "publish", "response-topic", "a/a/" + deepest};
    try (Mosquitto broker = new Mosquitto();
        MqttOperator operator = new MqttOperator(broker)) {
      operator.publish(power, RUN, tooDeep);

      try (Gateway gateway = Rovers.start(Rovers.home("one", broker.port(), Rovers.PATIENT))) {
        assertThat(gateway.program().awaitOutput("(On|Off)line at the MQTT").group())
            .startsWith("Online");
        operator.await("armature/one/events/refusal", it -> it.code().equals("retained"));

        operator.publish(power, RUN, "-D", "publish", "response-topic", deepest);
        operator.await(deepest, it -> true).ok();
      }
    }
  }
}
