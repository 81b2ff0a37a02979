package dev.armature.driver.supermodified;

import dev.armature.api.Fault;
import dev.armature.api.driver.ControllerContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The errors that a node has reported. They must be reset on the node at once, or it would ignore a
 * stop, so they are kept here for the operator.
 */
final class NodeErrorLog {
  private static final Duration WARNING_SHOWN = Duration.ofSeconds(10);

  /** Stands in for the code of the one error that the host finds, not the node. */
  private static final int MISSED_TARGET = -1;

  private record Entry(Fault fault, long at) {}

  private final ControllerContext context;
  private final Map<Integer, Entry> entries = new TreeMap<>();

  NodeErrorLog(ControllerContext context) {
    this.context = context;
  }

  /** Restores the blocking faults that an earlier controller left uncleared. */
  void recall() {
    for (int code = 0; code <= 0xFF; code++) {
      if (context.memory().get(key(code)).isPresent()) {
        entries.put(code, new Entry(NodeError.fault(code), context.nanoTime()));
      }
    }
  }

  void add(int node, int code) {
    Fault fault = NodeError.fault(code);
    boolean fresh = entries.put(code, new Entry(fault, context.nanoTime())) == null;
    if (fault.blocking()) {
      context.memory().put(key(code), 1);
    }
    if (fresh) {
      context.notice("Node " + node + " reported " + fault.code() + ". " + fault.message());
    }
  }

  void missedTarget() {
    Fault fault =
        Fault.warning(
            "missed-target",
            "The shaft stands short of its target or speed. Check the supply, free the load, or raise the gains or"
                + " toleranceTicks.");
    entries.put(MISSED_TARGET, new Entry(fault, context.nanoTime()));
    context.notice(fault.message());
  }

  List<Fault> standing() {
    long oldest = context.nanoTime() - WARNING_SHOWN.toNanos();
    entries.values().removeIf(entry -> !entry.fault().blocking() && entry.at() - oldest < 0);
    return entries.values().stream().map(Entry::fault).toList();
  }

  Optional<Fault> blocking() {
    return standing().stream().filter(Fault::blocking).findFirst();
  }

  void clear() {
    entries.keySet().forEach(code -> context.memory().remove(key(code)));
    entries.clear();
  }

  private static String key(int code) {
    return "error." + code;
  }
}
