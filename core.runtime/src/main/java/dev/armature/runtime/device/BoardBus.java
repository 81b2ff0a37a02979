package dev.armature.runtime.device;

import dev.armature.runtime.link.Link;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What a board needs of its bus. */
public interface BoardBus {
  Link link();

  String location();

  CommandQueue queue();

  /** Returns whether a scan or a procedure has the bus. */
  boolean isReserved();

  /**
   * Has a task that is in the way of this shaft's stop give way; {@code urgent} if the shaft runs.
   */
  void stopOwed(LiveShaft shaft, boolean urgent);

  void stopAllOwed(LiveBoard board);

  /** Has a scan or a procedure give way. */
  void overtakeReservation();

  void overtakeForEmergency();

  /** Stops every board. The futures complete as each has been tried. */
  List<CompletableFuture<Void>> emergencyStop(boolean repeat);

  void remove(LiveBoard board);
}
