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

  /** How hard the guardian tries to reach a port. */
  enum Need {
    /** Nothing on it runs, so one attempt is enough. */
    IDLE,
    /** Something on it runs, so it tries until the frames are out. */
    RUNNING,
    /** A board on it has not confirmed a stop, so it repeats the frames until a gateway is back. */
    OWED
  }

  /**
   * How to stop everything on one port, from any state.
   *
   * @param address a device's real path, or a URL
   * @param frames to be sent in order, each followed by its pause
   */
  record Plan(String address, int baud, List<Frame> frames, Need need) {}

  /**
   * Takes the plans for all ports that are open or are owed a stop: before a board on one is first
   * driven, and again when they change, as they do to put running boards first.
   */
  void update(List<Plan> plans);

  /** Called every 100 ms by the thread that enforces time-outs. */
  void beat();
}
