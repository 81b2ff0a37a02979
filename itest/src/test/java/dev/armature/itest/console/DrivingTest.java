package dev.armature.itest.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Http;
import dev.armature.itest.Wait;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;

/** Motion from the Motors page, judged by the simulated shafts. */
@Tag("slow")
class DrivingTest {
  private static final String LEFT = "[data-device=left]";
  private static final String FORWARD = "[aria-label='Hold to run left forward']";
  private static final String LATCHED = ".alert[data-kind=latched]";
  private static final String STALE = ".alert[data-kind=stale]";
  private static final String SLIDE = "[data-device=slide]";

  private static Desk desk;
  private static Browser browser;
  private static Http api;
  private static SimulatedBoard rover;
  private static SimulatedBoard rig;
  private long mark;

  @BeforeAll
  static void start() throws IOException {
    desk = new Desk(Distribution.shipped());
    browser = desk.browser;
    api = desk.gateway.api();
    rover = connect("motormindc", "rover", "motor1.name = left");
    rig =
        connect("gertbot", "rig", "channel0 = stepper\nstepper0.name = slide\nchannel2 = brushed");
    desk.gateway
        .home()
        .controller("servo8", "head", "chip = sim", "replyTimeoutMs = 2000", "servo0.name = pan");
    List.of("rover", "rig", "head").forEach(name -> desk.gateway.awaitState(name, "online"));
    desk.openMotorsPage();
  }

  private static SimulatedBoard connect(String type, String name, String lines) throws IOException {
    Desk.Plugged plugged = desk.plugIn(type, Map.of());
    desk.gateway
        .home()
        .controller(type, name, "port = " + plugged.port(), "replyTimeoutMs = 2000", lines);
    return plugged.board();
  }

  @AfterAll
  static void stop() throws IOException {
    if (desk != null) {
      desk.close();
    }
  }

  @BeforeEach
  void awaitCalm() {
    if (api.get("/estop").json().path("latched").asBoolean()) {
      // Else the page could look calm only because the news of the latch is still on its way.
      browser.find(LATCHED);
      api.delete("/estop").ok();
    }
    browser.find(".bar[data-mode=live]");
    markRecord();
  }

  /** An entry of another kind keeps the next from being counted as a repeat of an earlier one. */
  private void markRecord() {
    api.post("/devices/left/clear-fault").ok();
    mark = desk.recordMark();
  }

  @AfterEach
  void letGoOfEverything() {
    desk.network.restore();
    browser.driver.resetInputState();
    browser.clock.awaitAnswers();
    browser.assertNothingWentWrong();
  }

  private static void awaitDriven(boolean driven) {
    Wait.patiently().until(() -> rover.shaft("motor1").isDriven() == driven);
  }

  private static void holdForward() {
    browser.actions().clickAndHold(browser.centred(browser.find(FORWARD))).perform();
  }

  private static void runFromElsewhere() {
    api.post("/devices/left/power", Map.of("value", 0.5, "untilStopped", true)).ok();
    awaitDriven(true);
  }

  private List<String> record() {
    return desk.recordSince(mark, "left");
  }

  /** Waits until the motor runs, and the page knows that it does. */
  private static void awaitStarted() {
    awaitDriven(true);
    browser.clock.awaitAnswers();
  }

  /** Holds the motor running, and lets go. No time-out helps: the page must stop it itself. */
  private void assertHoldsAndStops(Runnable press, Runnable letGo) {
    browser.driver.resetInputState();
    markRecord();
    int starts = desk.network.starts();
    press.run();
    awaitStarted();
    Wait.patiently().until(() -> rover.shaft("motor1").speed() > 0);

    // The page sends no further keep-alive once one is refused.
    int beats = desk.network.keepAlives();
    Wait.patiently().until(() -> desk.network.keepAlives() > beats + 2);
    assertThat(desk.network.starts()).isEqualTo(starts + 1);
    assertThat(record()).containsExactly("power 0.25");

    letGo.run();
    awaitDriven(false);
    assertThat(record()).containsOnlyOnce("power 0.25").endsWith("stop");
    browser.clock.awaitAnswers();
  }

  private static void holdSpace() {
    browser.driver.executeScript("arguments[0].focus()", browser.find(FORWARD));
    browser.actions().keyDown(Keys.SPACE).perform();
  }

  @Test
  void aMotorRunsWhileThePointerHoldsAndStopsWhereverItLetsGo() {
    assertHoldsAndStops(
        DrivingTest::holdForward,
        () -> browser.actions().moveByOffset(0, -100).release().perform());
  }

  @Test
  void aKeyHoldsUntilItIsLetGoOrTheFocusLeaves() {
    assertHoldsAndStops(
        DrivingTest::holdSpace, () -> browser.actions().keyUp(Keys.SPACE).perform());
    assertHoldsAndStops(
        DrivingTest::holdSpace,
        () -> browser.driver.executeScript("document.activeElement.blur()"));
  }

  @Test
  void aFingerHoldsOnAPhoneWhereTheEmergencyStopStaysInView() {
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", true));
    try {
      assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth"))
          .isEqualTo(360L);
      assertHoldsAndStops(() -> touch(browser.centred(browser.find(FORWARD))), DrivingTest::lift);

      runFromElsewhere();
      browser.click("[data-controller=rover]", "Settings");
      touch(browser.find("#estop"));
      lift();
      awaitDriven(false);
      browser.click(".sheet", "Close");
    } finally {
      browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private static void touch(WebElement element) {
    Object point =
        browser.driver.executeScript(
            "const box = arguments[0].getBoundingClientRect(); return {x: box.x + 20, y: box.y + 15}",
            element);
    browser.driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", "touchStart", "touchPoints", List.of(point)));
  }

  /** What a keyboard sends while a key stays down. */
  private static void repeatKey(String key, String text) {
    browser.driver.executeCdpCommand(
        "Input.dispatchKeyEvent",
        Map.of("type", "keyDown", "key", key, "text", text, "autoRepeat", true));
  }

  private static void lift() {
    browser.driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
  }

  @Test
  void turningToAnotherTabOrClosingThisOneStopsTheMotor() {
    String first = browser.driver.getWindowHandle();
    assertHoldsAndStops(
        DrivingTest::holdForward, () -> browser.driver.switchTo().newWindow(WindowType.TAB));

    // A browser may end a closed tab before it has sent its stop.
    desk.network.letTimeOutsRunOut();
    desk.openMotorsPage();
    holdForward();
    awaitStarted();
    browser.driver.close();
    awaitDriven(false);
    browser.driver.switchTo().window(first);
  }

  @Test
  void losingTheNetworkStopsTheMotorAndShowsAllAsStale() {
    desk.network.letTimeOutsRunOut();
    holdForward();
    awaitStarted();
    desk.network.goDark();

    awaitDriven(false);
    assertThat(record()).anyMatch(text -> text.contains("the time-out of http:admin/page-"));
    browser.clock.skip(Duration.ofSeconds(3));
    browser.awaitText(STALE, "Stale data");
    browser.awaitText(LEFT + " .chip", "stale");

    desk.network.restore();
    browser.awaitGone(STALE);
    browser.clock.awaitAnswers();
    assertThat(record()).containsOnlyOnce("power 0.25");
    browser.actions().release().perform();
    desk.openMotorsPage();
  }

  @Test
  void aStartThatArrivesAfterItsStopIsStoppedAgain() {
    desk.network.holdUp("/left/power");
    holdForward();
    Wait.patiently().until(desk.network::isHoldingSomething);
    browser.actions().release().perform();
    Wait.patiently().untilAsserted(() -> assertThat(record()).containsExactly("stop"));

    desk.network.restore();

    Wait.patiently()
        .untilAsserted(
            () -> assertThat(record()).containsSubsequence("stop", "power 0.25", "stop"));
    awaitDriven(false);
  }

  @Test
  void aHeldKeyNeverRestartsAMotorThatSomeoneElseStopped() {
    holdSpace();
    awaitStarted();

    api.post("/devices/left/stop").ok();
    browser.awaitText(LEFT, "Let go, and press again.");
    repeatKey(" ", " ");

    // The page sends a device's requests in order, so a restart would come before this.
    browser.driver.executeScript("arguments[0].click()", browser.find(LEFT + " .stop"));
    Wait.patiently().untilAsserted(() -> assertThat(record()).endsWith("stop", "stop"));
    assertThat(record()).containsOnlyOnce("power 0.25");
    assertThat(rover.shaft("motor1").isDriven()).isFalse();
  }

  @Test
  void escapeInAFormsFieldLatchesTheEmergencyStopUntilItIsReset() {
    runFromElsewhere();
    browser.click("[data-controller=rover]", "Settings");
    browser.find(".sheet [name=address]").sendKeys(Keys.ESCAPE);

    awaitDriven(false);
    browser.awaitText(LATCHED, "Emergency stop latched", "Motors page");
    browser.click(".sheet", "Close");
    browser.centred(browser.find(FORWARD)).click();
    browser.awaitText(LEFT, "Reset it first.");

    browser.click(".alerts", "Reset");
    browser.awaitGone(LATCHED);
    assertThat(api.get("/estop").json().path("latched").asBoolean()).isFalse();
    assertThat(record()).doesNotContain("power 0.25");
  }

  @Test
  void anEmergencyStopThatDoesNotGetThroughSaysSo() {
    runFromElsewhere();
    desk.network.holdUp("PUT /api/v1/estop");
    browser.find("#estop").click();
    Wait.patiently().until(desk.network::isHoldingSomething);
    browser.clock.skip(Duration.ofSeconds(2));
    browser.awaitText(".alerts", "The emergency stop is not confirmed. Cut the motors");

    desk.network.restore();
    awaitDriven(false);
    browser.awaitGone(".alert[data-kind=alarm]");
    // The request that the page gave up on arrives too.
    Wait.patiently()
        .untilAsserted(
            () ->
                assertThat(desk.recordSince(mark, ""))
                    .filteredOn(text -> text.startsWith("emergency stop: "))
                    .hasSize(2));
  }

  @Test
  void aFaultIsShownUntilItIsCleared() {
    runFromElsewhere();
    Rectangle before = browser.find(FORWARD).getRect();
    rover.setFault("motor1.over-current", true);
    browser.awaitText(".alerts", "Fault on left: over-current");
    assertThat(browser.find(FORWARD).getRect()).as("the buttons stay put").isEqualTo(before);

    rover.setFault("motor1.over-current", false);
    browser.click(LEFT, "Clear fault");
    browser.awaitGone(".alert[data-kind=fault]");
  }

  @Test
  void aBoardLostWhileRunningRaisesAnAlarmThatStaysUntilDismissed() {
    runFromElsewhere();
    rover.setSilent(true);
    try {
      browser.awaitText(
          ".alerts", "rover was lost while a motor was running", "Stop not confirmed: left");
      browser.awaitText("[data-controller=rover]", "offline");
    } finally {
      rover.setSilent(false);
    }

    browser.awaitGone(".alert[data-kind=unconfirmed]");
    browser.click(".alerts", "Dismiss");
    browser.awaitGone(".alert");
    desk.gateway.awaitState("rover", "online");
  }

  @Test
  void aStepperMovesByStepsAndALongMoveEndsWithThePage() {
    browser.click(SLIDE, "More");
    String steps = SLIDE + " [aria-label='Move by (steps)']";
    browser.type(steps, "-7", Keys.ENTER);
    browser.awaitText(SLIDE + " [data-quantity=position]", "−7");
    repeatKey("Enter", "\r");

    browser.type(steps, "1000000", Keys.ENTER);
    Wait.patiently().until(() -> rig.shaft("stepper0").isDriven());
    browser.clock.awaitAnswers();
    desk.openMotorsPage();
    Wait.patiently().until(() -> !rig.shaft("stepper0").isDriven());
    assertThat(desk.recordSince(mark, "slide"))
        .filteredOn(text -> text.startsWith("move "))
        .hasSize(2);
  }

  @Test
  void aVerbThatThePageHasNoControlForGetsAFormFromItsDescription() {
    // Without its rate, the move is no longer the one that the page has a short form for.
    browser.driver.executeScript(
"""
const real = window.fetch;
window.fetch = async (url, options) => {
  const answer = await real(url, options);
  if (!url.endsWith('/verbs')) return answer;
  const verbs = await answer.json();
  verbs.find(verb => verb.name === 'move').arguments.pop();
  return Response.json(verbs);
};
""");
    double before = rig.shaft("stepper0").position();
    browser.click(SLIDE, "More");
    browser.click(SLIDE + " [data-operation=move]", "Move");
    browser.type(SLIDE + " [data-operation=move] [name=steps]", "9", Keys.ENTER);

    Wait.patiently().until(() -> rig.shaft("stepper0").position() == before + 9);
    // A reset is refused until a poll has shown the gateway that the move is over.
    Wait.patiently()
        .untilAsserted(() -> api.post("/devices/slide/reset", Map.of("position", 0)).ok());
    desk.openMotorsPage();
  }

  @Test
  void aServoTurnsToTheAngleTyped() {
    browser.type("[aria-label='Angle of pan, as a number']", "45", Keys.ENTER);

    desk.gateway.awaitReading(
        "pan", reading -> Math.abs(reading.path("degrees").asDouble() - 45) < 1);
  }

  @Test
  void anOperationShowsItsResultsAndOneThatRunsAMotorIsHeld() {
    browser.click("[data-controller=rover]", "Operations");
    browser.click(".sheet", "Read registers");
    browser.click("[data-operation=read-registers]", "Run");
    browser.awaitText("[data-operation=read-registers] .results", "Dead band");

    browser.click("[data-controller=head]", "Operations");
    browser.click(".sheet", "Sweep");
    browser.actions().clickAndHold(browser.find("[data-operation=sweep] .hold")).perform();
    browser.clock.awaitAnswers();
    desk.gateway.awaitReading("pan", reading -> reading.path("moving").asBoolean());
    browser.actions().release().perform();
    desk.gateway.awaitReading("pan", reading -> !reading.path("moving").asBoolean());
    browser.click(".sheet", "Close");
  }

  @Test
  void aHeldOperationIsKeptAliveBesideAMoveOnTheSameBoard() {
    browser.click(SLIDE, "More");
    browser.type(SLIDE + " [aria-label='Move by (steps)']", "1000000", Keys.ENTER);
    Wait.patiently().until(() -> rig.shaft("stepper0").isDriven());
    browser.click("[data-controller=rig]", "Operations");
    browser.click(".sheet", "Direct run");
    browser.type("[data-operation=direct-run] [name=motor2]", "0.5");
    browser.actions().clickAndHold(browser.find("[data-operation=direct-run] .hold")).perform();

    Wait.patiently().until(() -> desk.network.keepAlives("rig.motor2") > 2);
    browser.actions().release().perform();
    Wait.patiently().until(() -> rig.shafts().values().stream().noneMatch(Shaft::isDriven));
    desk.openMotorsPage();
    api.post("/devices/slide/stop").ok();
    desk.gateway.awaitReading("slide", reading -> !reading.path("moving").asBoolean());
    api.post("/devices/slide/reset").ok();
  }

  @Test
  void theRecordAndTheTraceShowACommand() {
    api.post("/devices/left/power", Map.of("value", 0.125, "untilStopped", true)).ok();
    api.post("/devices/left/stop").ok();

    browser.click("[data-controller=rover]", "Trace");
    browser.awaitText(".trace tbody", "D1 01 0B");
    browser.click(".bar", "Record");
    browser.awaitText(".record tbody", "http:admin left power 0.125");
    browser.click(".bar", "Devices");
  }
}
