package dev.armature.itest.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Home;
import dev.armature.itest.Scratch;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.http.locked.LockedDriver;
import dev.armature.simulator.bmsd.BmsdBoard;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Setting a gateway up in the browser. Each test begins with no controller. */
@Tag("slow")
class SetupTest {
  private static final String MARKUP = "<img src=x onerror=document.title='run'>";

  private static Desk desk;
  private static Browser browser;
  private static Home home;

  @BeforeAll
  static void start() throws IOException {
    desk = new Desk(Distribution.withoutDrivers());
    browser = desk.browser;
    home = desk.gateway.home().drop(driver("motormindc")).drop(driver("bmsd"));
    desk.gateway.await("/drivers", drivers -> drivers.size() == 2);
  }

  private static Path driver(String type) {
    return Distribution.shipped().driver(type);
  }

  @AfterAll
  static void stop() throws IOException {
    if (desk != null) {
      desk.close();
    }
  }

  @BeforeEach
  void openThePage() {
    desk.openMotorsPage();
  }

  @AfterEach
  void removeTheControllers() {
    browser.clock.awaitAnswers();
    desk.gateway.api().delete("/estop").ok();
    desk.gateway.await("/rejections", rejections -> rejections.isEmpty());
    for (var controller : desk.gateway.api().get("/controllers").json()) {
      desk.gateway.api().delete("/controllers/" + controller.path("name").asText()).ok();
    }
    browser.assertNothingWentWrong();
  }

  private static void beginToAdd(String from, String title, Path port) {
    browser.click(from, "Add a controller");
    browser.click(".types", title);
    browser.type(".sheet [name=port]", port.toString());
  }

  private static void save() {
    browser.click(".sheet footer", "Save");
    browser.awaitGone(".sheet");
  }

  private static List<String> lines(String type, String name) throws IOException {
    return Files.readAllLines(home.settingsFile(type, name));
  }

  @Test
  void aBoardIsScannedForSavedAndItsMotorTurned() throws IOException {
    Desk.Plugged plugged = desk.plugIn("motormindc", Map.of("address", "2"));
    // A scan is as patient as the controllers on its port. With none, a stall can hide a board.
    plugged.board().wire().add("motormindc", Map.of("address", "1"));
    home.controller("motormindc", "neighbour", "port = " + plugged.port(), "replyTimeoutMs = 5000");
    desk.gateway.awaitState("neighbour", "online");

    beginToAdd(".controllers", "Motor Mind C", plugged.port());
    browser.click(".scan", "Scan");
    browser.awaitText(".scan", "Found 2 boards.", "in use as neighbour");
    browser.click(".found", "Use");
    browser.type(".sheet [name=controller]", "rover");
    browser.click(".sheet", "Safety and timing");
    browser.type(".sheet [name=replyTimeoutMs]", "2000");
    browser.click(".sheet", "motor1");
    browser.type(".sheet [name='motor1.name']", "left");
    save();

    assertThat(lines("motormindc", "rover"))
        .filteredOn(line -> line.contains("="))
        .containsExactlyInAnyOrder(
            "port = " + plugged.port(),
            "address = 2",
            "replyTimeoutMs = 2000",
            "motor1.name = left");
    browser.awaitText(
        "[data-controller=rover]", "online", "Motor Mind C 1.", " ms", "0 bad frames");
    browser.awaitText("[data-device=left] .chip", "still");
    browser
        .actions()
        .clickAndHold(browser.centred(browser.find("[aria-label='Hold to run left in reverse']")))
        .perform();
    Wait.patiently().until(() -> plugged.board().shaft("motor1").speed() < 0);
    browser.actions().release().perform();
  }

  @Test
  void aGuidedStepGivesANewUnitItsAddressAndFillsItIn() throws IOException {
    Desk.Plugged plugged = desk.plugIn("bmsd", Map.of("address", "255"));
    beginToAdd(".welcome", "BMSD", plugged.port());
    String step = "[data-procedure=assign-address]";
    browser.click(".sheet", "Assign address");
    browser.type(step + " [name=address]", "7");
    browser.click(step, "Start");
    browser.awaitText(step + " .outcome", "START/STOP");
    Wait.patiently()
        .until(() -> plugged.board().with(BmsdBoard.class, (unit, now) -> unit.awaitsButton()));
    plugged.board().setFault("button", true);
    browser.awaitText(step + " .results", "7");
    save();

    assertThat(lines("bmsd", "bmsd")).contains("address = 7");
    desk.gateway.awaitState("bmsd", "online");
  }

  @Test
  void anEditChangesOnlyWhatWasChangedAndARefusalLosesNothing() throws IOException {
    List<String> kept =
        List.of("# The wheels.", "PORT = sim", "address = 0x01", "motor2.invert = On");
    home.controller("motormindc", "rover", String.join("\n", kept), "polms = 50");
    browser.awaitText("[data-controller=rover]", "misconfigured", "Did you mean pollMs?");
    browser.click("[data-controller=rover]", "Settings");
    browser.type(".sheet [name=deadBand]", "3");
    browser.type(".sheet [name=motors]", "2");
    browser.click(".sheet footer", "Save");
    browser.awaitText(".sheet footer", "\"polms\" is not a setting");

    browser.find(".sheet [name=polms]").clear();
    save();

    assertThat(lines("motormindc", "rover"))
        .containsSubsequence(kept)
        .filteredOn(line -> !kept.contains(line) && !line.startsWith("#"))
        .containsExactly("deadBand = 3");
  }

  @Test
  void neitherFormShowsASecretOrLosesIt() throws IOException {
    home.drop("locked.jar", TestBundle.ofPackage(LockedDriver.class).build());
    home.controller(
        "locked", "door", "port = " + Scratch.folder("dev").resolve("tty"), "pin = sesame");
    desk.gateway.awaitState("door", "offline");
    desk.openMotorsPage();

    browser.click("[data-controller=door]", "Settings");
    assertThat(browser.find(".sheet [name=pin][type=password]").getDomProperty("value"))
        .doesNotContain("sesame");
    browser.type(".sheet [name=baud]", "19200");
    save();
    assertThat(lines("locked", "door")).contains("pin = sesame", "baud = 19200");

    desk.visit("/system/console/configMgr/armature.locked~door");
    assertThat(browser.find("#editor [name=pin]").getDomProperty("value")).doesNotContain("sesame");
    browser.type("#editor [name=pollMs]", "250");
    browser.click("[aria-describedby=editor]", "Save");
    Wait.patiently()
        .untilAsserted(
            () -> assertThat(lines("locked", "door")).contains("pin = sesame", "pollMs = 250"));

    desk.openMotorsPage();
    browser.click("[data-controller=door]", "Settings");
    browser.find(".sheet [name=pin]").sendKeys(Keys.END, "other");
    save();
    assertThat(lines("locked", "door")).contains("pin = other");
  }

  @Test
  void aNewControllerCannotReplaceAnotherWhichCanBeRemoved() throws IOException {
    home.controller("motormindc", "rover", "port = sim");
    browser.click(".controllers", "Add a controller");
    browser.click(".types", "Motor Mind C");
    browser.type(".sheet [name=port]", "sim:other");
    browser.type(".sheet [name=controller]", "rover");
    browser.click(".sheet footer", "Save");
    browser.awaitText(".sheet footer", "named rover already");
    assertThat(lines("motormindc", "rover")).containsExactly("port = sim");

    browser.click("[data-controller=rover]", "Settings");
    browser.click(".sheet", "Remove this controller");
    browser.click(".sheet", "Remove rover");
    browser.find(".welcome");
    assertThat(home.settingsFile("motormindc", "rover")).doesNotExist();
  }

  @Test
  void aDriverAppearsAndGoesLive() {
    home.controller("servo8", "head", "chip = sim");
    browser.awaitText("[data-controller=head]", "no driver");
    browser.click(".controllers", "Add a controller");

    home.drop("servos.jar", TestBundle.withVersion(driver("servo8"), "1.2.3"));
    browser.find(".types [data-type=servo8]");
    browser.awaitText("[data-controller=head]", "1.2.3");
    browser.find("[data-device='head.servo7']");

    home.remove("servos.jar");
    browser.awaitGone(".types [data-type=servo8]");
    browser.awaitGone(".card");
  }

  @Test
  void anUploadedDriverStartsAndOneForALaterApiIsExplained() throws IOException {
    byte[] later =
        TestBundle.withHeaders(
            driver("gertbot"),
            headers ->
                headers.putValue("Import-Package", "dev.armature.api.driver;version=\"[1.9,2)\""));
    browser.click(".bar", "Drivers");

    upload(Files.write(Scratch.folder("jars").resolve("later.jar"), later));
    browser.awaitText(".upload", "It is built for driver API 1.9");
    upload(driver("gertbot"));
    browser.awaitText(".upload", "has started");
    browser.find("[data-driver=gertbot]");

    home.drop("later.jar", later);
    browser.click(".bar", "Devices");
    browser.awaitText(".rejections", "later.jar", "It is built for driver API 1.9");
    home.remove("later.jar");
    browser.awaitGone(".rejections");
  }

  private static void upload(Path jar) {
    browser.find(".upload input").sendKeys(jar.toString());
    browser.click(".upload", "Upload");
  }

  @Test
  void markupInNamesAndMessagesStaysText() {
    home.controller("motormindc", "rover", "port = /dev/" + MARKUP);
    home.drop(MARKUP + ".jar", new byte[] {1});
    desk.gateway.api().put("/estop", Map.of("reason", MARKUP)).ok();

    browser.awaitText("[data-controller=rover]", MARKUP);
    browser.awaitText(".rejections", MARKUP);
    browser.awaitText(".alerts", MARKUP);
    browser.click("[data-controller=rover]", "Settings");
    assertThat(browser.find(".sheet [name=port]").getDomProperty("value")).endsWith(MARKUP);
    browser.click(".bar", "Record");
    browser.awaitText(".record", MARKUP);

    assertThat(browser.all("#motors img")).isEmpty();
    home.remove(MARKUP + ".jar");
  }

  @Test
  void allThatThePageLoadsComesFromTheGateway() {
    home.controller("motormindc", "rover", "port = sim");
    browser.find(".plot canvas");

    List<?> loaded =
        (List<?>)
            browser.driver.executeScript(
                "return performance.getEntriesByType('resource').map(each => each.name)");
    assertThat(loaded)
        .map(address -> URI.create(address.toString()))
        .anyMatch(address -> address.getPath().endsWith("/uPlot.esm.js"))
        .allMatch(
            address ->
                address.getHost().equals("127.0.0.1") && address.getPort() == desk.network.port());
    String files = "/system/console/motors/res/";
    assertThat(desk.gateway.http().get(files + "uplot/LICENSE").ok().body()).contains("MIT");
    assertThat(desk.gateway.http().get(files + "missing.js").status()).isEqualTo(404);
    assertThat(desk.gateway.http().anonymous().get(files + "main.js").status()).isEqualTo(401);
  }

  @Test
  void theConsolesOwnPagesWorkAndItsStatusReportHasTheMotors() throws IOException {
    home.controller(
        "motormindc", "rover", "port = sim", "replyTimeoutMs = 2000", "motor1.name = left");
    desk.gateway.awaitState("rover", "online");

    desk.visit("/system/console/bundles");
    browser.awaitText("#plugin_table", "dev.armature.driver.motormindc");
    desk.visit("/system/console/components");
    browser.awaitText("#plugin_table", "MotorMindCDriver");
    desk.visit("/system/console/services");
    browser.awaitText("#plugin_table", "dev.armature.api.Motor");
    desk.visit("/system/console/status-motors");
    browser.awaitText("#content", "Controller rover (motormindc", "online", "motor left: still");

    desk.visit("/system/console/configMgr/armature.motormindc~rover");
    browser.awaitText("#editor", "Dead band", "Poll interval (ms)", "motor1: Top power");
    browser.type("#editor [name=pollMs]", "250");
    browser.click("[aria-describedby=editor]", "Save");
    Wait.patiently()
        .untilAsserted(() -> assertThat(lines("motormindc", "rover")).contains("pollMs = 250"));
  }
}
