package dev.armature.internal.gateway;

import java.util.List;

/**
 * A shipped driver, or a jar in the deploy folder. A file is listed twice while its content is
 * refused and its earlier copy goes on.
 *
 * @param file its name in the deploy folder; a shipped driver's begins with {@link #SHIPPED}
 * @param bundle its symbolic name; empty if it could not be installed
 * @param version its bundle's version; empty likewise
 * @param bundleId its id in the framework, or -1 if it is not installed
 * @param types the controller types that it has drivers for, as far as they are known
 * @param message why it is in this state, and the remedy; may be empty
 * @param rollBackTo the version that {@link Deployment#rollBack} would bring back; empty if none
 */
public record JarView(
    String file,
    String bundle,
    String version,
    long bundleId,
    List<String> types,
    State state,
    String message,
    String rollBackTo) {
  /** Comes before the name of a jar that is part of the installation. */
  public static final String SHIPPED = "drivers/";

  /** What a jar is doing. */
  public enum State {
    /** A driver that its type's controllers use. */
    SERVING,
    /** A driver that would serve if another jar were removed. */
    STANDING_BY,
    /** An application or a library that is in use. */
    RUNNING,
    STARTING,
    /** Its bundle was stopped, or its driver's component disabled, on the console. */
    STOPPED,
    /** It is tried again when another jar changes. */
    WAITING,
    REJECTED,
    /** A shipped driver that was removed. Rolling it back restores it. */
    REMOVED
  }
}
