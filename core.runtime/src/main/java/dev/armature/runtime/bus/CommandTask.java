package dev.armature.runtime.bus;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.SettingsException;
import dev.armature.runtime.device.Instruction;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.device.Motion;
import dev.armature.runtime.device.QueuedCall;
import dev.armature.runtime.events.StopCause;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a call to the drivers: the only place where motion begins. */
final class CommandTask extends BusTask {
  private final QueuedCall call;
  private boolean begun;

  CommandTask(Bus bus, QueuedCall call) {
    super(bus, call.instructions.get(0).board());
    this.call = call;
  }

  @Override
  protected void run() throws IOException {
    bus.freezeCheck.tripIfFrozen();
    runtime.lock.run(this::begin);
    List<Instruction> moving = new ArrayList<>();
    for (Instruction instruction : call.instructions) {
      if (instruction.motions().isEmpty()) {
        call(instruction.board(), instruction.step());
      } else {
        moving.add(instruction);
      }
    }
    List<LiveBoard> together =
        moving.size() > 1 ? moving.stream().map(Instruction::board).distinct().toList() : List.of();
    for (LiveBoard each : together) {
      call(each, () -> each.controller().stage());
    }
    for (Instruction instruction : moving) {
      call(instruction.board(), instruction.step());
    }
    for (LiveBoard each : together) {
      call(each, () -> each.controller().fire());
    }
  }

  /** Checks once more, since much may have happened while the call waited. */
  private void begin() {
    call.instructions.forEach(instruction -> instruction.check().run());
    long now = runtime.clock.getAsLong();
    for (Motion motion : call.motions) {
      if (motion.timeLeft(now) <= 0) {
        throw QueuedCall.stopped("its time-out, which ran out while it waited for the bus");
      }
    }
    call.refuseIfDropped();
    call.motions.forEach(motion -> motion.device.shaft.begin(motion));
    begun = true;
  }

  @Override
  protected void end(@Nullable Throwable failure) {
    if (failure == null) {
      call.motions.forEach(motion -> motion.device.shaft.started(motion));
      runtime.lock.complete(call.done());
      return;
    }
    DeviceException explained;
    if (failure instanceof DeviceException refusal) {
      explained = refusal;
    } else if (failure instanceof SettingsException settings) {
      explained = new DeviceException(Reason.INVALID, String.valueOf(settings.getMessage()));
    } else {
      FailurePolicy.apply(runtime, board(), failure);
      explained = FailurePolicy.explain(board(), failure);
    }
    for (Motion motion : call.motions) {
      LiveShaft shaft = motion.device.shaft;
      if (begun && shaft.motion().equals(Optional.of(motion))) {
        shaft.stopFor(
            StopCause.COMMAND_FAILED,
            MoveOutcome.FAULT,
            "a command failed: " + explained.getMessage());
      }
    }
    runtime.lock.fail(call.done(), explained);
  }

  @Override
  protected boolean yieldsTo(LiveShaft shaft, boolean urgent) {
    return call.moves(shaft);
  }

  @Override
  protected boolean yieldsTo(LiveBoard stopping) {
    return call.concerns(stopping);
  }
}
