package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.driver.Memory;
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

  /** In memory while the EEPROM holds a mask that the node takes on at its next power cycle. */
  private static final String NEXT_MASK = "mask.next";

  private final Memory memory;
  private final NodeLink leader;
  private final List<NodeLink> followers;
  private final NodeBus bus;
  private int mask = NO_MASK;

  NodeGroup(NodeLink leader, String declared, IntFunction<NodeLink> nodes, NodeBus bus) {
    this.memory = leader.context().memory();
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
    int present = (int) leader.get(NodeCommand.GET_ACCEPTANCE_MASK);
    if (memory.get(NEXT_MASK).orElse(present) == present) {
      memory.remove(NEXT_MASK);
    }
    // A power cycle at rest may go unnoticed, so until then both masks count.
    mask = present & (int) memory.get(NEXT_MASK).orElse(NO_MASK);
    bus.setMask(leader.id(), mask);
    for (NodeLink follower : followers) {
      bus.setMask(follower.id(), (int) follower.get(NodeCommand.GET_ACCEPTANCE_MASK));
    }
  }

  /** Reads the masks again while a power cycle may change them, or end a refusal. */
  void watchMasks() throws IOException {
    if (memory.get(NEXT_MASK).isPresent() || mismatch().isPresent()) {
      readMasks();
    }
  }

  /** Writes the leader's mask, and returns whether it needs a power cycle to take effect. */
  boolean writeMask(int next) throws IOException {
    readMasks();
    if (memory.get(NEXT_MASK).isEmpty() && mask == next) {
      return false;
    }
    long before = memory.get(NEXT_MASK).orElse(mask);
    memory.put(NEXT_MASK, before & next); // In case the reply is lost.
    try {
      leader.call(NodeCommand.SET_ACCEPTANCE_MASK, next);
    } catch (DeviceException refused) {
      memory.put(NEXT_MASK, before);
      throw refused;
    }
    memory.put(NEXT_MASK, next);
    readMasks();
    return memory.get(NEXT_MASK).isPresent();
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
                + " with set-acceptance-mask 255 and a power cycle."));
  }
}
