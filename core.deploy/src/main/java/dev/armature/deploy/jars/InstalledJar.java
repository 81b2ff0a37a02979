package dev.armature.deploy.jars;

import dev.armature.internal.gateway.JarView;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.startlevel.BundleStartLevel;

/** One installed copy of a jar file. A file has two while its new content is tried. */
final class InstalledJar {
  /** The highest version, and of those the one that was installed last. */
  static final Comparator<InstalledJar> BEST_FIRST =
      Comparator.comparing((InstalledJar copy) -> copy.bundle.getVersion())
          .thenComparingLong(InstalledJar::id)
          .reversed();

  /** Decides what happens when several jars hold the same bundle. They start in this order. */
  enum Kind {
    /** All stay installed, for other bundles to import from. */
    LIBRARY,
    /** All run, and the runtime chooses among them. */
    DRIVER,
    /** Only the best runs, since two would both command the motors. */
    APPLICATION
  }

  /** Its name in the deploy folder, or with {@code drivers/} before it. */
  final String file;

  /** A private copy of its bytes. */
  final Path content;

  final Bundle bundle;
  final Kind kind;

  /** Its drivers' types, once it has been started. */
  volatile List<String> types = List.of();

  /** Whether it is being started, or stopped to be rewired. */
  volatile boolean busy;

  /** Whether it came by upload, and is not in the deploy folder yet. */
  volatile boolean uploading;

  volatile boolean hasRun;

  InstalledJar(String file, Path content, Bundle bundle, Kind kind) {
    this.file = file;
    this.content = content;
    this.bundle = bundle;
    this.kind = kind;
  }

  long id() {
    return bundle.getBundleId();
  }

  String name() {
    return bundle.getSymbolicName();
  }

  boolean isShipped() {
    return file.startsWith(JarView.SHIPPED);
  }

  /** The gateway's own stops are transient, so only a person's clears the mark to start. */
  boolean isStoppedByHand() {
    try {
      return hasRun && !bundle.adapt(BundleStartLevel.class).isPersistentlyStarted();
    } catch (IllegalStateException | IllegalArgumentException uninstalled) {
      return false;
    }
  }

  boolean outranks(InstalledJar other) {
    return BEST_FIRST.compare(this, other) < 0;
  }

  /** Returns the bundle's name and version. */
  String title() {
    return bundle.getSymbolicName() + " " + bundle.getVersion();
  }
}
