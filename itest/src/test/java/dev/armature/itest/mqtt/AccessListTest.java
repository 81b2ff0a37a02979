package dev.armature.itest.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Checkout;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Ports;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Mosquitto's access lists, which grant every subscription and then drop messages in silence. */
class AccessListTest {
  /** The manual's list, for the gateway {@code one} and the login {@code operator}. */
  private static String manualsRules() throws IOException {
    String manual = Files.readString(Checkout.root().resolve("docs/mqtt.md"));
    int start = manual.indexOf("pattern readwrite");
    return manual.substring(start, manual.indexOf("```", start));
  }

  private static Mosquitto broker(int port, String rules) throws IOException {
    Path file = Files.writeString(Scratch.folder("acl").resolve("rules"), rules);
    return new Mosquitto(
        "listener " + port + " 127.0.0.1", "allow_anonymous true", "acl_file " + file);
  }

  private static Gateway gateway(int port) {
    return Gateway.start(
        Distribution.shipped().withoutGuardian(),
        Rovers.home("one", port, Rovers.PATIENT, "mqtt.username = one"));
  }

  @Test
  void underTheManualsListOnlyTheFleetsStopIsUnprovenAndAnOperatorMayPublishIt()
      throws IOException {
    int port = Ports.free();
    try (Mosquitto broker = broker(port, manualsRules());
        MqttOperator watcher = new MqttOperator(broker);
        Gateway gateway = gateway(port)) {
      gateway.awaitLog("The fleet's emergency stop is unproven");
      assertThat(gateway.log()).doesNotContain("does not pass on", "are unproven");
      assertThat(gateway.api().get("/estop").ok().json().path("latched").asBoolean()).isFalse();
      assertThat(watcher.heard("armature/estop")).isEmpty();
      assertThat(watcher.heard("armature/one/events/refusal")).isEmpty();

      Program.succeed(
          "mosquitto_pub",
          "-h",
          "127.0.0.1",
          "-p",
          "" + port,
          "-u",
          "operator",
          "-t",
          "armature/estop",
          "-n");
      Rovers.awaitLatched(gateway);
    }
  }

  @Test
  void stopsThatAreHiddenAreFoundOutAndThoseThatCannotBeProbedAreUnproven() throws IOException {
    int port = Ports.free();
    String rules =
        """
        user one
        topic write armature/one/status
        topic write armature/one/state/#
        topic readwrite armature/one/heartbeat
        topic write armature/one/command/estop
        topic read armature/one/command/devices/#
        """;
    try (Mosquitto broker = broker(port, rules);
        Gateway gateway = gateway(port)) {
      gateway.awaitLog("The fleet's emergency stop is unproven");
      gateway.awaitLog("does not pass on the stops on armature/one/command/estop.");
      gateway.awaitLog("The stops on armature/one/command/devices/+/stop are unproven");
      assertThat(broker.program().err()).containsOnlyOnce(" as armature/one/stops ");
    }
  }

  /** Mosquitto's dynamic security plugin refuses subscriptions outright. */
  @Test
  void aSubscriptionThatIsRefusedIsReportedAndCostsNoOtherStop() throws IOException {
    String rules =
        """
        {"defaultACLAccess": {"publishClientSend": true, "publishClientReceive": true, "subscribe": true,
           "unsubscribe": false},
         "clients": [], "anonymousGroup": "all",
         "groups": [{"groupname": "all", "roles": [{"rolename": "deaf"}]}],
         "roles": [{"rolename": "deaf", "acls": [
           {"acltype": "subscribeLiteral", "topic": "armature/one/command/estop", "allow": false}]}]}
        """;
    Path file = Files.writeString(Scratch.folder("acl").resolve("rules.json"), rules);
    String plugin =
        Program.succeed(
                "find", "/usr/lib", "-maxdepth", "2", "-name", "mosquitto_dynamic_security.so")
            .out()
            .strip();
    try (Mosquitto broker = new Mosquitto("plugin " + plugin, "plugin_opt_config_file " + file);
        StallingProxy network = new StallingProxy(broker.port());
        MqttOperator operator = new MqttOperator(broker);
        Gateway gateway =
            Gateway.start(
                Distribution.shipped().withoutGuardian(),
                Rovers.home("one", network.port(), Rovers.PATIENT))) {
      gateway.awaitLog("does not pass on the stops on armature/one/command/estop.");
      network.withSessionStalled(
          () -> {
            operator.publish("armature/estop", "");
            Rovers.awaitLatched(gateway);
          });
    }
  }
}
