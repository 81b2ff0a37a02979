package dev.armature.runtime.bus;

import dev.armature.api.driver.OvertakenException;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a board. */
public final class PollTask extends BusTask {
  PollTask(Bus bus, LiveBoard board) {
    super(bus, board);
    board.schedule.begins();
  }

  @Override
  protected void run() throws IOException {
    call(board(), board()::poll);
  }

  @Override
  protected void end(@Nullable Throwable failure) {
    board().schedule.setOvertaken(failure instanceof OvertakenException);
    if (failure == null) {
      board().schedule.answered();
    } else {
      FailurePolicy.apply(runtime, board(), failure);
      board().schedule.now();
    }
  }

  @Override
  protected boolean yieldsTo(LiveShaft shaft, boolean urgent) {
    return urgent && !board().schedule.wasOvertaken();
  }
}
