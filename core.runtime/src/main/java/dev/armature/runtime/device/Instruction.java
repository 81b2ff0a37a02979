package dev.armature.runtime.device;

import dev.armature.api.driver.Step;
import dev.armature.internal.gateway.Client;
import java.util.List;

/**
 * One checked command or operation, ready for its bus.
 *
 * @param motions what it sets going
 * @param shafts those that it moves or powers
 * @param energises whether it moves or powers anything, so that a stop discards it
 * @param absolute whether a newer one for the same device makes it pointless
 * @param check throws if it may not run; asked when it is queued, and again just before it runs
 * @param step calls the driver
 */
public record Instruction(
    LiveBoard board,
    List<Motion> motions,
    List<LiveShaft> shafts,
    boolean energises,
    boolean absolute,
    Runnable check,
    Step step) {
  /** Refuses motion or power that would undo a stop. The request began to arrive at this time. */
  public void refuseIfStopped(Client client, long arrived) {
    if (energises) {
      board.latch.refuseIfTrippedSince(arrived);
      motions.forEach(motion -> motion.device.shaft.refuseIfStopped(client, arrived));
    }
  }

  /** Returns an instruction that moves and powers nothing. */
  public static Instruction passive(LiveBoard board, Runnable check, Step step) {
    return new Instruction(board, List.of(), List.of(), false, false, check, step);
  }
}
