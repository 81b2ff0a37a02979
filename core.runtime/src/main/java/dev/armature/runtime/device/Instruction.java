package dev.armature.runtime.device;

import dev.armature.api.driver.Step;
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
  /** Returns an instruction that moves and powers nothing. */
  static Instruction passive(LiveBoard board, Runnable check, Step step) {
    return new Instruction(board, List.of(), List.of(), false, false, check, step);
  }
}
