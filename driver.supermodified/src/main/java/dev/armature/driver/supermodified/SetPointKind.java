package dev.armature.driver.supermodified;

import java.util.List;

/** The three kinds of set-point, each of which can be sent in four ways. */
enum SetPointKind {
  VELOCITY(
      NodeCommand.MOVE_WITH_VELOCITY,
      NodeCommand.PROFILED_MOVE_WITH_VELOCITY,
      NodeCommand.BUFFER_VELOCITY,
      NodeCommand.BUFFER_PROFILED_VELOCITY),
  ABSOLUTE(
      NodeCommand.MOVE_TO_ABSOLUTE,
      NodeCommand.PROFILED_MOVE_TO_ABSOLUTE,
      NodeCommand.BUFFER_ABSOLUTE,
      NodeCommand.BUFFER_PROFILED_ABSOLUTE),
  RELATIVE(
      NodeCommand.MOVE_TO_RELATIVE,
      NodeCommand.PROFILED_MOVE_TO_RELATIVE,
      NodeCommand.BUFFER_RELATIVE,
      NodeCommand.BUFFER_PROFILED_RELATIVE);

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<NodeCommand> commands;

  /** Takes the commands in this order: direct, profiled, buffered, buffered and profiled. */
  SetPointKind(NodeCommand... commands) {
    this.commands = List.of(commands);
  }

  NodeCommand command(boolean profiled, boolean buffered) {
    return commands.get((buffered ? 2 : 0) + (profiled ? 1 : 0));
  }
}
