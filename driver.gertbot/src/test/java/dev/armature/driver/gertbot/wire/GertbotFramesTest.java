package dev.armature.driver.gertbot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.driver.gertbot.wire.GertbotFrames.Ramps;
import dev.armature.driver.gertbot.wire.GertbotReplies.BoardStatus;
import dev.armature.driver.gertbot.wire.GertbotReplies.Count;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.IoSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command but 02 and 20, with bytes from the manual. */
public class GertbotFramesTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  public static Stream<Arguments> writes() {
    return Stream.of(
        arguments("A0 01 0C 00 50", GertbotFrames.mode(12, GertbotFrames.MODE_OFF)),
        arguments("A0 01 0D 01 50", GertbotFrames.mode(13, GertbotFrames.MODE_BRUSHED)),
        arguments("A0 01 0E 02 50", GertbotFrames.mode(14, GertbotFrames.MODE_DCC)),
        arguments("A0 01 0F 03 50", GertbotFrames.mode(15, GertbotFrames.MODE_SERVO)),
        arguments("A0 01 00 08 50", GertbotFrames.mode(0, GertbotFrames.MODE_GRAY)),
        arguments(
            "A0 01 02 19 50",
            GertbotFrames.mode(2, GertbotFrames.MODE_PULSE | GertbotFrames.MODE_HOLDS)),
        arguments("A0 04 01 27 10 50", GertbotFrames.pwmFrequency(1, 10000)),
        arguments("A0 05 01 03 E8 50", GertbotFrames.duty(1, 1000)),
        arguments("A0 05 01 00 FA 50", GertbotFrames.duty(1, 250)),
        arguments("A0 06 00 00 50", GertbotFrames.run(0, 0)),
        arguments("A0 06 01 01 50", GertbotFrames.run(1, 1)),
        arguments("A0 06 01 02 50", GertbotFrames.run(1, -1)),
        arguments("A0 08 00 00 00 64 50", GertbotFrames.steps(0, 100)),
        arguments("A0 08 02 FF FF 9C 50", GertbotFrames.steps(2, -100)),
        arguments("A0 08 02 00 00 00 50", GertbotFrames.steps(2, 0)),
        arguments("A0 09 00 00 0A 80 50", GertbotFrames.stepRate(0, 10.5)),
        arguments("A0 09 00 02 3B B3 50", GertbotFrames.stepRate(0, 571.7)),
        arguments("A0 09 00 00 00 10 50", GertbotFrames.stepRate(0, 0.0625)),
        arguments("A0 09 00 13 88 00 50", GertbotFrames.stepRate(0, 5000)),
        arguments("A0 0A 81 50", GertbotFrames.stopAll()),
        arguments("A0 0B 0C 02 50", GertbotFrames.openDrains(12, 2)),
        arguments("A0 0C 0D 0F FF 50", GertbotFrames.dac(13, 4095)),
        arguments("A0 0F 04 00 02 81 50", GertbotFrames.pinLevels(4, 0x0281)),
        arguments("A0 10 04 00 FD 7E 50", GertbotFrames.pinDirections(4, ~0x0281)),
        arguments("A0 11 08 0F 01 50", GertbotFrames.converters(8, 15, 1)),
        arguments("A0 12 00 00 00 01 50", GertbotFrames.configure(0, true, false, 0)),
        arguments(
            "A0 12 00 00 8D 12 50", GertbotFrames.configure(0, false, true, 0b100_011_010_001)),
        arguments("A0 15 18 50", GertbotFrames.sync()),
        arguments("A0 17 81 50", GertbotFrames.powerOff()),
        arguments(
            "A0 19 00 32 03 40 00 00 00 50", GertbotFrames.dccPacket(0, 3, HEX.parseHex("03 40"))),
        arguments(
            "A0 19 04 F5 10 11 12 13 14 50",
            GertbotFrames.dccPacket(4, 15, HEX.parseHex("10 11 12 13 14"))),
        arguments("A0 1A 04 08 10 00 01 50", GertbotFrames.dccSetUp(4, 8, 16, false)),
        arguments("A0 1D 05 35 01 50", GertbotFrames.ramps(5, new Ramps(5, 3, 1))),
        arguments("A0 1F 02 07 0A FF 50", GertbotFrames.endStops(2, 7, 10, 255)),
        arguments("A0 21 02 40 50", GertbotFrames.shortHotReaction(2, 4)),
        arguments("A0 22 18 81 00 50", GertbotFrames.baud(19200)),
        arguments("A0 22 18 81 03 50", GertbotFrames.baud(115200)),
        arguments("A0 23 01 11 FF FF FE 50", GertbotFrames.encoder(1, true, true, -2)),
        arguments("A0 25 01 47 CB 5E 01 F4 50", GertbotFrames.goTo(1, 4705118, 500)),
        arguments(
            "A0 26 01 0E 00 6B E0 FF FF 9C 01 2C 00 C8 50",
            GertbotFrames.encoderLimits(1, -100, 27616, 300, 200)),
        arguments(
            "A0 26 01 04 00 00 05 00 00 00 00 00 00 C8 50",
            GertbotFrames.encoderLimits(1, -9_000_000, 5, 0, 200)),
        arguments(
            "A0 27 03 00 C8 0A 00 02 58 09 60 50", GertbotFrames.servoSetUp(3, 200, 10, 600, 2400)),
        arguments("A0 28 03 01 F4 50", GertbotFrames.servoPosition(3, 500)),
        arguments("A0 29 02 00 0A 00 00 01 80 50", GertbotFrames.stepRamp(2, 10, 1.5)),
        arguments(
            "A1 F9",
            GertbotFrames.direct(
                GertbotFrames.directRun(0, 1).into(GertbotFrames.directRun(1, -1).into(0xFF)))),
        arguments(
            "A4 00 B7 88 FF",
            GertbotFrames.direct(
                0,
                GertbotFrames.directSteps(0, 7).into(GertbotFrames.directSteps(2, -3).value()),
                0x88,
                0xFF)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("writes")
  void writesAsTheManualSays(String expected, byte[] frame) {
    assertThat(HEX.formatHex(frame)).isEqualTo(expected);
  }

  public static Stream<Arguments> reads() {
    return Stream.of(
        arguments(
            "A0 03 0C 50 50 50 50 50",
            GertbotFrames.boardStatus(12),
            "0C 03 00 14 82",
            new BoardStatus(0x82, 4, true, false)),
        arguments("A0 07 0C 50 50 50 50", GertbotFrames.nextError(12), "0C 07 00 1B", 0x1B),
        arguments("A0 0D 0E 50 50 50 50", GertbotFrames.adc(14), "0E 0D 0F FF", 4095),
        arguments("A0 0E 00 50 50 50 50 50", GertbotFrames.pins(0), "00 0E 00 A0 50", 0xA050),
        arguments(
            "A0 13 04 50 50 50 50", GertbotFrames.version(4), "04 13 02 06", new Firmware(2, 6)),
        arguments(
            "A0 14 02 50 50 50 50 50 50",
            GertbotFrames.motorStatus(2),
            "02 14 02 47 CB 5E",
            new MotorStatus(MotorStatus.Move.B, 4705118)),
        arguments("A0 16 08 50 50 50", GertbotFrames.poll(8), "08 16 03", 3),
        arguments(
            "A0 18 00" + " 50".repeat(16),
            GertbotFrames.ioSetUp(0),
            "00 18 05 02 00 01 F0 00 02 0F 00 02 01 03 00 00",
            new IoSetUp(5, 2, 0x01F0, 0x020F, 0x0201, 3)),
        arguments(
            "A0 1B 02" + " 50".repeat(13),
            GertbotFrames.motorSetUp(2),
            "02 1B 18 27 05 DC 00 03 E8 35 01 00 00",
            new MotorSetUp(0x18, 7, 2, 384000, 1000, new Ramps(5, 3, 1))),
        arguments(
            "A0 1C 02 50 50 50 50 50 50 50 50",
            GertbotFrames.missedSteps(2),
            "02 1C 00 6B E0 00 00 00",
            27616),
        arguments(
            "A0 24 01 50 50 50 50 50 50 50",
            GertbotFrames.count(1),
            "01 24 FF FF 9C 01 02",
            new Count(-100, 258)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("reads")
  void readsAsTheManualSays(String request, Exchange<?> exchange, String reply, Object meaning)
      throws BadReplyException {
    byte[] bytes = HEX.parseHex(reply);
    assertThat(HEX.formatHex(exchange.request())).isEqualTo(request);
    assertThat(exchange.parser().parse(Arrays.copyOf(bytes, bytes.length - 1))).isEmpty();
    assertThat(exchange.parser().parse(bytes).orElseThrow()).isEqualTo(meaning);
  }

  @Test
  void paddingIsZerosEnoughForTheLongestFrame() {
    int rest = GertbotFrames.encoderLimits(0, 0, 0, 0, 0).length - 2;
    assertThat(GertbotFrames.padding()).hasSize(rest).containsOnly(0);
  }

  @Property(tries = 300)
  void aReplyCountsOnlyIfItEchoesTheIdAndOpcode(@ForAll @Size(16) byte[] noise) {
    List<Exchange<?>> exchanges =
        reads().<Exchange<?>>map(each -> (Exchange<?>) each.get()[1]).toList();
    for (Exchange<?> exchange : exchanges) {
      byte[] reply = Arrays.copyOf(noise, exchange.replyLength());
      if (reply[0] != exchange.request()[2] || reply[1] != exchange.request()[1]) {
        assertThatThrownBy(() -> exchange.parser().parse(reply))
            .isInstanceOf(BadReplyException.class);
      }
    }
  }

  @Property(tries = 300)
  void countsKeepTheirSignAndStepsLoseIt(@ForAll @IntRange(min = -8388607, max = 8388607) int value)
      throws BadReplyException {
    byte[] count = ByteBuffer.allocate(7).putShort((short) 0x0024).putInt(value << 8).array();
    byte[] missed = ByteBuffer.allocate(8).putShort((short) 0x001C).putInt(value << 8).array();
    assertThat(GertbotFrames.count(0).parser().parse(count)).contains(new Count(value, 0));
    assertThat(GertbotFrames.missedSteps(0).parser().parse(missed)).contains(Math.abs(value));
  }
}
