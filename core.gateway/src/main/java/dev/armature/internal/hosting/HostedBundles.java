package dev.armature.internal.hosting;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.SettingsReport;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** What the runtime does for whoever installs bundles. A bundle is given by its id. */
@ProviderType
public interface HostedBundles {
  /** Keeps the drivers that a bundle offers from now on from serving. */
  void holdDrivers(long bundle);

  /** Lets a bundle's drivers serve, and returns once the controllers have changed over. */
  void admitDrivers(long bundle);

  /** Returns the types of the drivers that a bundle offers now, held or not. */
  List<String> types(long bundle);

  /** Returns whether one of a bundle's drivers is the first choice for its type. */
  boolean serves(long bundle);

  /** Like {@link Gateway#check}, with this bundle's driver, held or not. */
  SettingsReport check(long bundle, String type, String name, Map<String, String> settings);

  /**
   * Ends a bundle's motion and claims, refuses it more until it starts again, and takes its drivers
   * out of use. Waits for none of its code but a driver's stop.
   */
  void dismiss(long bundle);

  /**
   * Counts it as a fault if the result is not run within a few seconds.
   *
   * @param doing such as {@code starting}
   */
  Runnable watch(long bundle, String doing);

  /** Returns what is wrong with each bundle whose code blocks or has thrown. */
  Map<Long, String> faults();
}
