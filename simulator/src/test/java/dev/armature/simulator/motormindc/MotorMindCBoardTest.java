package dev.armature.simulator.motormindc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.simulator.Host;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import java.util.HexFormat;
import java.util.Objects;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotorMindCBoardTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String HALF_SPEED = "D0 01 04 FE 00 02 00 D5";
  private static final String READ_STATUS = "D1 01 01 00 D3";
  private static final String READ_PWM1 = "D1 01 02 02 03 D9";

  private MotorMindCBoard board = new MotorMindCBoard(new Jumpers(1, 38_400, 2), 0);
  private long now;

  @Test
  void theManualsSetDcTurnsTheMotorsOppositeWays() {
    assertThat(send(HALF_SPEED)).isEqualTo("06");
    pass(1000);

    assertThat(shaft("motor1").speed()).isNegative().isEqualTo(-shaft("motor2").speed());
    assertThat(send(READ_PWM1)).isEqualTo("01 02 FE 00 01");
    assertThat(send(READ_STATUS)).isEqualTo("01 01 0E 10");
  }

  @Test
  void theManualsWriteReleasesBothMotors() {
    assertThat(shaft("motor1").drive()).isEqualTo(Drive.HOLDING);
    assertThat(send("D2 01 02 0A 01 E0")).isEqualTo("06");
    assertThat(board.shafts(now).values()).allMatch(shaft -> shaft.drive() == Drive.RELEASED);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource({
    "D0 01 04 FE 00 02 00 D6, a wrong checksum",
    "D0 02 04 FE 00 02 00 D6, another address",
    "D0 01 02 02 00 D5, one duty only",
    "D0 01 04 04 00 00 00 D9, a duty of 1024",
    "D3 01 01 00 D5, an unknown command",
    "D1 01 01 0B DE, a twelfth register",
    "D2 01 02 02 01 D8, a write to a PWM register",
    "D2 01 02 09 00 DE, a step of 0",
    "D2 01 04 08 01 09 40 29, two writes in one frame"
  })
  void answersWithSilence(String frame, String why) {
    assertThat(send(frame)).as(why).isEmpty();
    assertThat(shaft("motor1").isDriven()).isFalse();
  }

  @Test
  void aGapOfMoreThanTwoMillisecondsVoidsAFrame() {
    send("D0 01 04 FE");
    pass(3);
    assertThat(send("00 02 00 D5")).isEmpty();
  }

  @Test
  void theSlowestRampTakes852Milliseconds() {
    send("D2 01 02 09 01 DF");
    send("D0 01 04 03 FF 00 00 D7");
    pass(848);
    assertThat(send(READ_PWM1)).isNotEqualTo("01 02 03 FF 05");
    pass(3);
    assertThat(send(READ_PWM1)).isEqualTo("01 02 03 FF 05");
  }

  @Test
  void anOverCurrentCutsOffOneMotorUntilTheNextSetDc() {
    send(HALF_SPEED);
    pass(100);
    board.setFault("motor1.over-current", true, now);
    board.setFault("motor1.over-current", false, now);

    assertThat(send(READ_STATUS)).isEqualTo("01 01 1E 20");
    assertThat(shaft("motor1").isDriven()).isFalse();
    assertThat(shaft("motor2").isDriven()).isTrue();
    send(HALF_SPEED);
    assertThat(shaft("motor1").isDriven()).isTrue();
  }

  @Test
  void aPowerCycleRestoresTheDefaultsAndKeepsTheBridgesOffForASecond() {
    send("D2 01 02 08 20 FD");
    board.powerCycle(now);

    assertThat(send("D1 01 03 08 09 0A F0")).isEqualTo("01 03 01 40 00 45");
    send(HALF_SPEED);
    pass(900);
    assertThat(shaft("motor1").speed()).isZero();
    pass(200);
    assertThat(shaft("motor1").speed()).isNegative();
  }

  @Test
  void aSingleMotorIgnoresTheSecondDuty() {
    board = new MotorMindCBoard(new Jumpers(1, 38_400, 1), 0);
    assertThat(send("D0 01 04 02 00 7F FF 55")).isEqualTo("06");
    assertThat(board.shafts(now)).containsOnlyKeys("motor1");
  }

  @Property(tries = 200)
  void isBackInStepAfterAnyBytesAndAGap(@ForAll byte[] garbage) {
    board = new MotorMindCBoard(new Jumpers(1, 38_400, 2), now);
    send(HEX.formatHex(garbage));
    pass(3);
    assertThat(send(HALF_SPEED)).isEqualTo("06");
  }

  private String send(String frame) {
    return Host.send(board, frame, () -> now += 260_417);
  }

  private void pass(long millis) {
    now += millis * 1_000_000;
  }

  private Shaft shaft(String channel) {
    return Objects.requireNonNull(board.shafts(now).get(channel));
  }
}
