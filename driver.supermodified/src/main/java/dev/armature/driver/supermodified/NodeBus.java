package dev.armature.driver.supermodified;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.SerialLink;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** State that the controllers on one bus share, since broadcasts and masks reach all nodes. */
final class NodeBus {
  private enum Staging {
    /** Its next command is to start together with the others. */
    ANNOUNCED,
    /** It holds a set-point that is about to be fired. */
    LOADED,
    /** It may hold a set-point that nobody wants any more, which any Do Move would fire. */
    LEFT_OVER
  }

  private final Map<Integer, Staging> staging = new HashMap<>();
  private final Map<Integer, Integer> masks = new TreeMap<>();
  private final Map<Integer, Boolean> moving = new HashMap<>();
  private final Map<Integer, Boolean> faulty = new HashMap<>();
  private final Map<Integer, Boolean> startable = new TreeMap<>();
  private final Set<Integer> toRelease = new HashSet<>();
  private int globalStarts;

  void announce(int node) {
    staging.putIfAbsent(node, Staging.ANNOUNCED);
  }

  /** Returns whether this node's set-point is to wait for Do Move, and notes that it will. */
  boolean load(int node) {
    return staging.size() > 1
        && !staging.containsValue(Staging.LEFT_OVER)
        && staging.replace(node, Staging.LOADED) != null;
  }

  /** Starts all loaded set-points. The first controller to ask does so for all. */
  void fire(SerialLink link) throws IOException {
    if (staging.containsValue(Staging.LOADED)) {
      link.send(SuperModifiedFrames.broadcast(NodeCommand.DO_MOVE));
    }
    staging.values().removeIf(state -> state != Staging.LEFT_OVER);
  }

  void leaveOver(int node) {
    staging.put(node, Staging.LEFT_OVER);
  }

  boolean isLeftOver(int node) {
    return staging.get(node) == Staging.LEFT_OVER;
  }

  /** Notes that a node holds no set-point, and is in no batch. */
  void unstage(int node) {
    staging.remove(node);
  }

  void setMask(int node, int mask) {
    masks.put(node, mask);
  }

  /** Returns whether a node of this id has been seen. */
  boolean knows(int node) {
    return masks.containsKey(node);
  }

  /** Returns the known nodes, but for one, that take a frame with this address as theirs. */
  List<Integer> listeners(int to, int except) {
    return masks.entrySet().stream()
        .filter(other -> to == 0 || ((other.getKey() ^ to) & other.getValue()) == 0)
        .map(Map.Entry::getKey)
        .filter(other -> other != except)
        .toList();
  }

  /** Returns the other nodes that are known to act on commands for this one. */
  List<Integer> followers(int node) {
    return listeners(node, node);
  }

  void report(int node, boolean isMoving, boolean isFaulty) {
    moving.put(node, isMoving);
    faulty.put(node, isFaulty);
  }

  boolean isStill() {
    return !moving.containsValue(true);
  }

  void requireRest() {
    if (!isStill()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED, "A motor on this bus is moving. Stop it first.");
    }
  }

  boolean isFaultless() {
    return !faulty.containsValue(true);
  }

  void allowStartAll(int node, boolean allowed) {
    startable.put(node, allowed);
  }

  /** Returns the other nodes whose settings do not let this one start them. */
  List<Integer> refusingStartAll(int node) {
    return startable.entrySet().stream()
        .filter(other -> other.getKey() != node && !other.getValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  void startAll(SerialLink link) throws IOException {
    globalStarts++;
    toRelease.clear();
    link.send(SuperModifiedFrames.broadcast(NodeCommand.GLOBAL_START));
  }

  void undoStartAll() {
    toRelease.addAll(startable.keySet());
  }

  /** Returns the nodes that have yet to undo a start-all. Each removes itself. */
  Set<Integer> toRelease() {
    return toRelease;
  }

  /** Returns a number that changes whenever every node may have been started, and so zeroed. */
  int globalStarts() {
    return globalStarts;
  }
}
