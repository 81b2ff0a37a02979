package dev.armature.driver.supermodified;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.SerialLink;
import dev.armature.driver.supermodified.SuperModifiedFrames.FalseFrame;
import dev.armature.driver.supermodified.SuperModifiedFrames.Reply;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Makes exchanges with one node, and leaves every other node ready for the next frame.
 *
 * <p>A node hears the frames of all others, and looks for a header in them. After a last byte of 55
 * it would miss the next frame, or time out and halt. After 55 AA in the data it takes what follows
 * for a frame, and raises an error, with which it would ignore a stop.
 */
record ReceiverRecovery(SerialLink link, NodeBus bus, int node) {
  /** The errors that a false frame can cause. */
  private static final List<Integer> CAUSED =
      Stream.of(
              NodeError.UNKNOWN_COMMAND,
              NodeError.WRONG_SET_LENGTH,
              NodeError.WRONG_GET_LENGTH,
              NodeError.WRONG_CHECKSUM)
          .map(NodeError::code)
          .toList();

  Reply exchange(NodeCommand command, long... values) throws IOException {
    byte[][] heard = {{}};
    Exchange<Reply> exchange =
        SuperModifiedFrames.exchange(node, command, bytes -> heard[0] = bytes, values);
    Reply reply;
    try {
      reply = link.exchange(exchange);
    } catch (NoReplyException | BadReplyException e) {
      recover(exchange.request(), heard[0], heard[0].length > 0);
      throw e;
    }
    recover(exchange.request(), heard[0], false);
    return reply;
  }

  private void recover(byte[] request, byte[] reply, boolean endUnknown) throws IOException {
    int fillers =
        endUnknown || SuperModifiedFrames.endsLikeHeader(reply.length > 0 ? reply : request)
            ? 1
            : 0;
    Set<Integer> misled = new TreeSet<>();
    for (FalseFrame frame : SuperModifiedFrames.falseFrames(request, reply)) {
      List<Integer> listeners = bus.listeners(frame.to(), node);
      fillers = Math.max(fillers, listeners.isEmpty() ? 0 : frame.missing());
      misled.addAll(listeners);
    }
    if (fillers > 0) {
      fill(new byte[fillers]);
    }
    for (int other : misled) {
      resetCausedErrors(other);
    }
  }

  /** A stop that overtakes the fillers needs them too. */
  private void fill(byte[] zeros) throws IOException {
    try {
      link.send(zeros);
    } catch (OvertakenException overtaken) {
      link.send(zeros);
      throw overtaken;
    }
  }

  private void resetCausedErrors(int other) throws IOException {
    try {
      if (link.exchange(SuperModifiedFrames.checkErrors(other)) instanceof Reply.Errors errors
          && CAUSED.containsAll(errors.codes())) {
        link.exchange(SuperModifiedFrames.exchange(other, NodeCommand.RESET_ERRORS));
      }
    } catch (NoReplyException | BadReplyException e) {
      // That node's own controller finds out what is wrong with it, as it does any other error.
      fill(new byte[1]);
    }
  }
}
