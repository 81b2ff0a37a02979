package dev.armature.simulator.supermodified;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Host;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SuperModifiedBoardTest {
  private static final String START = "55 AA 04 01 19 00 19";
  private static final String STOP = "55 AA 04 01 1B 00 1B";
  private static final String RUN = "55 AA 04 01 07 04 88 13 00 00 98";
  private static final String POSITION = "55 AA 04 01 6F 00 6F";

  private final SuperModifiedBoard board =
      (SuperModifiedBoard) new SuperModifiedBoardType().create(new BoardSettings(Map.of()), 0);
  private long now;

  @Test
  void motionBeforeStartIsAnErrorThatSticksUntilReset() {
    assertThat(send(RUN)).isEqualTo("55 AA 01 04 FA 01 14 EF");
    assertThat(send(START)).isEqualTo("55 AA 01 04 FA 01 14 EF");
    send("55 AA 04 01 1E 00 1E");
    assertThat(send(START)).isEqualTo("55 AA 01 04 19 00 19");
  }

  @Test
  void aStandingErrorMakesItDeafToEveryStop() {
    send(START + " " + RUN);
    assertThat(send("55 AA 04 01 6F 00 00")).isEqualTo("55 AA 01 04 FA 01 41 BA");
    send(STOP + " 55 AA 00 01 CB 00 CB");
    assertThat(shaft().drive()).isEqualTo(Drive.DRIVEN);
  }

  @Test
  void halfAFrameTimesOutAndHaltsTheMotor() {
    send(START + " " + RUN + " 55 AA 04");
    pass(199);
    assertThat(shaft().drive()).isEqualTo(Drive.DRIVEN);
    pass(2);
    assertThat(shaft().drive()).isEqualTo(Drive.HOLDING);
    assertThat(board.errors()).containsExactly(0x36);
  }

  @Test
  void aProfiledMoveTakesItsTimeAndStartZeroesTheCount() {
    send(START + " 55 AA 04 01 0C 08 B8 0B 00 00 00 00 00 00 B7");
    pass(500);
    assertThat(shaft().position())
        .as("half of 10000 ticks/s² times 0.25 s²")
        .isBetween(1240.0, 1260.0);
    pass(700);
    assertThat(send(POSITION)).isEqualTo("55 AA 01 04 6F 08 B8 0B 00 00 00 00 00 00 D4");
    send(START);
    assertThat(send(POSITION)).isEqualTo("55 AA 01 04 6F 08 00 00 00 00 00 00 00 00 67");
  }

  @Test
  void aBufferedSetPointOutlastsAHalt() {
    send(START + " 55 AA 04 01 0D 04 10 27 00 00 3E 55 AA 04 01 1A 00 1A");
    assertThat(send("55 AA 00 01 C8 00 C8")).isEmpty();
    assertThat(shaft().drive()).isEqualTo(Drive.DRIVEN);
  }

  @Test
  void aReplyThatEndsIn55HidesTheNextFrameOrTimesOut() {
    byte[] reply = HexFormat.of().parseHex("55AA01056F08300200000000000055");
    send(START + " " + RUN);
    board.overhear(reply, now);
    assertThat(send(STOP)).isEmpty();
    board.overhear(reply, now);
    assertThat(send("00 " + POSITION)).isNotEmpty();
    assertThat(shaft().drive()).isEqualTo(Drive.DRIVEN);
    board.overhear(reply, now);
    pass(201);
    assertThat(shaft().drive()).isEqualTo(Drive.HOLDING);
  }

  @Test
  void aHeaderInsideAnothersFrameBeginsABroadcast() {
    send("55 AA 05 01 0C 08 F8 00 00 00 00 00 00 00 FC");
    assertThat(board.errors()).isEmpty();
    send("55 AA 05 01 0C 08 55 AA 00 00 00 00 00 00 FB");
    assertThat(board.errors()).containsExactly(0x12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"15 01 80 94", "05 02 00 00 07", "16 01 00 17"})
  void aHighIdAndAZeroLimitOrMaskAreRefused(String command) {
    assertThat(send("55 AA 04 01 " + command)).isEqualTo("55 AA 01 04 FA 01 13 E8");
  }

  @Test
  void aNewMaskWaitsForAPowerCycle() {
    String read = "55 AA 04 01 6C 00 6C";
    send("55 AA 04 01 16 01 FE E9 55 AA 05 01 19 00 19");
    assertThat(send(read)).endsWith("FF 92");
    assertThat(shaft().drive()).isEqualTo(Drive.RELEASED);
    board.powerCycle(now);
    send("55 AA 05 01 19 00 19");
    assertThat(send(read)).endsWith("FE 93");
    assertThat(shaft().drive()).isEqualTo(Drive.HOLDING);
  }

  private void pass(long millis) {
    now += millis * 1_000_000;
  }

  private Shaft shaft() {
    return board.shafts(now).get("motor");
  }

  /** Returns the reply to these bytes, or an empty string. */
  private String send(String hex) {
    return Host.send(board, hex, () -> now);
  }
}
