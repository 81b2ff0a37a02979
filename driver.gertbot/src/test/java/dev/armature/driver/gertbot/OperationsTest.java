package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.sdk.Rig;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.gertbot.GertbotBoard;
import dev.armature.testing.OutputRecorder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OperationsTest {
  private final Bench bench = new Bench();

  @AfterEach
  void close() {
    bench.close();
  }

  private List<String> packets() {
    return bench.inside((board, now) -> board.rails().packets());
  }

  @Test
  void pinsChangeOneAtATimeAndGiveUpTheirConverters() {
    bench.connect("channel0=brushed motor0.endStopB=active-low");
    bench.operate("set-pin", "pin=ext0 state=low");
    bench.operate("set-pin", "pin=adc2 state=high");
    bench.operate("set-pin", "pin=dac1 state=low");
    assertThat(bench.operate("read-pins"))
        .containsEntry("ext0", false)
        .containsEntry("ext2", true)
        .containsEntry("dac1", false);
    assertThat(bench.operate("read-io-set-up"))
        .containsAllEntriesOf(
            Map.of(
                "ext0", "low", "ext1", "special", "ext2", "input", "adc1", "analog", "adc2",
                "high"));
    assertThatThrownBy(() -> bench.operate("set-pin", "pin=ext1 state=high"))
        .hasMessageContaining("end-stop");

    assertThat((double) bench.operate("read-adc", "input=2").get("volts")).isBetween(2.47, 2.48);
    bench.operate("set-dac", "output=1 value=2048");
    int level = bench.inside((board, now) -> board.header().dac(1));
    assertThat(level).isEqualTo(2048);
    assertThat(bench.operate("read-errors")).containsEntry("errors", "");
  }

  @Test
  void oneOpenDrainLeavesTheOtherAlone() {
    bench.connect("");
    bench.operate("set-open-drain", "output=0 on=true");
    bench.operate("set-open-drain", "output=1 on=true");
    bench.operate("set-open-drain", "output=0 on=false");
    assertThat(Bench.sent(bench.board()))
        .containsSubsequence("A0 0B 0C 01 50", "A0 0B 0C 03 50", "A0 0B 0C 02 50");
    bench.rig.emergencyStop().trip("test");
    assertThatThrownBy(() -> bench.operate("set-open-drain", "output=0 on=true"))
        .hasMessageContaining("mergency");
  }

  @Test
  void attentionLineIsLowWhileAStepperRuns() {
    bench.connect("channel0=stepper");
    bench.operate("set-attention", "mode=stepping");
    bench.rig.stepper("bot.stepper0").moveBy(-100, 1);
    assertThat(bench.operate("read-status")).containsEntry("attention", false);
    assertThat(bench.operate("read-motor-status", "channel=0")).containsEntry("state", "b");
    bench.rig.stepper("bot.stepper0").stop();
    assertThat(bench.operate("read-status")).containsEntry("attention", true);
  }

  @Test
  void directCommandsLeaveOtherMotorsAlone() {
    bench.connect("address=0 channel0=stepper channel2=brushed channel3=brushed");
    bench.operate("direct-run", "motor3=-0.5");
    bench.operate("direct-step", "stepper0=-7");
    assertThat(Bench.sent(bench.board())).containsSubsequence("A0 05 03 01 F4 50 A1 B8", "A1 FF");
    bench.pass(0.1);
    assertThat(bench.rig.stepper("bot.stepper0").position()).isEqualTo(-7);
    assertThat(bench.shaft("motor3").speed()).isNegative();
    assertThat(bench.shaft("motor2").isDriven()).isFalse();
  }

  @Test
  void baudChangesOnlyWhileAllIsStill() {
    bench.connect("channel0=brushed");
    bench.rig.motor("bot.motor0").setPower(1);
    assertThatThrownBy(() -> bench.operate("set-baud", "baud=115200"))
        .hasMessageContaining("Stop it first");
    bench.rig.motor("bot.motor0").stop();
    bench.operate("set-baud", "baud=115200");
    int baud = bench.inside((board, now) -> board.baud());
    assertThat(baud).isEqualTo(115200);
    bench.rig.motor("bot.motor0").setPower(1);
    assertThat(bench.shaft("motor0").isDriven()).isTrue();
  }

  @Test
  void dccPacketsArePacedSoThatTheQueueNeverOverflows() {
    bench.connect("channel0=dcc channel1=dcc");
    assertThatThrownBy(() -> bench.operate("dcc-send", "packet=0345"))
        .hasMessageContaining("dcc-power");
    bench.operate("dcc-power", "on=true");
    bench.operate("dcc-set-up", "repeat=20 idlePackets=false");
    assertThat(Bench.sent(bench.board())).contains("A0 1A 0C 14", "A0 1A 0D 14");
    for (int i = 0; i <= 64; i++) {
      bench.operate("dcc-send", "packet=03%02X".formatted(0x80 + i));
    }
    assertThatThrownBy(() -> bench.operate("dcc-send", "packet=0345"))
        .hasMessageContaining("64 DCC packets");
    for (int i = 0; i < 200; i++) {
      bench.pass(0.1);
    }
    assertThat(Bench.sent(bench.board())).contains("A0 19 0C 32 03 C0 00 00 00 50");
    assertThat(packets()).hasSize(65).isSorted().endsWith("3: 03 C0 C3");
    assertThat(bench.operate("read-errors")).containsEntry("errors", "");
  }

  @Test
  void aLocomotivesStopPassesAFullQueueAndDiscardsItsSpeeds() {
    bench.connect("channel0=dcc");
    bench.operate("dcc-send", "packet=0340");
    bench.operate("dcc-power", "on=true");
    bench.operate("dcc-send", "packet=0465");
    for (int i = 0; i < 63; i++) {
      bench.operate("dcc-send", "packet=033F90");
    }
    bench.operate("dcc-send", "packet=0466");
    bench.operate("dcc-send", "packet=0360");
    assertThat(packets()).containsExactly("1: 04 65 61", "1: 03 60 63");
    for (int i = 0; i < 5; i++) {
      bench.pass(0.2);
    }
    assertThat(packets()).containsExactly("1: 04 65 61", "1: 03 60 63", "1: 04 66 62");
  }

  @Test
  void emergencyStopDropsWaitingDccPackets() {
    bench.connect("channel2=dcc");
    bench.operate("dcc-power", "channel=2 on=true");
    bench.operate("dcc-send", "packet=0301");
    bench.operate("dcc-send", "packet=0302");
    bench.rig.emergencyStop().trip("test");
    bench.rig.emergencyStop().reset();
    bench.operate("dcc-power", "on=true");
    bench.pass(1);
    assertThat(packets()).containsExactly("4: 03 01 02");
  }

  @Test
  void aShortedTrackIsSwitchedOff() {
    bench.connect("channel2=dcc");
    bench.operate("dcc-power", "on=true");
    bench.board().setFault("track2.over-current", true);
    bench.pass(0.1);
    boolean powered = bench.inside((board, now) -> board.powersTrack(2));
    assertThat(powered).isFalse();
    assertThat(bench.rig.journal()).anyMatch(entry -> entry.contains("shorted"));
  }

  @Test
  void aTrackThatShortsSwitchesOffWhatItsSettingNames() {
    bench.connect("channel0=brushed channel2=dcc track2.onShort=board");
    assertThat(bench.operate("read-motor-set-up", "channel=2")).containsEntry("onShort", "board");
    bench.operate("dcc-power", "on=true");
    bench.rig.motor("bot.motor0").setPower(1);
    bench.board().setFault("track2.over-current", true);
    assertThat(bench.shaft("motor0").isDriven()).isFalse();
  }

  @Test
  void aTrackWithNoReactionOutlastsAnInrushButNotAShort() {
    bench.connect("channel2=dcc track2.onShort=nothing");
    bench.operate("dcc-power", "on=true");
    for (boolean shorted : List.of(true, false, true, true)) {
      bench.board().setFault("track2.over-current", shorted);
      bench.pass(0.6);
      assertThat(bench.<Boolean>inside((board, now) -> board.powersTrack(2))).isTrue();
    }
    bench.pass(0.6);
    assertThat(bench.<Boolean>inside((board, now) -> board.powersTrack(2))).isFalse();
  }

  @Test
  void dccPacketsGoOutBetweenPolls() {
    try (Rig rig = Rig.of(new GertbotDriver())) {
      SimulatedBoard board = rig.connect("trains", Map.of("channel0", "dcc"));
      rig.holdPolls();
      rig.operate("trains", "dcc-power", Map.of("on", true));
      for (int i = 0; i < 3; i++) {
        rig.operate("trains", "dcc-send", Map.of("packet", "03 4" + i));
      }
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  board.with(GertbotBoard.class, (inner, now) -> inner.rails().packets().size())
                      == 3);
    }
  }

  @Test
  void eachOutputsStepSwitchesOffThatOutputAlone() {
    try (Rig rig = Rig.of(new OutputRecorder(new GertbotDriver()))) {
      SimulatedBoard board = rig.connect("t", Bench.settings("channel0=dcc channel1=dcc"));
      GertbotBoard inner = board.with(GertbotBoard.class, (it, now) -> it);
      for (int n = 0; n < 2; n++) {
        rig.operate("t", "set-open-drain", Map.of("output", n, "on", true));
        rig.operate("t", "dcc-power", Map.of("channel", "" + n, "on", true));
      }
      rig.operate("t", "dcc-send", Map.of("packet", "0374"));
      for (String name : List.of("openDrain0", "track0+track1.locomotive3", "track1")) {
        rig.operate("t", "off", Map.of("name", name));
      }
      assertThat(inner.header().openDrains()).isEqualTo(2);
      assertThat(inner.rails().packets()).containsExactly("3: 03 74 77", "3: 03 71 72");
      assertThat(List.of(inner.powersTrack(0), inner.powersTrack(1))).containsExactly(true, false);
    }
  }
}
