package dev.armature.driver.supermodified;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.link.SerialConnection;
import dev.armature.driver.supermodified.SuperModifiedFrames.Reply;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuperModifiedFramesTest {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  /** An example of section 11: both frames from the command on, and the values sent or returned. */
  record Example(int node, NodeCommand command, String request, String reply, List<Long> values) {}

  private static Example example(
      int node, NodeCommand command, String request, String reply, long... values) {
    return new Example(node, command, request, reply, Arrays.stream(values).boxed().toList());
  }

  static Stream<Example> setCommands() {
    return Stream.of(
        example(4, NodeCommand.SET_GAIN_P, "0002D007D5", "000000", 2000),
        example(4, NodeCommand.SET_GAIN_I, "0102E803E8", "010001", 1000),
        example(4, NodeCommand.SET_GAIN_D, "0202102737", "020002", 10000),
        example(4, NodeCommand.SET_PROFILE_ACCELERATION, "0304401F000058", "030003", 8000),
        example(4, NodeCommand.SET_PROFILE_VELOCITY, "0404983A0000A2", "040004", 15000),
        example(4, NodeCommand.SET_CURRENT_LIMIT, "0502840380", "050005", 900),
        example(4, NodeCommand.SET_CURRENT_LIMIT_DURATION, "0602102733", "060006", 10000),
        example(4, NodeCommand.MOVE_WITH_VELOCITY, "07048813000098", "070007", 5000),
        example(4, NodeCommand.MOVE_TO_ABSOLUTE, "0808002800000000000028", "080008", 10240),
        example(4, NodeCommand.MOVE_TO_RELATIVE, "090848F4FFFFFFFFFFFFBD", "090009", -3000),
        example(4, NodeCommand.PROFILED_MOVE_WITH_VELOCITY, "0A040CFEFFFFFC", "0A000A", -500),
        example(
            4, NodeCommand.PROFILED_MOVE_TO_ABSOLUTE, "0B0848F4FFFFFFFFFFFFBF", "0B000B", -3000),
        example(4, NodeCommand.PROFILED_MOVE_TO_RELATIVE, "0C08B80B000000000000B7", "0C000C", 3000),
        example(4, NodeCommand.BUFFER_VELOCITY, "0D04102700003E", "0D000D", 10000),
        example(4, NodeCommand.BUFFER_ABSOLUTE, "0E08400000000000000046", "0E000E", 64),
        example(4, NodeCommand.BUFFER_RELATIVE, "0F08400000000000000047", "0F000F", 64),
        example(4, NodeCommand.BUFFER_PROFILED_VELOCITY, "10040F03000018", "100010", 783),
        example(4, NodeCommand.BUFFER_PROFILED_ABSOLUTE, "1108000000000000000019", "110011", 0),
        example(
            4, NodeCommand.BUFFER_PROFILED_RELATIVE, "1208A0860100000000003D", "120012", 100000),
        example(4, NodeCommand.CONFIGURE_DIGITAL_IO, "13010517", "130013", 5),
        example(4, NodeCommand.SET_DIGITAL_OUTPUTS, "14010411", "140014", 4),
        example(4, NodeCommand.SET_NODE_ID, "15010511", "150015", 5),
        example(16, NodeCommand.SET_ACCEPTANCE_MASK, "1601F0E7", "160016", 240),
        example(4, NodeCommand.SET_BAUD, "1704004B000058", "170017", 19200),
        example(4, NodeCommand.RESET_POSITION, "180018", "180018"),
        example(4, NodeCommand.START, "190019", "190019"),
        example(4, NodeCommand.HALT, "1A001A", "1A001A"),
        example(4, NodeCommand.STOP, "1B001B", "1B001B"),
        example(
            4,
            NodeCommand.SET_ERROR_REACTIONS,
            "1C14000000000000000000000000000000000001010008",
            "1C001C",
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            1,
            1,
            0),
        example(4, NodeCommand.SET_ANTI_WINDUP, "1D0400FA0000E3", "1D001D", 64000),
        example(4, NodeCommand.RESET_ERRORS, "1E001E", "1E001E"));
  }

  /** The data sheet ends the error reactions in 67, which is not their LRC. */
  static Stream<Example> getCommands() {
    return Stream.of(
        example(4, NodeCommand.GET_GAIN_P, "640064", "6402D007B1", 2000),
        example(4, NodeCommand.GET_GAIN_I, "650065", "6502E8038C", 1000),
        example(4, NodeCommand.GET_GAIN_D, "660066", "6602102753", 10000),
        example(4, NodeCommand.GET_PROFILE_ACCELERATION, "670067", "67042003000040", 800),
        example(4, NodeCommand.GET_PROFILE_VELOCITY, "680068", "6804200300004F", 800),
        example(4, NodeCommand.GET_CURRENT_LIMIT, "690069", "69028813F0", 5000),
        example(4, NodeCommand.GET_CURRENT_LIMIT_DURATION, "6A006A", "6A028813F3", 5000),
        example(4, NodeCommand.GET_DIGITAL_IO_CONFIGURATION, "6B006B", "6B01076D", 7),
        example(4, NodeCommand.GET_ACCEPTANCE_MASK, "6C006C", "6C01FF92", 255),
        example(4, NodeCommand.GET_DIGITAL_INPUTS, "6D006D", "6D01006C", 0),
        example(
            4,
            NodeCommand.GET_ANALOG_INPUTS,
            "6E006E",
            "6E08000200020002000266",
            512,
            512,
            512,
            512),
        example(4, NodeCommand.GET_POSITION, "6F006F", "6F08331600000000000042", 5683),
        example(4, NodeCommand.GET_ABSOLUTE_POSITION, "700070", "7002000270", 512),
        example(4, NodeCommand.GET_VELOCITY, "710071", "710490010000E4", 400),
        example(4, NodeCommand.GET_CURRENT, "720072", "7202BB00CB", 187),
        example(
            4,
            NodeCommand.GET_ERROR_REACTIONS,
            "730073",
            "7314000202020202010002020000000000010102020165",
            0,
            2,
            2,
            2,
            2,
            2,
            1,
            0,
            2,
            2,
            0,
            0,
            0,
            0,
            0,
            1,
            1,
            2,
            2,
            1),
        example(4, NodeCommand.GET_ANTI_WINDUP, "740074", "740480380100C9", 80000));
  }

  static Stream<Example> broadcasts() {
    return Stream.of(
        example(0, NodeCommand.DO_MOVE, "C800C8", ""),
        example(0, NodeCommand.GLOBAL_START, "C900C9", ""),
        example(0, NodeCommand.GLOBAL_HALT, "CA00CA", ""),
        example(0, NodeCommand.GLOBAL_STOP, "CB00CB", ""));
  }

  @ParameterizedTest
  @MethodSource("setCommands")
  void setCommandsAreAsInTheDataSheet(Example example) throws BadReplyException {
    long[] values = example.values().stream().mapToLong(Long::longValue).toArray();
    check(
        example,
        SuperModifiedFrames.exchange(example.node(), example.command(), values),
        List.of());
  }

  @ParameterizedTest
  @MethodSource("getCommands")
  void getCommandsAreAsInTheDataSheet(Example example) throws BadReplyException {
    check(
        example, SuperModifiedFrames.exchange(example.node(), example.command()), example.values());
  }

  @ParameterizedTest
  @MethodSource("broadcasts")
  void broadcastsAreAsInTheDataSheet(Example example) {
    assertThat(HEX.formatHex(SuperModifiedFrames.broadcast(example.command())))
        .isEqualTo("55AA0001" + example.request());
  }

  @Test
  void allFiftyTwoCommandsHaveAnExample() {
    assertThat(
            Stream.of(setCommands(), getCommands(), broadcasts())
                .flatMap(each -> each)
                .map(Example::command))
        .hasSize(52)
        .containsExactly(NodeCommand.values());
  }

  @Test
  void theSimulatedNodeAcknowledgesEverySetCommandAsTheDataSheetDoes() throws IOException {
    for (Example example : setCommands().toList()) {
      Wire wire = Simulator.unpaced().addFromClassPath().wire("bench");
      wire.add("supermodified", Map.of("address", "" + example.node()));
      try (SerialConnection port = wire.open(115_200)) {
        port.write(HEX.parseHex("55AA0001C900C9"));
        port.write(HEX.parseHex("55AA%02X01%s".formatted(example.node(), example.request())));
      }
      assertThat(HEX.formatHex(wire.traffic().get(2).bytes()))
          .isEqualTo("55AA01%02X%s", example.node(), example.reply());
    }
  }

  @Test
  void anErrorFrameGivesEveryCode() throws BadReplyException {
    assertThat(
            read(
                SuperModifiedFrames.exchange(4, NodeCommand.HALT),
                HEX.parseHex("55AA0104FA020104FD")))
        .contains(new Reply.Errors(List.of(0x01, 0x04)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "55AA01051A001A",
        "55AA02041A001A",
        "55AA04011A001A",
        "55AA01041B001B",
        "55AA01041A01001B"
      })
  void aSoundFrameForSomeoneOrSomethingElseIsRefused(String frame) {
    assertThatThrownBy(
            () -> read(SuperModifiedFrames.exchange(4, NodeCommand.HALT), HEX.parseHex(frame)))
        .isInstanceOf(BadReplyException.class);
  }

  @Property(tries = 500)
  void noReplyWithOneWrongByteIsTaken(
      @ForAll @IntRange(max = 10) int at, @ForAll @IntRange(min = 1, max = 255) int damage) {
    byte[] frame = HEX.parseHex("55AA0104710490010000E4");
    frame[at] ^= (byte) damage;
    assertThatThrownBy(() -> read(SuperModifiedFrames.exchange(4, NodeCommand.GET_VELOCITY), frame))
        .isInstanceOf(BadReplyException.class);
  }

  @Property(tries = 500)
  void theLongestReplyAlwaysSettlesAnExchange(
      @ForAll NodeCommand command, @ForAll boolean error, @ForAll @Size(27) byte[] frame) {
    System.arraycopy(HEX.parseHex("55AA0104"), 0, frame, 0, 4);
    frame[4] = (byte) (error ? 0xFA : command.code());
    long[] values = command.sends().decode(new byte[command.sends().length()]);
    try {
      assertThat(read(SuperModifiedFrames.exchange(4, command, values), frame)).isPresent();
    } catch (BadReplyException refused) {
      assertThat(refused).message().isNotBlank();
    }
  }

  @Property(tries = 200)
  void signedNumbersKeepTheirSign(
      @ForAll long position, @ForAll int velocity, @ForAll short current) {
    assertThat(NodeCommand.Data.S64.decode(NodeCommand.Data.S64.encode(position)))
        .containsExactly(position);
    assertThat(NodeCommand.Data.S32.decode(NodeCommand.Data.S32.encode(velocity)))
        .containsExactly(velocity);
    assertThat(NodeCommand.Data.S16.decode(NodeCommand.Data.S16.encode(current)))
        .containsExactly(current);
    assertThat(NodeCommand.Data.U32.decode(NodeCommand.Data.S32.encode(velocity)))
        .containsExactly(Integer.toUnsignedLong(velocity));
  }

  private static void check(Example example, Exchange<Reply> exchange, List<Long> returned)
      throws BadReplyException {
    assertThat(HEX.formatHex(exchange.request()))
        .isEqualTo("55AA%02X01%s", example.node(), example.request());
    assertThat(
            read(exchange, HEX.parseHex("55AA01%02X%s".formatted(example.node(), example.reply()))))
        .contains(new Reply.Done(returned));
  }

  private static Optional<Reply> read(Exchange<Reply> exchange, byte[] bytes)
      throws BadReplyException {
    Optional<Reply> reply = Optional.empty();
    for (int length = 1; length <= bytes.length && reply.isEmpty(); length++) {
      reply = exchange.parser().parse(Arrays.copyOf(bytes, length));
    }
    return reply;
  }
}
