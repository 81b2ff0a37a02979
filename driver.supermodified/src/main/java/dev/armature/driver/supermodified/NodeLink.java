package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardFaultException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.driver.supermodified.SuperModifiedFrames.Reply;
import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * Sends commands to one node. A node obeys nothing while an error stands, so errors are reset here.
 *
 * @param onErrors is given the id and the codes of each error frame
 */
record NodeLink(ControllerContext context, int id, BiConsumer<Integer, List<Integer>> onErrors) {
  private static final int ATTEMPTS = 3;

  long get(NodeCommand command) throws IOException {
    return call(command).get(0);
  }

  /** Has a command carried out, sending it again after an error frame. Not for motion. */
  List<Long> call(NodeCommand command, long... values) throws IOException {
    List<Integer> codes = List.of();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Reply reply = exchange(command, values);
      if (reply instanceof Reply.Done done) {
        return done.values();
      }
      codes = reset((Reply.Errors) reply);
      // The first error may be an old one.
      if (attempt > 0 && command.isStore() && codes.contains(NodeError.INVALID_ARGUMENT.code())) {
        throw new DeviceException(
            DeviceException.Reason.INVALID,
            "Node "
                + id
                + " refuses this value. Some firmware takes no id above 127, and no current limit or mask of 0.");
      }
    }
    throw persistent(codes);
  }

  /**
   * Sends a command once.
   *
   * @return the errors that kept it from being carried out, and are now reset; none if it was
   */
  List<Integer> offer(NodeCommand command, long... values) throws IOException {
    return exchange(command, values) instanceof Reply.Errors errors ? reset(errors) : List.of();
  }

  /**
   * Makes the node hold its position.
   *
   * @return false if it has not been started, and so is released
   */
  boolean halt() throws IOException {
    List<Integer> codes = List.of();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      codes = offer(NodeCommand.HALT);
      if (codes.isEmpty()) {
        return true;
      }
      // The first error may be an old one. A Stop to make sure would release the node's group too.
      if (attempt > 0 && codes.contains(NodeError.NOT_STARTED.code())) {
        return false;
      }
    }
    throw persistent(codes);
  }

  private List<Integer> reset(Reply.Errors errors) throws IOException {
    boolean understood = true;
    try {
      if (exchange(NodeCommand.RESET_ERRORS) instanceof Reply.Errors) {
        // The old firmware lacks Reset Errors. Its reply to Get Position identifies it.
        exchange(NodeCommand.STOP);
        exchange(NodeCommand.GET_POSITION);
      }
    } catch (BoardFaultException oldFirmware) {
      understood = false;
      throw oldFirmware;
    } finally {
      if (understood) {
        onErrors.accept(id, errors.codes());
      }
    }
    return errors.codes();
  }

  private Reply exchange(NodeCommand command, long... values) throws IOException {
    NodeBus bus = context.shared(NodeBus.class, NodeBus::new);
    Reply reply = new ReceiverRecovery(context.serial(), bus, id).exchange(command, values);
    if (reply instanceof Reply.OldFirmware) {
      throw new BoardFaultException(
          "Node "
              + id
              + " has the old firmware, with 32-bit positions, which would misread every move."
              + " Load the current firmware through its bootloader.");
    }
    return reply;
  }

  private IOException persistent(List<Integer> codes) {
    String said =
        codes.stream()
            .map(NodeError::fault)
            .map(fault -> fault.code() + ": " + fault.message())
            .collect(Collectors.joining(" ", "Node " + id + " keeps reporting ", ""));
    return codes.stream().anyMatch(code -> NodeError.fault(code).blocking())
        ? new BoardFaultException(said)
        : new BadReplyException(said);
  }
}
