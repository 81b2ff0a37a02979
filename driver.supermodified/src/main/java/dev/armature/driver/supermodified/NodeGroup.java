package dev.armature.driver.supermodified;

import dev.armature.api.Fault;
import dev.armature.api.driver.SettingsException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** The nodes that act on a leader's commands through their acceptance masks, and never reply. */
final class NodeGroup {
  private static final String SETTING = "group";
  private static final int NO_MASK = 0xFF;

  private final NodeLink leader;
  private final List<NodeLink> followers;
  private final NodeBus bus;
  private int mask = NO_MASK;

  NodeGroup(NodeLink leader, String declared, IntFunction<NodeLink> nodes, NodeBus bus) {
    this.leader = leader;
    this.bus = bus;
    this.followers =
        Arrays.stream(declared.split("[,\\s]+", -1))
            .filter(word -> !word.isEmpty())
            .map(word -> followerId(word, leader.id()))
            .distinct()
            .map(nodes::apply)
            .toList();
  }

  private static int followerId(String word, int leader) {
    int id = word.matches("[0-9]{1,3}") ? Integer.parseInt(word) : 0;
    if (id < SuperModifiedFrames.FIRST_NODE || id > SuperModifiedFrames.LAST_NODE || id == leader) {
      throw new SettingsException(
          SETTING, "List the ids of the other nodes of the group, from 2 to 255, such as 17, 18.");
    }
    return id;
  }

  List<NodeLink> followers() {
    return followers;
  }

  void readMasks() throws IOException {
    mask = (int) leader.get(NodeCommand.GET_ACCEPTANCE_MASK);
    bus.setMask(leader.id(), mask);
    for (NodeLink follower : followers) {
      bus.setMask(follower.id(), (int) follower.get(NodeCommand.GET_ACCEPTANCE_MASK));
    }
  }

  /** Returns whether a command for the leader is, as far as is known, acted on by no other node. */
  boolean isAlone() {
    return mask == NO_MASK && bus.followers(leader.id()).isEmpty();
  }

  /** Returns why motion is refused, if the nodes that would move are not those declared. */
  Optional<Fault> mismatch() {
    List<Integer> declared = followers.stream().map(NodeLink::id).sorted().toList();
    List<Integer> actual = bus.followers(leader.id());
    if (!declared.equals(actual)) {
      return refusal(
          "By their acceptance masks, nodes %s follow node %d, but its group setting has %s."
              .formatted(actual, leader.id(), declared));
    }
    if (mask != NO_MASK && declared.isEmpty()) {
      return refusal(
          "Node %d has acceptance mask %d, so other nodes may move with it."
              .formatted(leader.id(), mask));
    }
    return Optional.empty();
  }

  private static Optional<Fault> refusal(String cause) {
    return Optional.of(
        Fault.warning(
            "undeclared-group",
            cause
                + " Motion is refused. List the followers in the group setting, or part the nodes"
                + " with set-acceptance-mask 255."));
  }
}
