package dev.armature.itest.deploy;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Http;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Settings change in files, over HTTP and on the web console, while another motor runs. */
@Tag("slow")
class SettingsEditTest {
  private static final String CONSOLE = "/system/console/configMgr/";
  private static final String FACTORY = "armature.motormindc";

  private static Bench bench;

  @BeforeAll
  static void start() throws IOException {
    bench = new Bench(Distribution.shipped());
    bench.runMotor();
  }

  @AfterEach
  void theRoverIsUndisturbed() {
    bench.awaitEarlierEdits();
    assertThat(bench.motorRuns()).isTrue();
  }

  @AfterAll
  static void stop() {
    bench.close();
  }

  private static Path file(String name) {
    return bench.home.settingsFile("motormindc", name);
  }

  private static String awaitMisconfigured(String name, String text) {
    return bench
        .gateway
        .await("/controllers/" + name, json -> json.path("message").asText().contains(text))
        .path("state")
        .asText();
  }

  @Test
  void anEditOfCommentsLeavesTheMotorRunning() {
    bench.writeRover("# Rewired on Tuesday,", "# which moves every line.");
  }

  @Test
  void aBadFileShowsFileLineAndRemedyUntilItIsMended() {
    bench.home.controller("motormindc", "bad", "# Belt", "port = sim", "adress = 2");
    assertThat(
            awaitMisconfigured(
                "bad",
                "armature.motormindc-bad.cfg:3: \"adress\" is not a setting. Did you mean address?"))
        .isEqualTo("misconfigured");
    bench.home.controller("motormindc", "bad", "port = sim", "Port = sim");
    assertThat(
            awaitMisconfigured(
                "bad", "armature.motormindc-bad.cfg:2: Port is already set on line 1"))
        .isEqualTo("misconfigured");
    bench.home.controller("motormindc", "bad", "port = sim", "replyTimeoutMs = 2000");
    bench.gateway.awaitState("bad", "online");
    bench.home.remove(file("bad").getFileName().toString());
    Wait.patiently().until(() -> bench.gateway.api().get("/controllers/bad").status() == 404);
  }

  @Test
  void namesThatAreNearlyRightOrTakenAreReportedAndBackupsAreNot() {
    byte[] content = "port = sim\n".getBytes(UTF_8);
    bench
        .home
        .drop("armature.motormindc-backup.cfg~", content)
        .drop("armature.motormindc-x.cfg.txt", content)
        .drop("armature.bmsd-rover.cfg", content);

    bench.awaitRejection("armature.motormindc-x.cfg.txt", "Rename it to armature.motormindc-x.cfg");
    bench.awaitRejection(
        "armature.bmsd-rover.cfg", "armature.motormindc-rover.cfg already has the name rover");
    assertThat(bench.gateway.api().get("/rejections").json()).hasSize(2);
    bench.removeRejected("armature.motormindc-x.cfg.txt");
    bench.removeRejected("armature.bmsd-rover.cfg");
  }

  private static Http.Response put(String name, Map<String, ?> settings) {
    return bench
        .gateway
        .api()
        .put("/controllers/" + name, Map.of("type", "motormindc", "settings", settings));
  }

  @Test
  void savingAndDeletingOverHttpLoseNoComment() {
    bench.home.controller("motormindc", "lift", "# The lift", "port = sim", "motors = 2 # for now");
    bench.gateway.await("/controllers/lift", any -> true);

    JsonNode saved = put("lift", Map.of("port", "sim", "motors", 1, "estop", "HOLD")).ok().json();
    assertThat(saved.path("settings").path("motors").asText()).isEqualTo("1");
    String expected = "# The lift\nport = sim\nmotors = 1 # for now\nestop = hold\n";
    assertThat(file("lift")).hasContent(expected);

    assertThat(put("lift", Map.of("port", "sim", "motors", 3)).status()).isEqualTo(400);
    assertThat(put("lift", Map.of("port", "sim\nmotors = 2")).status()).isEqualTo(400);
    assertThat(put("a.b", Map.of("port", "sim")).status()).isEqualTo(400);
    assertThat(file("lift")).hasContent(expected);

    bench.gateway.api().delete("/controllers/lift").ok();
    assertThat(bench.gateway.api().get("/controllers/lift").status()).isEqualTo(404);
    assertThat(file("lift")).doesNotExist();
    assertThat(bench.home.data().resolve("removed").resolve(file("lift").getFileName()))
        .hasContent(expected);
  }

  @Test
  void aChangeOfTypeTakesTheCommentsAlong() {
    bench.home.controller("motormindc", "winch", "# The winch", "port = sim", "motors = 1");
    bench.gateway.await("/controllers/winch", any -> true);

    Map<String, ?> body = Map.of("type", "bmsd", "settings", Map.of("port", "sim", "address", 2));
    JsonNode saved = bench.gateway.api().put("/controllers/winch", body).ok().json();

    assertThat(saved.path("type").asText()).isEqualTo("bmsd");
    assertThat(file("winch")).doesNotExist();
    assertThat(bench.home.settingsFile("bmsd", "winch"))
        .hasContent("# The winch\nport = sim\naddress = 2\n");
  }

  private static Http.Response post(String pid, Map<String, String> fields) {
    String body =
        fields.entrySet().stream()
            .map(each -> each.getKey() + "=" + URLEncoder.encode(each.getValue(), UTF_8))
            .collect(Collectors.joining("&"));
    return bench
        .gateway
        .http()
        .with("Content-Type", "application/x-www-form-urlencoded")
        .post(CONSOLE + URLEncoder.encode(pid, UTF_8).replace("+", "%20"), body);
  }

  /**
   * Changes some fields and sends a form as the console's page does: it lists the properties that
   * have no field, and leaves out an optional field that is not set, even if it was typed in.
   */
  private static void submit(String pid, JsonNode form, Map<String, String> changes) {
    Map<String, String> fields = new LinkedHashMap<>();
    List<String> listed = new ArrayList<>();
    form.path("additionalProperties").asOptional().ifPresent(more -> listed.add(more.asText()));
    for (Map.Entry<String, JsonNode> each : form.path("properties").properties()) {
      JsonNode field = each.getValue();
      String shown =
          (field.has("values") ? field.path("values").path(0) : field.path("value")).asText();
      fields.put(each.getKey(), changes.getOrDefault(each.getKey(), shown));
      if (!field.path("optional").asBoolean() || field.path("is_set").asBoolean()) {
        listed.add(each.getKey());
      }
    }
    assertThat(listed).containsAll(changes.keySet());
    fields.put("propertylist", String.join(",", listed));
    fields.putAll(Map.of("apply", "true", "action", "ajaxConfigManager", "factoryPid", FACTORY));
    assertThat(post(pid, fields).status()).isLessThan(400);
  }

  @Test
  void savingTheConsolesFormUnchangedLeavesTheMotorRunning() {
    String pid = FACTORY + "~rover";
    submit(pid, post(pid, Map.of()).ok().json(), Map.of("pollMs", "100"));
    bench.gateway.awaitLog("armature.motormindc-rover.cfg: saved from Configuration Admin");
    assertThat(file("rover")).content().doesNotContain("pollMs");
  }

  @Test
  void anEditOnTheConsoleChangesOneValueOfTheFile() {
    String text =
        "\uFEFF# Förderband\r\nPORT = \"sim\"\r\ndeadBand = 0x0C\r\nrampStep = 5 # gentle\r\nmotor1.invert = yes\r\nestop = HOLD\r\n";
    bench.home.drop(file("belt").getFileName().toString(), text.getBytes(UTF_16LE));
    bench.gateway.await("/controllers/belt", any -> true);
    String pid = FACTORY + "~belt";
    JsonNode form = post(pid, Map.of()).ok().json();
    assertThat(form.path("properties").path("rampStep").path("name").asText())
        .isEqualTo("Ramp step");

    submit(pid, form, Map.of("rampStep", "9"));

    bench.gateway.await(
        "/controllers/belt", json -> json.path("settings").path("rampStep").asText().equals("9"));
    Wait.patiently()
        .untilAsserted(
            () -> assertThat(file("belt")).content(UTF_16LE).isEqualTo(text.replace("= 5", "= 9")));
  }

  @Test
  void aControllerMadeOnTheConsoleGetsAShortFileAndLosesItWhenDeletedThere() throws IOException {
    JsonNode form = post(FACTORY, Map.of("create", "1")).ok().json();
    submit(form.path("pid").asText(), form, Map.of("name", "pan", "port", "sim", "motors", "1"));

    bench.gateway.await("/controllers/pan", any -> true);
    Wait.patiently().until(() -> Files.exists(file("pan")));
    assertThat(Files.readString(file("pan"))).isEqualTo("port = sim\nmotors = 1\n");
    Wait.patiently()
        .untilAsserted(
            () ->
                assertThat(
                        bench
                            .gateway
                            .http()
                            .get(CONSOLE + "*.json")
                            .ok()
                            .json()
                            .findValuesAsText("pid"))
                    .contains(FACTORY + "~pan")
                    .noneMatch(each -> each.startsWith(FACTORY + ".")));

    post(FACTORY + "~pan", Map.of("apply", "1", "delete", "1")).ok();
    Wait.patiently().until(() -> bench.gateway.api().get("/controllers/pan").status() == 404);
    Wait.patiently().until(() -> Files.notExists(file("pan")));
  }
}
