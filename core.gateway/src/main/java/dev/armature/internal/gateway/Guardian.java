package dev.armature.internal.gateway;

import dev.armature.api.driver.Frame;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Stops the motors from outside this process when it dies or freezes. While such a service is
 * registered, the runtime latches the emergency stop after any pause of {@link #FREEZE} or more,
 * before it lets any motion through. Neither method may block.
 */
@ConsumerType
public interface Guardian {
  /** The pause after which the guardian may have acted. It must wait at least this long. */
  Duration FREEZE = Duration.ofSeconds(1);

  /**
   * How to stop everything on one port, from any state.
   *
   * @param address a device's real path, or a URL
   * @param frames to be sent in order, each followed by its pause
   */
  record Plan(String address, int baud, List<Frame> frames) {}

  /**
   * Takes the plans for all open ports: before a board on one is first driven, and again when they
   * change, as they do to put running boards first.
   */
  void update(List<Plan> plans);

  /** Called every 100 ms by the thread that enforces time-outs. */
  void beat();
}
