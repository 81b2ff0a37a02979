package dev.armature.driver.supermodified;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The 01Mech frame on a UART, section 7 of the data sheet: {@code 55 AA to from command count data
 * LRC}.
 */
final class SuperModifiedFrames {
  /** The data sheet gives no figure. The node's loop runs at 9.8 kHz, so this is generous. */
  static final Duration TURNAROUND = Duration.ofMillis(10);

  static final int FIRST_NODE = 2;
  static final int LAST_NODE = 255;

  /** The bytes of a frame besides its data. */
  static final int OVERHEAD = 7;

  /** The most data in any frame: one byte for each of the errors, or for each one's reaction. */
  static final int MOST_DATA = 20;

  private static final int EVERY_NODE = 0;
  private static final int HOST = 1;
  private static final int ERROR = 0xFA;
  private static final int COMMAND_AT = 4;
  private static final int COUNT_AT = 5;
  private static final int DATA_AT = 6;

  /** What a node answered. */
  sealed interface Reply {
    /** It carried out the command. */
    record Done(List<Long> values) implements Reply {}

    /** It carried out nothing, and will not until these errors are reset. */
    record Errors(List<Integer> codes) implements Reply {}

    /** It gave a position of 32 bits. */
    record OldFirmware() implements Reply {}
  }

  /**
   * Bytes inside a frame that begin like another frame.
   *
   * @param to the id that they seem to be for
   * @param missing how many zeros would complete them
   */
  record FalseFrame(int to, int missing) {}

  private SuperModifiedFrames() {}

  static Exchange<Reply> exchange(int node, NodeCommand command, long... values) {
    return exchange(node, command, bytes -> {}, values);
  }

  /** Returns an exchange that also hands over the bytes of its reply, as they arrive. */
  static Exchange<Reply> exchange(
      int node, NodeCommand command, Consumer<byte[]> heard, long... values) {
    Exchange<Reply> exchange =
        Exchange.variable(
                request(node, command, values),
                OVERHEAD + MOST_DATA,
                bytes -> {
                  heard.accept(bytes.clone());
                  return parse(node, command, bytes);
                })
            .allowing(command.extraTime());
    return command.isRepeatable() ? exchange.repeatable() : exchange;
  }

  /** Asks once for a value that cannot be mistaken for a header, to get any error frame. */
  static Exchange<Reply> checkErrors(int node) {
    NodeCommand command = NodeCommand.GET_DIGITAL_INPUTS;
    return Exchange.variable(
        request(node, command), OVERHEAD + MOST_DATA, bytes -> parse(node, command, bytes));
  }

  /** Asks for the position, whose length shows the firmware, and describes the node. */
  static Exchange<String> identify(int node) {
    return Exchange.variable(
        afterFiller(request(node, NodeCommand.GET_POSITION)),
        OVERHEAD + MOST_DATA,
        bytes -> parse(node, NodeCommand.GET_POSITION, bytes).map(SuperModifiedFrames::describe));
  }

  /** Returns a command to send blind, with room for an error frame with a few codes. */
  static Frame blind(int node, NodeCommand command, int baud) {
    int bits = 10 * (OVERHEAD + 4);
    return Frame.of(
        afterFiller(request(node, command)), TURNAROUND.plusMillis(1 + bits * 1000L / baud));
  }

  static byte[] broadcast(NodeCommand command) {
    return request(EVERY_NODE, command);
  }

  /** Puts a 00 in front, since a node that last heard a 55 would miss the frame. */
  static byte[] afterFiller(byte[] frame) {
    return ByteBuffer.allocate(1 + frame.length).put(1, frame).array();
  }

  static boolean endsLikeHeader(byte[] frame) {
    return frame[frame.length - 1] == 0x55;
  }

  /** Finds each 55 AA in a request and its reply, other than their own headers. */
  static List<FalseFrame> falseFrames(byte[] request, byte[] reply) {
    int end = request.length + reply.length;
    byte[] heard = ByteBuffer.allocate(end + OVERHEAD).put(request).put(reply).array();
    return IntStream.range(1, end)
        .filter(at -> at != request.length && heard[at] == 0x55 && heard[at + 1] == (byte) 0xAA)
        .mapToObj(
            at ->
                new FalseFrame(
                    heard[at + 2] & 0xFF,
                    Math.max(0, at + OVERHEAD + (heard[at + COUNT_AT] & 0xFF) - end)))
        .toList();
  }

  /** Returns bytes that fill up any frame cut short. They are 0, as one may be read as a count. */
  static byte[] padding() {
    return new byte[MOST_DATA + 1];
  }

  static byte[] request(int node, NodeCommand command, long... values) {
    byte[] data = command.sends().encode(values);
    byte[] frame = Arrays.copyOf(head(node, HOST), OVERHEAD + data.length);
    frame[COMMAND_AT] = (byte) command.code();
    frame[COUNT_AT] = (byte) data.length;
    System.arraycopy(data, 0, frame, DATA_AT, data.length);
    frame[frame.length - 1] = lrc(frame, data.length);
    return frame;
  }

  private static Optional<Reply> parse(int node, NodeCommand command, byte[] frame)
      throws BadReplyException {
    // The LRC leaves out both ids.
    int known = Math.min(frame.length, COMMAND_AT);
    if (!Arrays.equals(frame, 0, known, head(HOST, node), 0, known)) {
      throw new BadReplyException("not a frame from node " + node + " to the host");
    }
    if (frame.length < DATA_AT) {
      return Optional.empty();
    }
    int code = frame[COMMAND_AT] & 0xFF;
    int count = frame[COUNT_AT] & 0xFF;
    boolean errors = code == ERROR && count > 0 && count <= MOST_DATA;
    boolean done = code == command.code() && count == command.returns().length();
    boolean old = code == command.code() && command == NodeCommand.GET_POSITION && count == 4;
    if (!errors && !done && !old) {
      throw new BadReplyException("not the reply to this command");
    }
    if (frame.length < OVERHEAD + count) {
      return Optional.empty();
    }
    if (frame[DATA_AT + count] != lrc(frame, count)) {
      throw new BadReplyException("wrong LRC");
    }
    byte[] data = Arrays.copyOfRange(frame, DATA_AT, DATA_AT + count);
    if (errors) {
      return Optional.of(
          new Reply.Errors(IntStream.range(0, count).mapToObj(i -> data[i] & 0xFF).toList()));
    }
    return Optional.of(
        old
            ? new Reply.OldFirmware()
            : new Reply.Done(Arrays.stream(command.returns().decode(data)).boxed().toList()));
  }

  private static String describe(Reply reply) {
    if (reply instanceof Reply.Errors errors) {
      // The scan's own probes at other speeds cause framing errors.
      List<String> names =
          errors.codes().stream()
              .filter(code -> code != NodeError.FRAMING_ERROR.code())
              .map(code -> NodeError.fault(code).code())
              .toList();
      return "SuperModified" + (names.isEmpty() ? "" : ", reporting " + String.join(", ", names));
    }
    return reply instanceof Reply.OldFirmware
        ? "SuperModified with the old firmware, which cannot be driven"
        : "SuperModified";
  }

  private static byte[] head(int to, int from) {
    return new byte[] {0x55, (byte) 0xAA, (byte) to, (byte) from};
  }

  private static byte lrc(byte[] frame, int count) {
    int lrc = 0;
    for (int i = COMMAND_AT; i < DATA_AT + count; i++) {
      lrc ^= frame[i];
    }
    return (byte) lrc;
  }
}
