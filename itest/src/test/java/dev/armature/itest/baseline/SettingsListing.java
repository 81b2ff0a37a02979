package dev.armature.itest.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Lists the settings of the gateway and of each type, with the types' operations and procedures.
 */
final class SettingsListing {
  /** {@code armature check} names the other settings by itself, with their defaults. */
  private static final String WITHOUT_DEFAULTS =
      """
      http.keystore = tls.p12
      http.keystorePassword = secret
      http.hostNames = rover.example
      estop.chip = sim
      estop.line = 24
      mqtt.broker = mqtts://127.0.0.1
      mqtt.name = one
      mqtt.username = one
      mqtt.password = secret
      mqtt.caFile = ca.pem
      mqtt.keystore = tls.p12
      mqtt.keystorePassword = secret
      """;

  private SettingsListing() {}

  static List<String> of(Http api) {
    List<String> lines = new ArrayList<>(gatewaySettings());
    for (JsonNode driver : api.get("/drivers").ok().json()) {
      String type = driver.path("type").asText();
      // A test of events may have left the released driver in this gateway for a moment.
      if (!type.equals("acme")) {
        addParameters(lines, type + " setting", driver.path("settings"), true);
        addCalls(lines, type + " procedure", driver.path("procedures"));
      }
    }
    for (String name : BaselineGateway.CONTROLLERS) {
      JsonNode controller = api.get("/controllers/" + name).ok().json();
      addCalls(
          lines, controller.path("type").asText() + " operation", controller.path("operations"));
    }
    return lines;
  }

  private static void addCalls(List<String> lines, String subject, JsonNode calls) {
    for (JsonNode call : calls) {
      String name = subject + " " + call.path("name").asText();
      addParameters(lines, name + " argument", call.path("arguments"), true);
      addParameters(lines, name + " result", call.path("results"), false);
    }
  }

  private static void addParameters(
      List<String> lines, String subject, JsonNode parameters, boolean input) {
    if (input) {
      lines.add(subject + "s");
    }
    for (JsonNode parameter : parameters) {
      String name = parameter.path("name").asText();
      lines.add(subject + " " + name);
      for (JsonNode choice : parameter.path("choices")) {
        lines.add(subject + " " + name + " may be " + choice.asText());
      }
      if (input && parameter.path("required").asBoolean()) {
        lines.add(subject + "s" + Baseline.REQUIRES + name);
      }
    }
  }

  private static List<String> gatewaySettings() {
    Path home = Home.empty().gatewaySettings(WITHOUT_DEFAULTS).root();
    Program.succeed(
        Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
        "-genkeypair",
        "-keyalg",
        "EC",
        "-dname",
        "CN=rover.example",
        "-storepass",
        "secret",
        "-keystore",
        home.resolve("tls.p12").toString());
    Program check = Distribution.shipped().run("check", home.resolve("armature.cfg").toString());
    assertThat(check.awaitExit()).as("%s", check).isZero();
    return Pattern.compile("(?m)^(?:# )?(\\w+\\.\\w+) =")
        .matcher(check.out())
        .results()
        .map(key -> "armature.cfg setting " + key.group(1))
        .toList();
  }
}
