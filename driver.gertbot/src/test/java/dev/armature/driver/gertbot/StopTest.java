package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.DeviceException;
import dev.armature.api.Motor;
import dev.armature.api.Stepper;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.wire.GertbotFramesTest;
import dev.armature.sdk.Rig;
import dev.armature.simulator.Shaft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops from any state, on board 0: the one that a frame completed with zeros speaks to. */
class StopTest {
  private static final String MIXED = "address=0 channel0=stepper channel2=brushed channel3=dcc";

  /** Sets everything going, whatever earlier damage has done to the set-up. */
  private static final String RUNNING =
      "A0 12 00 00 00 00 50 A0 1F 02 00 00 00 50"
          + " A0 01 00 18 50 A0 09 00 00 64 00 50 A0 08 00 10 00 00 50"
          + " A0 01 02 01 50 A0 04 02 03 E8 50 A0 06 02 01 50 A0 01 03 02 50 A0 0B 00 03 50";

  private static final String IN_SYNC_MODE =
      " A0 12 00 00 00 01 50 A0 08 00 FF 00 00 50 A0 06 02 02 50";

  /** Every request but a change of baud, which the board may complete as a change to 19200. */
  private static List<byte[]> requests() {
    return Stream.concat(
            GertbotFramesTest.writes().map(each -> each.get()[0]),
            GertbotFramesTest.reads().map(each -> each.get()[0]))
        .map(String::valueOf)
        .filter(hex -> !hex.startsWith("A0 22"))
        .map(HexFormat.ofDelimiter(" ")::parseHex)
        .toList();
  }

  private static void atEveryCut(Bench bench, Runnable stop, Consumer<String> check) {
    for (String state : List.of(RUNNING, RUNNING + IN_SYNC_MODE)) {
      for (byte[] request : requests()) {
        if (request[1] == 0x12 && state.endsWith(IN_SYNC_MODE)) {
          continue; // The driver never leaves sync mode with a start still waiting.
        }
        for (int cut = 0; cut < request.length; cut++) {
          bench.feed(state);
          assertThat(bench.shaft("stepper0").isDriven() && bench.shaft("motor2").isDriven())
              .isTrue();
          byte[] part = Arrays.copyOf(request, cut);
          bench.feed(part);
          stop.run();
          check.accept("after " + HexFormat.ofDelimiter(" ").formatHex(part));
        }
      }
    }
  }

  private static void assertStill(Bench bench, String when) {
    assertThat(bench.board().shafts().values()).as(when).noneMatch(Shaft::isDriven);
  }

  private static void assertAllOff(Bench bench, String when) {
    assertStill(bench, when);
    boolean live =
        bench.inside(
            (board, now) ->
                board.inSyncMode() || board.powersTrack(3) || board.header().openDrains() != 0);
    assertThat(live).as(when).isFalse();
    bench.feed("A0 15 18 50");
    assertStill(bench, when + " and a sync");
  }

  /** Returns the raw frames that a controller with these settings hands over. */
  private static List<Frame> stopFrames(StopMode mode) {
    List<Frame> frames = new ArrayList<>();
    Driver real = new GertbotDriver();
    Driver spy =
        new Driver() {
          @Override
          public DriverType type() {
            return real.type();
          }

          @Override
          public Controller open(ControllerContext context) {
            Controller controller = real.open(context);
            frames.clear();
            frames.addAll(controller.stopFrames(mode));
            return controller;
          }
        };
    try (Rig rig = Rig.of(spy)) {
      rig.connect(Bench.NAME, Bench.settings(MIXED));
    }
    return frames;
  }

  @ParameterizedTest
  @CsvSource({"HOLD, true", "HOLD, false", "RELEASE, true", "RELEASE, false"})
  void rawFramesAndBroadcastsStopAtEveryCutAndInSyncMode(StopMode mode, boolean checksTrailer) {
    List<Frame> raw = stopFrames(mode);
    List<Frame> broadcast = new GertbotDriver().broadcastStop(mode);
    try (Bench bench = new Bench("checksTrailer=" + checksTrailer)) {
      bench.connect(MIXED);
      atEveryCut(
          bench,
          () -> raw.forEach(frame -> bench.feed(frame.bytes())),
          when -> assertAllOff(bench, when));
      atEveryCut(
          bench,
          () -> broadcast.forEach(frame -> bench.feed(frame.bytes())),
          when -> assertStill(bench, when));
    }
  }

  @Test
  void emergencyStopBroadcastsThenSwitchesOffTracksAndOpenDrains() {
    try (Bench bench = new Bench()) {
      bench.connect(MIXED);
      bench.operate("dcc-power", "on=true");
      bench.operate("set-open-drain", "output=1 on=true");
      bench.rig.motor("bot.motor2").setPower(1);
      bench.feed(IN_SYNC_MODE.strip() + " A0 08 00");
      bench.board().wire().clearTraffic();
      bench.rig.emergencyStop().trip("test");
      assertThat(Bench.sent(bench.board())).startsWith("00 ".repeat(13) + "A0 17 81 50");
      assertAllOff(bench, "latched");
    }
  }

  @Test
  void stopGetsThroughSyncModeAndAHalfSentFrame() {
    try (Bench bench = new Bench()) {
      bench.connect(MIXED);
      Motor motor = bench.rig.motor("bot.motor2");
      for (String state :
          List.of("A0 12 00 00 00 01 50", "A0 26", "A0 12 00 00 00 01 50 A0 26 02")) {
        motor.setPower(1);
        bench.feed(state);
        motor.stop();
        assertAllOff(bench, state);
      }
    }
  }

  @Test
  void connectingStopsWhatAnotherProgramLeftRunningInOtherModes() {
    try (Bench bench = new Bench()) {
      bench.connect("address=0");
      bench.rig.remove(Bench.NAME);
      bench.connect("address=0 estop=hold");
      bench.feed(RUNNING + IN_SYNC_MODE);
      bench.connect("address=0 estop=hold channel0=brushed channel2=stepper");
      assertAllOff(bench, "connected");
    }
  }

  @Test
  void stopsAMotorThatNoiseHasStarted() {
    try (Bench bench = new Bench()) {
      bench.connect("address=0 channel0=brushed");
      Motor motor = bench.rig.motor("bot.motor0");
      motor.setPower(1);
      motor.stop();
      bench.feed("A1 FD");
      assertThat(bench.shaft("motor0").isDriven()).isTrue();
      bench.pass(0.3);
      assertStill(bench, "polled");
      assertThat(Bench.faults(motor)).containsExactly("stray-motion");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aByteLostAnywhereInAMoveLeavesThePositionTrueOrInDoubt(boolean checksTrailer) {
    try (Bench bench = new Bench("checksTrailer=" + checksTrailer)) {
      bench.connect(MIXED);
      Stepper stepper = bench.rig.stepper("bot.stepper0");
      bench.finish(stepper.moveBy(1));
      for (int lost = 0; lost < 23; lost++) {
        bench.tamper(lost, Bench.LOST);
        try {
          bench.finish(stepper.moveBy(100, 200));
        } catch (DeviceException e) {
          assertThat(e.reason()).isEqualTo(DeviceException.Reason.NO_REPLY);
        }
        bench.pass(0.1);
        assertStill(bench, "byte " + lost);
        long shaft = (long) bench.shaft("stepper0").position();
        if (Bench.inDoubt(stepper)) {
          stepper.reset(shaft);
        }
        assertThat(stepper.position()).as("byte %d", lost).isEqualTo(shaft);
      }
    }
  }

  @Test
  void aMotorEndsUpAsToldOrStoppedWhicheverByteIsLost() {
    try (Bench bench = new Bench()) {
      bench.connect("channel0=brushed");
      Motor motor = bench.rig.motor("bot.motor0");
      for (int lost = 0; lost < 20; lost++) {
        motor.setPower(1);
        bench.tamper(lost, Bench.LOST);
        try {
          motor.setPower(-0.5);
          bench.pass(0.3);
          bench.pass(0.3);
          assertThat(bench.shaft("motor0").speed()).as("byte %d", lost).isBetween(-450.0, 0.0);
        } catch (DeviceException e) {
          bench.pass(0.3);
          assertStill(bench, "byte " + lost);
        }
      }
    }
  }

  @Test
  void aStartWhoseSyncWasLostNeverRunsLater() {
    try (Bench bench = new Bench()) {
      bench.connect("channel0=brushed channel1=brushed");
      bench.tamper(2 * 6 + 7 + 2 * 5, Bench.LOST);
      try {
        bench.rig.together().setPower("bot.motor0", 1).setPower("bot.motor1", 1).send();
        throw new AssertionError("The lost sync went unnoticed.");
      } catch (DeviceException e) {
        bench.pass(0);
        assertAllOff(bench, e.getMessage());
      }
    }
  }
}
