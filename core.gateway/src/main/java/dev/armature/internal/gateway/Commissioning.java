package dev.armature.internal.gateway;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Scans and guided steps on a port. One runs on a port at a time, and refuses motion there. Each is
 * refused on a port that another type uses, or on which a motor runs. The last 16 are kept.
 */
@ProviderType
public interface Commissioning {
  /** How far a task has come. */
  enum State {
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  /**
   * A board that a scan found.
   *
   * @param name a free name for its controller, or the name of the one that it already has
   * @param configured whether it already has a settings file
   * @param settings what its settings file needs
   */
  record Found(String name, boolean configured, String description, Map<String, String> settings) {}

  /**
   * A scan or a procedure, as it stands.
   *
   * @param name {@code scan}, or the procedure's name
   * @param message what the person should do or know now
   * @param done the probes sent so far, of {@code total}; both 0 for a procedure
   * @param skipped the addresses not probed, since another type of board would act on the probe
   * @param result a finished procedure's results
   */
  record Task(
      long id,
      String name,
      String type,
      String port,
      State state,
      String message,
      int done,
      int total,
      List<Found> found,
      List<Integer> skipped,
      Map<String, Object> result) {}

  /**
   * Starts a scan.
   *
   * @param baud the one speed to try, rather than all that the driver names
   * @param everyAddress whether to send the probes that another type of board would act on too
   */
  Task scan(Client client, String type, String port, OptionalInt baud, boolean everyAddress);

  /** Starts one of a driver's procedures. */
  Task start(Client client, String type, String port, String procedure, Map<String, ?> arguments);

  /** Returns one task, or throws {@code UNKNOWN}. */
  Task task(long id);

  void cancel(long id);
}
