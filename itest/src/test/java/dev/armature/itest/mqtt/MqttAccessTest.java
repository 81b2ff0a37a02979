package dev.armature.itest.mqtt;

import static dev.armature.itest.mqtt.Rovers.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Ports;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.SystemPackages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** TLS, logins and the read-only mode. The gateways' listener has the rules of docs/mqtt.md. */
@Tag("slow")
class MqttAccessTest {
  private static final String CERTIFICATES =
      """
      cd "$0"
      new="openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
      for name in broker stranger gateway; do
        $new -subj /CN=$name -addext subjectAltName=IP:127.0.0.1,DNS:my_broker -keyout $name.key -out $name.pem
      done
      openssl pkcs12 -export -in gateway.pem -inkey gateway.key -passout pass:sesame -out gateway.p12
      mosquitto_passwd -c -b passwords safe right-password
      """;

  private static final String RULES =
      """
      pattern readwrite armature/%u/#
      pattern read armature/estop
      """;

  private static Path files;
  private static int port;
  private static Mosquitto broker;
  private static MqttOperator operator;

  @BeforeAll
  static void start() throws IOException {
    Mosquitto.require();
    SystemPackages.require("openssl");
    files = Scratch.folder("tls");
    Program.succeed("sh", "-ec", CERTIFICATES, files.toString());
    port = Ports.free();
    broker =
        new Mosquitto(
            "listener " + port + " 127.0.0.1",
            "certfile " + files.resolve("broker.pem"),
            "keyfile " + files.resolve("broker.key"),
            "cafile " + files.resolve("gateway.pem"),
            "require_certificate true",
            "password_file " + files.resolve("passwords"),
            "acl_file " + Files.writeString(files.resolve("rules"), RULES));
    operator = new MqttOperator(broker);
  }

  @AfterAll
  static void stop() {
    if (operator != null) {
      operator.close();
      broker.close();
    }
  }

  @Test
  void overTlsWithALoginAReadOnlyGatewayObeysStopsAlone() throws IOException {
    Path trusted = Files.copy(files.resolve("stranger.pem"), files.resolve("trusted.pem"));
    Home home = home("127.0.0.1", trusted, "right-password");
    try (Gateway gateway = Rovers.start(home)) {
      gateway.awaitLog("TLS failed");
      Files.write(trusted, Files.readAllBytes(files.resolve("broker.pem")));
      operator.awaitStatus("safe", "online");

      String left = "armature/safe/command/devices/left/";
      operator.publish(left + "power", RUN);
      operator.await("armature/safe/events/refusal", it -> it.code().equals("forbidden"));
      Rovers.assertIdle(gateway, "left");

      // The stop goes last: it comes on two connections, and the second copy may be late.
      for (String verb : new String[] {"release", "stop"}) {
        gateway.api().post("/devices/left/power", RUN).ok();
        Rovers.awaitMoving(gateway, "left");
        operator.publish(left + verb, "");
        Rovers.awaitStill(gateway, "left");
      }

      operator.publish("armature/estop", "");
      Rovers.awaitLatched(gateway);
      operator.publish("armature/safe/command/estop/reset", "");
      operator.await("armature/safe/events/refusal", it -> it.text().contains("estop/reset"));
      assertThat(gateway.api().get("/estop").json().path("latched").asBoolean()).isTrue();
    }
  }

  @Test
  void aCertificateForAnotherHostIsRefused() {
    try (Gateway gateway =
        Gateway.start(home("localhost", files.resolve("broker.pem"), "right-password"))) {
      gateway.program().awaitOutput("TLS failed .*matching localhost");
    }
  }

  @Test
  void aHostWithAnUnderscoreIsReachedAtItsSecondAddress() throws IOException {
    try (Gateway gateway =
        startWithHosts("my_broker", "127.0.0.2 my_broker", "127.0.0.1 my_broker")) {
      assertThat(gateway.program().awaitOutput("(On|Off)line at the MQTT.*").group())
          .startsWith("Online");
    }
  }

  @Test
  void aCertificateForAnotherHostWithAnUnderscoreIsRefused() throws IOException {
    try (Gateway gateway = startWithHosts("other_broker", "127.0.0.1 other_broker")) {
      assertThat(gateway.program().awaitOutput("(On|Off)line at the MQTT.*").group())
          .contains("TLS failed");
    }
  }

  private static Gateway startWithHosts(String host, String... hosts) throws IOException {
    Path file = Files.write(Scratch.folder("hosts").resolve("hosts"), List.of(hosts));
    Home home = home(host, files.resolve("broker.pem"), "right-password");
    ProcessBuilder run =
        Distribution.shipped().command("run", "--home", home.root().toString(), "--port", "0");
    run.environment().put("ARMATURE_JAVA_OPTS", "-Djdk.net.hosts.file=" + file);
    return new Gateway(Program.start(run), home);
  }

  @Test
  void aWrongPasswordIsReportedButNotShown() {
    try (Gateway gateway =
        Gateway.start(home("127.0.0.1", files.resolve("broker.pem"), "wrong-password"))) {
      gateway.program().awaitOutput("refused the connection .*mqtt.password");
      assertThat(gateway.log()).doesNotContain("wrong-password");
    }
  }

  @Test
  void aRetainedEmergencyStopTripsAGatewayThatComesLater() {
    operator.publish("depot/estop", "{\"reason\": \"flood\"}", "-r");
    Home home = Rovers.home("late", broker.port(), Rovers.PATIENT, "mqtt.prefix = depot");
    try (Gateway gateway = Gateway.start(home)) {
      gateway.await("/estop", stop -> stop.path("reason").asText().contains("flood"));
    }
  }

  private static Home home(String host, Path trusted, String password) {
    return Rovers.home()
        .gatewaySettings(
            "mqtt.broker = mqtts://" + host + ":" + port,
            "mqtt.name = safe",
            "mqtt.username = safe",
            "mqtt.password = " + password,
            "mqtt.caFile = " + trusted,
            "mqtt.keystore = " + files.resolve("gateway.p12"),
            "mqtt.keystorePassword = sesame",
            "mqtt.readOnly = true",
            Rovers.PATIENT);
  }
}
