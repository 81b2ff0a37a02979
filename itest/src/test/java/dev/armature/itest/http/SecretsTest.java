package dev.armature.itest.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Scratch;
import dev.armature.itest.TestBundle;
import dev.armature.itest.http.locked.LockedDriver;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Settings of the type PASSWORD. Every secret here has {@code sesame} in it. */
@Tag("slow")
class SecretsTest {
  private static Gateway gateway;
  private static Described admin;
  private static Http viewer;

  @BeforeAll
  static void start() {
    gateway =
        Gateway.start(
            Home.empty()
                .drop("locked.jar", TestBundle.ofPackage(LockedDriver.class).build())
                .controller("locked", "door", "port = " + nowhere(), "PIN = sesame-1")
                .controller("locked", "misspelt", "port = " + nowhere(), "pni = sesame-2")
                .controller("locked", "broken", "port = " + nowhere(), "pin sesame-3")
                .controller("absent", "driverless", "pin = sesame-4"));
    gateway.awaitState("door", "offline");
    gateway.awaitState("misspelt", "misconfigured");
    gateway.awaitState("broken", "misconfigured");
    gateway.awaitState("driverless", "no-driver");
    admin = new Described(gateway.api());
    viewer = gateway.api().bearer(Bench.token(gateway, "reads", "viewer"));
  }

  private static String nowhere() {
    return Scratch.folder("dev").resolve("tty").toString();
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void noReaderIsShownASecret() throws Exception {
    assertThat(admin.get("/controllers/door").at("/settings/port").asText()).endsWith("tty");
    for (Http reader : List.of(viewer, gateway.api())) {
      for (String path : List.of("/controllers", "/controllers/door")) {
        assertThat(reader.get(path).ok().body()).contains("(not shown)").doesNotContain("sesame");
      }
    }
    try (Events events = new Events(viewer)) {
      JsonNode door = events.await("state", each -> each.path("name").asText().equals("door"));
      assertThat(door.toString()).contains("(not shown)").doesNotContain("sesame");
    }
    assertThat(viewer.get("/record").ok().body()).contains("broken").doesNotContain("sesame");
    assertThat(gateway.http().get("/system/console/status-motors.txt").ok().body())
        .contains("(not shown)")
        .doesNotContain("sesame");
    assertThat(gateway.log()).doesNotContain("sesame");
  }

  @Test
  void aDriverMarksItsSecretAndWithholdsItsDefault() {
    assertThat(admin.get("/drivers").findParents("secret"))
        .singleElement()
        .matches(setting -> setting.path("name").asText().equals("pin") && !setting.has("default"));
  }

  @Test
  void theBytesOnAWireThatMayCarryASecretAreForAdmins() {
    admin.refused(viewer.get("/controllers/door/trace"), 403, "forbidden");
    admin.get("/controllers/door/trace");
  }

  @Test
  void settingsThatAreSentBackKeepTheirSecretUntilItIsChangedOrLeftOut() {
    JsonNode saved = save("gate", Map.of("port", nowhere(), "pin", "sesame-5"));
    ObjectNode settings = (ObjectNode) saved.path("settings");
    assertThat(settings.path("pin").asText()).isEqualTo("(not shown)");
    var file = gateway.home().settingsFile("locked", "gate");

    save("gate", settings.put("pollMs", 250));
    assertThat(file).content().contains("pin = sesame-5", "pollMs = 250");
    save("gate", settings.put("pin", "sesame-6"));
    assertThat(file).content().contains("pin = sesame-6");
    save("gate", settings.without("pin"));
    assertThat(file).content().doesNotContain("pin");
  }

  @Test
  void aHiddenValueCannotBeCopiedToAnotherController() {
    Map<String, ?> copy = Map.of("port", nowhere(), "pin", "(not shown)");
    Http.Response answer =
        gateway.api().put("/controllers/copy", Map.of("type", "locked", "settings", copy));

    assertThat(admin.refused(answer, 400, "invalid")).contains("pin", "Give the value itself");
    assertThat(gateway.home().settingsFile("locked", "copy")).doesNotExist();
  }

  private static JsonNode save(String name, Object settings) {
    return admin.put("/controllers/" + name, Map.of("type", "locked", "settings", settings));
  }
}
