package dev.armature.runtime.device;

import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Verb;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * What has an id and takes commands. It turns one shaft, or several if it is made of other devices.
 */
public interface LiveDevice {
  /**
   * A checked command.
   *
   * @param ending for a move, how it ends
   */
  record Plan(List<Instruction> instructions, Optional<CompletableFuture<MoveOutcome>> ending) {}

  String id();

  DeviceView view();

  /** Returns the shafts that a stop, a claim or a keep-alive of this device applies to. */
  List<LiveShaft> shafts();

  /** Returns how an action stops this device, if it is a stop. */
  default Optional<StopMode> stopMode(Action action) {
    return action.verb().stops()
        ? Optional.of(action.verb() == Verb.STOP ? StopMode.HOLD : StopMode.RELEASE)
        : Optional.empty();
  }

  /** Checks an action that is neither a stop nor a keep-alive, and changes nothing. */
  Plan plan(Client client, Action action);
}
