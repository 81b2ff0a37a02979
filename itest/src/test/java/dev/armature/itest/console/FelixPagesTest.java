package dev.armature.itest.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Checkout;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** Felix's own pages do what they say. The controller "rover" has a motor "left". */
@Tag("slow")
class FelixPagesTest {
  private static final String FORM = "/system/console/configMgr/armature.motormindc~rover";
  private static final String DRIVER = "dev.armature.driver.motormindc";

  private static Desk desk;
  private static Browser browser;
  private static Gateway gateway;
  private static Home home;
  private static Desk.Plugged plugged;
  private static Path file;

  @BeforeAll
  static void start() throws IOException {
    desk = new Desk(Distribution.shipped());
    browser = desk.browser;
    gateway = desk.gateway;
    home = gateway.home();
    plugged = desk.plugIn("motormindc", Map.of());
    file = home.settingsFile("motormindc", "rover");
  }

  @AfterAll
  static void stop() throws IOException {
    if (desk != null) {
      desk.close();
    }
  }

  @BeforeEach
  void resetTheRover() {
    writeRover();
    gateway.await(
        "/controllers/rover",
        rover ->
            rover.path("state").asText().equals("online") && rover.path("settings").size() == 3);
  }

  private static void writeRover(String... more) {
    String lines = "port = " + plugged.port() + "\nreplyTimeoutMs = 2000\nmotor1.name = left";
    home.controller("motormindc", "rover", lines, String.join("\n", more));
  }

  private static boolean motorRuns() {
    return plugged.board().shaft("motor1").isDriven();
  }

  private static void runMotor() {
    Map<String, ?> power = Map.of("value", 0.5, "untilStopped", true);
    Wait.patiently().until(() -> gateway.api().post("/devices/left/power", power).status() == 200);
    Wait.patiently().until(FelixPagesTest::motorRuns);
  }

  private static void save(String field, String value) {
    browser.type("#editor [name='" + field + "']", value);
    browser.click("[aria-describedby=editor]", "Save");
  }

  @Test
  void aFormThatWasOpenedBeforeALimitWasSetCannotDeleteIt() {
    desk.visit(FORM);
    browser.find("#editor [name=pollMs]");
    writeRover("motor1.maxPower = 0.3");

    save("pollMs", "250");
    browser.awaitText("body", "Nothing was changed", "changed elsewhere");
    assertThat(file).content().contains("motor1.maxPower = 0.3").doesNotContain("pollMs");

    desk.visit(FORM);
    save("pollMs", "250");
    Wait.patiently()
        .untilAsserted(
            () -> assertThat(file).content().contains("motor1.maxPower = 0.3", "pollMs = 250"));
  }

  @Test
  void aChangeThatWouldBeIgnoredOrUndoneSaysSo() {
    desk.visit(FORM);
    save("name", "buggy");
    browser.awaitText("body", "This form cannot rename rover");

    writeRover("motor1.maxPower 0.3");
    gateway.awaitState("rover", "misconfigured");
    desk.visit(FORM);
    save("pollMs", "250");
    browser.awaitText("body", "Nothing was changed", "armature.motormindc-rover.cfg:4:");
  }

  @Test
  void bothFormsRefuseANameThatAnotherControllerHas() {
    home.controller("motormindc", "second", "port = sim");
    gateway.await("/controllers/second", any -> true);
    String refusal = "armature.motormindc-rover.cfg already has a device named left";

    desk.visit("/system/console/configMgr/armature.motormindc~second");
    save("motor1.name", "left");
    browser.awaitText("body", refusal);

    desk.openMotorsPage();
    browser.click("[data-controller=second]", "Settings");
    browser.click(".sheet", "motor1");
    browser.type(".sheet [name='motor1.name']", "left");
    browser.click(".sheet footer", "Save");
    browser.awaitText(".sheet footer", refusal);

    assertThat(home.settingsFile("motormindc", "second")).hasContent("port = sim");
    gateway.api().delete("/controllers/second").ok();
  }

  /** Presses the button with this title in the row of a page's table that has some text. */
  private static void press(String page, String row, String title) {
    desk.visit("/system/console/" + page);
    browser.awaitText("#plugin_table", row);
    String button = "//tr[.//*[text()='%s']]//li[@title='%s']".formatted(row, title);
    browser.centred(browser.driver.findElement(By.xpath(button))).click();
  }

  private static void awaitRoverSays(String text) {
    gateway.await("/controllers/rover", rover -> rover.path("message").asText().contains(text));
  }

  @Test
  void aStoppedOrDisabledDriverIsCalledSo() {
    press("bundles", DRIVER, "Stop");
    awaitRoverSays("is stopped. Start " + DRIVER);
    press("bundles", DRIVER, "Start");
    gateway.awaitState("rover", "online");

    press("components", DRIVER + ".MotorMindCDriver", "Disable");
    awaitRoverSays("is disabled. Enable the component of " + DRIVER);
    press("components", DRIVER + ".MotorMindCDriver", "Enable");
    gateway.awaitState("rover", "online");
  }

  @Test
  void aButtonThatWouldLockTheAdminOutOrNotLastIsRefused() {
    press("bundles", "dev.armature.remote.http", "Stop");
    browser.awaitText("body", "dev.armature.remote.http was not stopped");
    press("components", "dev.armature.remote.http.access.Accounts", "Disable");
    browser.awaitText("body", "was not disabled");
    press("bundles", "dev.armature.core.runtime", "Uninstall");
    browser.awaitText("body", "part of the gateway");
    press("bundles", DRIVER, "Uninstall");
    browser.awaitText("body", "use Remove on the Drivers tab");
    // The page's "Update from location" only refreshes, so this one comes from scripts.
    assertThat(onBundle(DRIVER, "update").status()).isEqualTo(409);

    runMotor();
  }

  private static void upload(String name, String version) throws IOException {
    byte[] jar = TestBundle.withVersion(Distribution.shipped().driver("motormindc"), version);
    Path chosen = Files.write(Scratch.folder("jars").resolve(name), jar);
    browser.find(".upload input").sendKeys(chosen.toString());
    browser.click(".upload", "Upload");
  }

  private static void awaitDriver(String version) {
    gateway.await(
        "/controllers/rover", rover -> rover.path("driverVersion").asText().equals(version));
  }

  @Test
  void theDriversTabAndTheCommandLineListRollBackAndRemoveJars() throws IOException {
    String row = "[data-jar='mine.jar']";
    desk.openMotorsPage();
    browser.click(".bar", "Drivers");
    upload("mine.jar", "0.9.0");
    browser.awaitText(".upload", "mine.jar is saved, but is not in use");
    browser.awaitText(row, "0.9.0", "standing by");

    upload("mine.jar", "9.0.0");
    browser.awaitText(".upload", "mine.jar has started");
    browser.awaitText(row, "9.0.0", "serving");
    browser.click(row, "Roll back to 0.9.0");
    browser.click(row, "Yes");
    browser.awaitText(row, "standing by");
    awaitDriver(Checkout.version());

    Program removal =
        Distribution.shipped().run("jars", "remove", "mine.jar", "--home", home.root().toString());
    assertThat(removal.out()).contains("drivers/" + DRIVER, "serving").doesNotContain("mine.jar");
    browser.awaitGone(row);

    String shipped = "[data-jar='drivers/" + DRIVER + ".jar']";
    browser.click(shipped, "Remove");
    browser.click(shipped, "Yes");
    awaitRoverSays("No driver for the type");
    browser.click(shipped, "Restore");
    browser.click(shipped, "Yes");
    gateway.awaitState("rover", "online");
  }

  private static Http.Response onBundle(String bundle, String action) {
    return gateway
        .http()
        .with("Content-Type", "application/x-www-form-urlencoded")
        .post("/system/console/bundles/" + bundle, "action=" + action);
  }

  @Test
  void whicheverBundleIsStoppedTheMotorStopsOrCanBeStoppedAndStartBringsItBack() {
    List<String> stopped = new ArrayList<>();
    for (JsonNode bundle : gateway.http().get("/system/console/bundles.json").json().path("data")) {
      runMotor();
      String id = bundle.path("id").asText();
      if (!id.equals("0") && onBundle(id, "stop").status() == 200) {
        String name = bundle.path("symbolicName").asText();
        stopped.add(name);
        gateway.api().post("/devices/left/release");
        Wait.patiently().alias(name).until(() -> !motorRuns());
        onBundle(id, "start").ok();
      }
    }
    runMotor();
    gateway.await("/rejections", JsonNode::isEmpty);
    assertThat(stopped).contains("dev.armature.core.runtime", "dev.armature.transport.serial");
  }

  @Test
  void restartStopsTheMotorAndComesBackEvenWithAMistakeInTheSettings() {
    runMotor();
    home.gatewaySettings("http.prot = 80");

    desk.visit("/system/console/vmstat");
    browser.centred(browser.find("#shutdownform [value=Restart]")).click();
    browser.driver.switchTo().alert().accept();

    gateway.program().awaitOutput("(?s)Armature is ready.*Armature is ready");
    assertThat(motorRuns()).isFalse();
    gateway.awaitLog("Restarting with the earlier armature.cfg");
    desk.openMotorsPage();
    browser.awaitText("[data-controller=rover]", "online");
    runMotor();
  }
}
