package dev.armature.runtime.device;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The instructions of one call for one bus, which run back to back. */
public final class QueuedCall {
  final Client client;
  public final List<Instruction> instructions;
  public final List<Motion> motions;
  private final String output;
  private CompletableFuture<Void> done = new CompletableFuture<>();

  private @Nullable DeviceException dropped;

  public QueuedCall(Client client, List<Instruction> instructions) {
    this(client, instructions, "");
  }

  /** Makes a call that switches the power output of this name. */
  public QueuedCall(Client client, List<Instruction> instructions, String output) {
    this.output = output;
    this.client = client;
    this.instructions = instructions;
    this.motions = new ArrayList<>();
    instructions.forEach(each -> motions.addAll(each.motions()));
  }

  /** Returns what the caller of a discarded call is told. */
  public static DeviceException stopped(String why) {
    return new DeviceException(
        Reason.STOPPED,
        "The command was dropped for " + why + ". Send it again if it is still wanted.");
  }

  /** Returns a future that completes once the boards have all of it. */
  public CompletableFuture<Void> done() {
    return done;
  }

  /** Takes over the caller of an older call, which this makes pointless. */
  void replace(QueuedCall older) {
    done = older.done;
  }

  /** Discards a call that the bus's thread has taken, but not yet begun. */
  void drop(DeviceException why) {
    dropped = why;
  }

  public void refuseIfDropped() {
    if (dropped != null) {
      throw dropped;
    }
  }

  public boolean moves(LiveShaft shaft) {
    return instructions.stream().anyMatch(each -> each.shafts().contains(shaft));
  }

  public boolean concerns(LiveBoard board) {
    return instructions.stream().anyMatch(each -> each.board().equals(board));
  }

  boolean energises(LiveBoard board) {
    return instructions.stream().anyMatch(each -> each.energises() && each.board().equals(board));
  }

  boolean switchesOn(LiveBoard board, String name) {
    return output.equals(name) && energises(board);
  }

  /** Returns whether both switch the same output off. */
  boolean switchesOffLike(QueuedCall other) {
    LiveBoard board = other.instructions.get(0).board();
    return output.equals(other.output) && concerns(board) && !energises(board);
  }

  /** Returns whether this must not change places with an older call. */
  boolean follows(QueuedCall older) {
    return older.instructions.stream()
            .anyMatch(each -> each.motions().isEmpty() && concerns(each.board()))
        || older.motions.stream().anyMatch(motion -> moves(motion.device.shaft));
  }

  /** Returns whether an older call holds nothing but set-points that this one sets anew. */
  boolean supersedes(QueuedCall older) {
    return isAbsolute() && older.isAbsolute() && devices().equals(older.devices());
  }

  private boolean isAbsolute() {
    return instructions.stream().allMatch(Instruction::absolute);
  }

  private Set<ChannelDevice> devices() {
    return motions.stream().map(motion -> motion.device).collect(Collectors.toSet());
  }
}
