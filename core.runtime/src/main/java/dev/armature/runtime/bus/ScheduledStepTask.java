package dev.armature.runtime.bus;

import dev.armature.api.DeviceException;
import dev.armature.api.MoveOutcome;
import dev.armature.runtime.device.CommandQueue;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.events.StopCause;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Runs a step that a driver scheduled. */
final class ScheduledStepTask extends BusTask {
  private final CommandQueue.ScheduledStep later;

  ScheduledStepTask(Bus bus, CommandQueue.ScheduledStep later) {
    super(bus, later.board());
    this.later = later;
  }

  @Override
  protected void run() throws IOException {
    call(board(), later.step());
  }

  @Override
  protected void end(@Nullable Throwable failure) {
    if (failure == null) {
      return;
    }
    if (!(failure instanceof DeviceException)) {
      FailurePolicy.apply(runtime, board(), failure);
    }
    LiveShaft shaft = later.shaft();
    if (shaft != null && shaft.motion().isPresent()) {
      shaft.stopFor(
          StopCause.COMMAND_FAILED,
          MoveOutcome.FAULT,
          "a step of its motion failed: " + failure.getMessage());
    }
  }

  @Override
  protected boolean yieldsTo(LiveShaft shaft, boolean urgent) {
    return shaft.equals(later.shaft());
  }

  @Override
  protected boolean yieldsTo(LiveBoard stopping) {
    return stopping.equals(board());
  }
}
