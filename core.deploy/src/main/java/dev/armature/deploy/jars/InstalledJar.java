package dev.armature.deploy.jars;

import java.nio.file.Path;
import java.util.Comparator;
import org.osgi.framework.Bundle;

/**
 * One installed copy of a jar file. A file has two while its new content is tried.
 *
 * @param file its name in the deploy folder, or with {@code drivers/} before it
 * @param content a private copy of its bytes
 */
record InstalledJar(String file, Path content, Bundle bundle, Kind kind) {
  /** The highest version, and of those the one that was installed last. */
  static final Comparator<InstalledJar> BEST_FIRST =
      Comparator.comparing((InstalledJar copy) -> copy.bundle().getVersion())
          .thenComparingLong(copy -> copy.bundle().getBundleId())
          .reversed();

  /** Decides what happens when several jars hold the same bundle. */
  enum Kind {
    /** All run, and the runtime chooses among them. */
    DRIVER,
    /** Only the best runs, since two would both command the motors. */
    APPLICATION,
    /** All stay installed, for other bundles to import from. */
    LIBRARY
  }

  String name() {
    return bundle.getSymbolicName();
  }

  boolean outranks(InstalledJar other) {
    return BEST_FIRST.compare(this, other) < 0;
  }

  /** Returns the bundle's name and version. */
  String title() {
    return bundle.getSymbolicName() + " " + bundle.getVersion();
  }
}
