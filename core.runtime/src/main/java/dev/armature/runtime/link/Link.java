package dev.armature.runtime.link;

import dev.armature.api.driver.Frame;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Guardian;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * One port or chip of a bus. The bus's thread uses it; any thread may ask if it is open, or close
 * it.
 */
public interface Link {
  /**
   * Opens the link on behalf of the controller at this endpoint, or makes an open one ready for it.
   */
  void open(Endpoint endpoint) throws IOException;

  boolean isOpen();

  /** Returns why the link last closed by itself. */
  String failure();

  void close();

  /** Returns whether it is set up as a controller with these settings needs. */
  default boolean suits(Endpoint endpoint) {
    return true;
  }

  /**
   * Throws {@link SettingsException} if a new controller cannot share this with one of its type.
   */
  default void refuseClash(Endpoint newcomer, Endpoint other, String otherFile) {}

  /** Returns whether it stays open while its controller waits for a driver. */
  default boolean outlivesDriver() {
    return false;
  }

  /**
   * Returns whether it carries frames. A frame can be lost and sent again, and a board can be
   * stopped with raw frames and no driver.
   */
  default boolean carriesFrames() {
    return false;
  }

  /** Sends raw frames, and reads no reply. */
  default void sendBlind(LinkUser user, List<Frame> frames) throws IOException {}

  /** Returns how the guardian reaches this link as it was last open, in a plan with no frames. */
  default Optional<Guardian.Plan> emptyPlan() {
    return Optional.empty();
  }

  /** Returns the newest traffic, oldest first. */
  default List<Diagnostics.Traffic> trace() {
    return List.of();
  }
}
