package dev.armature.driver.gertbot.wire;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.driver.gertbot.wire.GertbotReplies.BoardStatus;
import dev.armature.driver.gertbot.wire.GertbotReplies.Count;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.IoSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorStatus.Move;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * The wire format, in the order of the manual's command table.
 *
 * <p>A request is {@code A0 op payload 50}, with numbers big-endian, and a reply is {@code id op
 * data}. An {@code id} is the board's number times four plus the channel; commands for a whole
 * board take the id of its channel 0. A direction is 1 for A, -1 for B and 0 for neither.
 */
public final class GertbotFrames {
  /** The longest that a board is given to answer. */
  public static final Duration TURNAROUND = Duration.ofMillis(20);

  public static final int MODE_OFF = 0x00;
  public static final int MODE_BRUSHED = 0x01;
  public static final int MODE_DCC = 0x02;
  public static final int MODE_SERVO = 0x03;
  public static final int MODE_GRAY = 0x08;
  public static final int MODE_PULSE = 0x09;
  public static final int MODE_HOLDS = 0x10;

  /** The largest signed 24-bit number: the longest move, and the end of an encoder's counter. */
  public static final int MAX_24 = 0x7FFFFF;

  /** A duty of 100%, and the far end of a servo's sweep. */
  public static final int FULL_SCALE = 1000;

  public static final double MIN_STEP_RATE = 1.0 / 16;
  public static final double MAX_STEP_RATE = 5000;

  /** The time from rest to full duty for each ramp code. */
  public static final List<Double> RAMP_SECONDS =
      List.of(0.0, 0.1, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 3.0, 4.0, 5.0, 7.0);

  /** The speed for each baud code. */
  public static final List<Integer> BAUDS = List.of(19200, 38400, 57600, 115200, 230400);

  private static final int START = 0xA0;
  private static final int END = 0x50;

  /** What command 26, the longest, still awaits after its opcode. */
  private static final int LONGEST_REST = 13;

  private GertbotFrames() {}

  public static byte[] mode(int id, int mode) {
    return frame(0x01, id, mode);
  }

  public static Exchange<BoardStatus> boardStatus(int id) {
    return read(
        0x03, id, 5, r -> new BoardStatus(u8(r, 4), u8(r, 3) & 0x0F, bit(r, 3, 4), bit(r, 3, 5)));
  }

  public static byte[] pwmFrequency(int id, int hertz) {
    return frame(0x04, id, hertz >> 8, hertz);
  }

  public static byte[] duty(int id, int duty) {
    return frame(0x05, id, duty >> 8, duty);
  }

  /** Starts a brushed motor. Direction 0 stops one, and also stops and unpowers a stepper. */
  public static byte[] run(int id, int direction) {
    return frame(0x06, id, directionCode(direction));
  }

  /** Takes the newest error out of the board's queue; 0 if there is none. Not safe to repeat. */
  public static Exchange<Integer> nextError(int id) {
    return read(0x07, id, 4, r -> u16(r, 2));
  }

  /** Takes signed steps; 0 stops and holds. Not safe to repeat. */
  public static byte[] steps(int id, int steps) {
    return frame(0x08, id, steps >> 16, steps >> 8, steps);
  }

  public static byte[] stepRate(int id, double rate) {
    int f = fixedPoint(rate);
    return frame(0x09, id, f >> 16, f >> 8, f);
  }

  /** Stops the motors of every board along their halt ramps; steppers hold. */
  public static byte[] stopAll() {
    return frame(0x0A, 0x81);
  }

  public static byte[] openDrains(int id, int mask) {
    return frame(0x0B, id, mask);
  }

  public static byte[] dac(int id, int value) {
    return frame(0x0C, id, value >> 8, value);
  }

  public static Exchange<Integer> adc(int id) {
    return read(0x0D, id, 4, r -> u16(r, 2));
  }

  public static Exchange<Integer> pins(int id) {
    return read(0x0E, id, 5, r -> u16(r, 3));
  }

  public static byte[] pinLevels(int id, int high) {
    return frame(0x0F, id, 0, high >> 8, high);
  }

  public static byte[] pinDirections(int id, int inputs) {
    return frame(0x10, id, 0, inputs >> 8, inputs);
  }

  public static byte[] converters(int id, int adcs, int dacs) {
    return frame(0x11, id, adcs, dacs);
  }

  /** Configures a board. {@code reactions} has three bits for each channel, channel 0 lowest. */
  public static byte[] configure(int id, boolean sync, boolean attention, int reactions) {
    int bits = reactions << 4 | (attention ? 2 : 0) | (sync ? 1 : 0);
    return frame(0x12, id, 0, bits >> 8, bits);
  }

  public static Exchange<Firmware> version(int id) {
    return read(0x13, id, 4, GertbotFrames::firmware);
  }

  /** Asks for the version, and describes the board. */
  public static Exchange<String> identify(int address) {
    return read(0x13, address * 4, 4, r -> "Gertbot, firmware " + firmware(r)).repeatable();
  }

  private static Firmware firmware(byte[] reply) {
    return new Firmware(u8(reply, 2), u8(reply, 3));
  }

  public static Exchange<MotorStatus> motorStatus(int id) {
    return read(0x14, id, 6, r -> new MotorStatus(move(u8(r, 2) & 0x0F), magnitude(r, 3)));
  }

  private static Move move(int code) throws BadReplyException {
    return switch (code) {
      case 0 -> Move.OFF;
      case 1 -> Move.A;
      case 2 -> Move.B;
      case 3 -> Move.HOLDING;
      default -> throw new BadReplyException("no such motor state");
    };
  }

  /** Starts what every board in sync mode has put off. */
  public static byte[] sync() {
    return frame(0x15, 0x18);
  }

  /** Reads two flags: bit 0 if the HALT line has been active, bit 1 if errors are waiting. */
  public static Exchange<Integer> poll(int id) {
    return read(0x16, id, 3, r -> u8(r, 2));
  }

  /** Removes the power from the motors of every board at once. */
  public static byte[] powerOff() {
    return frame(0x17, 0x81);
  }

  public static Exchange<IoSetUp> ioSetUp(int id) {
    return read(
        0x18,
        id,
        16,
        r ->
            new IoSetUp(
                u8(r, 2) & 0x0F, u8(r, 3) & 3, u16(r, 5), u16(r, 8), u16(r, 11), u8(r, 13) & 3));
  }

  /** Sends two to five bytes, to which the board adds the checksum, to a mask of channels. */
  public static byte[] dccPacket(int id, int channels, byte[] packet) {
    byte[] d = Arrays.copyOf(packet, 5);
    return frame(0x19, id, channels << 4 | packet.length, d[0], d[1], d[2], d[3], d[4]);
  }

  public static byte[] dccSetUp(int id, int repeat, int preamble, boolean idlePackets) {
    return frame(0x1A, id, repeat, preamble, 0, idlePackets ? 0 : 1);
  }

  public static Exchange<MotorSetUp> motorSetUp(int id) {
    return read(
        0x1B,
        id,
        13,
        r ->
            new MotorSetUp(
                u8(r, 2) & 0x1F,
                u8(r, 3) & 0x0F,
                u8(r, 3) >> 4,
                u24(r, 4),
                u16(r, 7),
                new Ramps(u8(r, 9) & 0x0F, u8(r, 9) >> 4, u8(r, 10) & 0x0F)));
  }

  /** Reads the steps that were left when a move was last cut short. */
  public static Exchange<Integer> missedSteps(int id) {
    return read(0x1C, id, 8, r -> magnitude(r, 2));
  }

  public static byte[] ramps(int id, Ramps ramps) {
    return frame(0x1D, id, ramps.down() << 4 | ramps.up(), ramps.halt());
  }

  /** Sets the end-stops: bits 0 and 1 enable A and B, bits 2 and 3 make them active high. */
  public static byte[] endStops(int id, int bits, int filterA, int filterB) {
    return frame(0x1F, id, bits, filterA, filterB);
  }

  public static byte[] shortHotReaction(int id, int reaction) {
    return frame(0x21, id, reaction << 4);
  }

  /** Changes the speed of every board to one of {@link #BAUDS}. */
  public static byte[] baud(int baud) {
    return frame(0x22, 0x18, 0x81, BAUDS.indexOf(baud));
  }

  public static byte[] encoder(int id, boolean enabled, boolean reversed, int count) {
    return frame(
        0x23, id, (enabled ? 0x10 : 0) | (reversed ? 1 : 0), count >> 16, count >> 8, count);
  }

  public static Exchange<Count> count(int id) {
    return read(0x24, id, 7, r -> new Count(signed24(u24(r, 2)), u16(r, 5)));
  }

  public static byte[] goTo(int id, int count, int duty) {
    return frame(0x25, id, count >> 16, count >> 8, count, duty >> 8, duty);
  }

  /** Sets limits and go-slow. A limit that 24 bits cannot hold, or a distance of 0, is off. */
  public static byte[] encoderLimits(int id, long min, long max, int slowDistance, int slowDuty) {
    int flags = (slowDistance > 0 ? 2 : 0) | (fits24(max) ? 4 : 0) | (fits24(min) ? 8 : 0);
    int top = fits24(max) ? (int) max : 0;
    int low = fits24(min) ? (int) min : 0;
    return frame(
        0x26,
        id,
        flags,
        top >> 16,
        top >> 8,
        top,
        low >> 16,
        low >> 8,
        low,
        slowDistance >> 8,
        slowDistance,
        slowDuty >> 8,
        slowDuty);
  }

  /** Sets a servo's times in tenths of a second, and its pulses in microseconds. */
  public static byte[] servoSetUp(int id, int sweep, int ramp, int minPulse, int maxPulse) {
    return frame(
        0x27, id, sweep >> 8, sweep, ramp, 0, minPulse >> 8, minPulse, maxPulse >> 8, maxPulse);
  }

  public static byte[] servoPosition(int id, int position) {
    return frame(0x28, id, position >> 8, position);
  }

  /** Sets the rate at which moves begin and end, and its change with each step. Zeros mean none. */
  public static byte[] stepRamp(int id, double startRate, double change) {
    int s = fixedPoint(startRate);
    int c = (int) (change * 256); // Rounded down, so as never to pass a tenth of the step rate.
    return frame(0x29, id, s >> 16, s >> 8, s, c >> 16, c >> 8, c);
  }

  /** The direct command for board 0 alone. */
  public static byte[] direct(int board0) {
    return bytes(0xA1, board0);
  }

  /** The direct command for all boards. */
  public static byte[] direct(int board0, int board1, int board2, int board3) {
    return bytes(0xA4, board0, board1, board2, board3);
  }

  public static DirectBits directRun(int channel, int direction) {
    return DirectBits.of(channel, 3, directionCode(direction));
  }

  /** Takes from one to seven signed steps. */
  public static DirectBits directSteps(int channel, int steps) {
    return DirectBits.of(channel, 15, steps < 0 ? 8 - steps : steps);
  }

  /** Leaves a channel alone. The bits that do so in one mode start a motor in the other. */
  public static DirectBits directNoChange(int channel, boolean stepper) {
    return stepper ? DirectBits.of(channel, 15, 8) : DirectBits.of(channel, 3, 3);
  }

  /** Completes any frame that was cut off. Padding with 50 could make five million steps of it. */
  public static byte[] padding() {
    return new byte[LONGEST_REST];
  }

  public static byte[] join(byte[]... frames) {
    return join(List.of(frames));
  }

  public static byte[] join(List<byte[]> frames) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    frames.forEach(all::writeBytes);
    return all.toByteArray();
  }

  public static boolean fits24(long value) {
    return value >= -MAX_24 && value <= MAX_24;
  }

  public static int signed24(int value) {
    return value << 8 >> 8;
  }

  /** A brushed motor's ramps, as indexes of {@link #RAMP_SECONDS}. */
  public record Ramps(int up, int down, int halt) {}

  /** One channel's part of a board's byte in a direct command. */
  public record DirectBits(int mask, int value) {
    private static DirectBits of(int channel, int mask, int value) {
      return new DirectBits(mask << (2 * channel), value << (2 * channel));
    }

    public int into(int others) {
      return (others & ~mask) | value;
    }
  }

  private static byte[] frame(int op, int... payload) {
    return join(bytes(START, op), bytes(payload), bytes(END));
  }

  /** A request ends with one 50 for each byte of its reply. */
  private static <T> Exchange<T> read(int op, int id, int length, Exchange.Decoder<T> decoder) {
    byte[] request = Arrays.copyOf(bytes(START, op, id), 3 + length);
    Arrays.fill(request, 3, request.length, (byte) END);
    return Exchange.fixed(
        request,
        length,
        reply -> {
          if (u8(reply, 0) != id || u8(reply, 1) != op) {
            throw new BadReplyException("the reply is not to this request");
          }
          return decoder.decode(reply);
        });
  }

  private static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  private static int directionCode(int direction) {
    return direction < 0 ? 2 : direction;
  }

  private static int fixedPoint(double rate) {
    return (int) Math.round(rate * 256);
  }

  /** The manual does not say whether counts of steps have a sign. This reads both kinds. */
  private static int magnitude(byte[] reply, int at) {
    return Math.abs(signed24(u24(reply, at)));
  }

  private static boolean bit(byte[] reply, int at, int bit) {
    return (reply[at] >> bit & 1) != 0;
  }

  private static int u8(byte[] reply, int at) {
    return reply[at] & 0xFF;
  }

  private static int u16(byte[] reply, int at) {
    return u8(reply, at) << 8 | u8(reply, at + 1);
  }

  private static int u24(byte[] reply, int at) {
    return u8(reply, at) << 16 | u16(reply, at + 1);
  }
}
