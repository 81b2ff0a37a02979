package dev.armature.runtime.bus;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardFaultException;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.SettingsException;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.QueuedCall;
import dev.armature.runtime.driver.TimedDriverCall;
import java.io.IOException;

/** Decides what a failed task means for its board, and for whoever waited on it. */
final class FailurePolicy {
  /** A board that fails this often in a row is offline. */
  static final int ATTEMPTS = 3;

  private FailurePolicy() {}

  /** Changes the board's state as the failure calls for. */
  static void apply(RuntimeContext runtime, LiveBoard board, Throwable failure) {
    if (failure instanceof OvertakenException) {
      return;
    }
    String message = String.valueOf(failure.getMessage());
    board.schedule.failed();
    if (failure instanceof BoardResetException) {
      board.lose(ControllerState.CONNECTING, "The board was reset: " + message, Reason.OFFLINE);
      board.schedule.now();
    } else if (failure instanceof BoardFaultException) {
      board.lose(ControllerState.FAULT, message, Reason.OFFLINE);
    } else if (failure instanceof SettingsException settings) {
      board.lose(ControllerState.MISCONFIGURED, board.config.locate(settings), Reason.OFFLINE);
    } else if (isUnanswered(failure) && board.bus.link().carriesFrames()) {
      int failures = Math.max(board.schedule.failedTasks(), board.terms.counter().failuresInARow());
      if (failures >= ATTEMPTS || !board.isOnline()) {
        String advice =
            "The board on %s does not answer properly (%s). Check its power, wiring, baud rate and address.";
        board.lose(
            ControllerState.OFFLINE,
            advice.formatted(board.endpoint.location(), message),
            Reason.NO_REPLY);
      }
    } else if (failure instanceof IOException || failure instanceof DeviceException) {
      board.lose(ControllerState.OFFLINE, message, Reason.OFFLINE);
    } else {
      runtime.events.error("The driver of " + board.name() + " failed", failure);
      board.giveUpDriver(TimedDriverCall.describe(failure));
    }
  }

  /** Returns what to tell the caller of a command that failed, once {@link #apply} has run. */
  static DeviceException explain(LiveBoard board, Throwable failure) {
    if (failure instanceof OvertakenException) {
      return QueuedCall.stopped("a stop");
    }
    if (isUnanswered(failure)) {
      return new DeviceException(
          Reason.NO_REPLY,
          "%s did not answer properly (%s), and may or may not have acted. Check its power and wiring."
              .formatted(board.name(), failure.getMessage()));
    }
    return board.notOnline();
  }

  private static boolean isUnanswered(Throwable failure) {
    return failure instanceof NoReplyException || failure instanceof BadReplyException;
  }
}
