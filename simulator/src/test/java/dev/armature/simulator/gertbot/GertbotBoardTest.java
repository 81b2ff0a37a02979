package dev.armature.simulator.gertbot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Host;
import dev.armature.simulator.Shaft;
import java.util.HexFormat;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GertbotBoardTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String STEPPER = "A0 01 0C 18 50 A0 09 0C 00 64 00 50 ";
  private static final String MISSED = "A0 1C 0C 50 50 50 50 50 50 50 50";

  private GertbotBoard board = board(Map.of());
  private long now;

  private static GertbotBoard board(Map<String, String> settings) {
    return new GertbotBoard(new BoardSettings(settings), 0);
  }

  private String send(String hex) {
    return Host.send(board, hex, () -> now);
  }

  private Shaft after(int millis, String channel) {
    now += millis * 1_000_000L;
    return board.shafts(now).get(channel);
  }

  @Test
  void answersOnlyItsOwnNumberAndOnlyAfterEnoughFillers() {
    assertThat(send("A0 13 0C 50")).isEqualTo("0C 13 02 08");
    board = board(Map.of("needsFillers", "true"));
    assertThat(send("A0 13 00 50 50 50 50")).isEmpty();
    assertThat(send("A0 13 0D 50 50 50")).isEmpty();
    assertThat(send("50")).isEqualTo("0D 13 02 08");
    board = board(Map.of("firmware", "2.6"));
    assertThat(send("A0 13 0C 50")).isEqualTo("0C 13 02 06");
  }

  @Test
  void aBoardThatNeedsFillersReportsTooFew() {
    board = board(Map.of("needsFillers", "true"));
    assertThat(send("A0 13 0C 50 00 A0 07 0C 50 50 50 50")).isEqualTo("0C 07 00 12");
  }

  @ParameterizedTest
  @CsvSource({
    "A0 01 0D 08 50, 03",
    "A0 04 0C 03 E8 50, 05",
    "A0 01 0C 01 50 A0 04 0C 00 09 50, 07",
    "A0 01 0C 01 50 A0 05 0C 04 00 50, 08",
    "A0 01 0C 01 50 A0 06 0C 01 50, 09",
    "A0 01 0C 08 50 A0 08 0C 00 00 01 50, 0A",
    "A0 08 0C 00 00 01 50, 0B",
    STEPPER + "A0 29 0C 00 01 00 00 0B 00 50, 13",
    "A0 11 0C 00 00 50 A0 0C 0C 00 00 50, 14",
    STEPPER + "A0 08 0C 00 00 64 05, 19",
    "A0 19 0C 16 00 00 00 00 00 50, 20"
  })
  void refusesWithTheManualsErrorCode(String request, String code) {
    send(request);
    assertThat(send("A0 07 0C 50 50 50 50")).isEqualTo("0C 07 00 " + code);
    assertThat(send("A0 07 0C 50 50 50 50")).isEqualTo("0C 07 00 00");
  }

  @Test
  void startsAtFullDutyUnlessToldOtherwise() {
    send("A0 01 0C 01 50 A0 04 0C 03 E8 50 A0 06 0C 02 50");
    assertThat(after(1000, "motor0").speed()).isLessThan(-900);
  }

  @Test
  void keepsTheMissedStepsThroughFurtherStopsAndAWholeMove() {
    send(STEPPER + "A0 08 0C FF FF 9C 50");
    assertThat(after(305, "stepper0").position()).isEqualTo(-30);
    assertThat(send("A0 14 0C 50 50 50 50 50 50")).isEqualTo("0C 14 02 00 00 46");
    send("A0 0A 81 50 A0 17 81 50 A0 08 0C 00 00 05 50");
    assertThat(after(100, "stepper0")).isEqualTo(new Shaft(Shaft.Drive.HOLDING, -25, 0));
    assertThat(send(MISSED)).isEqualTo("0C 1C 00 00 46 00 00 00");
  }

  @Test
  void fillersCompleteAHalfSentMoveAsFiveMillionSteps() {
    send(STEPPER + "A0 08 0C 50 50 50 50 A0 08 0C 00 00 00 50");
    assertThat(send(MISSED)).isEqualTo("0C 1C 50 50 50 00 00 00");
  }

  @Test
  void syncModePutsOffAStopButNotABroadcast() {
    send(STEPPER + "A0 08 0C 10 00 00 50 A0 12 0C 00 00 01 50 A0 06 0C 00 50");
    assertThat(after(10, "stepper0").isDriven()).isTrue();
    send("A0 0A 81 50");
    assertThat(after(10, "stepper0").drive()).isEqualTo(Shaft.Drive.HOLDING);
    send("A0 15 18 50");
    assertThat(after(10, "stepper0").drive()).isEqualTo(Shaft.Drive.RELEASED);
  }

  @Test
  void aDirectCommandNeedsNoFrame() {
    send(STEPPER + "D0 A4 00 00 00 8B");
    assertThat(after(100, "stepper0").position()).isEqualTo(-3);
  }

  @Test
  void dccQueueOverflowsIfPacketsAreNotPaced() {
    send("A0 01 0C 02 50" + " A0 19 0C 12 03 40 00 00 00 50".repeat(33));
    assertThat(send("A0 07 0C 50 50 50 50")).isEqualTo("0C 07 00 1F");
  }

  @Property(tries = 300)
  void zerosBringItBackInStepAfterAnyBytes(@ForAll byte[] noise) {
    board = board(Map.of());
    send(HEX.formatHex(noise));
    send(HEX.formatHex(new byte[13]));
    assertThat(send("A0 13 0C 50 50 50 50")).isEqualTo("0C 13 02 08");
  }
}
