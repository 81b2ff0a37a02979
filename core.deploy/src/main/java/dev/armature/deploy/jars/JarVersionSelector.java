package dev.armature.deploy.jars;

import dev.armature.deploy.folder.Rejections;
import dev.armature.deploy.jars.InstalledJar.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which copies of the jars run. A working copy is removed only once its successor works.
 */
final class JarVersionSelector {
  private static final Logger LOG = LoggerFactory.getLogger(JarVersionSelector.class);

  private final BundleInstaller bundles;
  private final BundleStartCheck startCheck;
  private final Rejections rejections;
  private final LastGoodJars lastGood;
  private final List<InstalledJar> running = new ArrayList<>();

  /** Untried, missing a dependency, or outranked. Each is tried again when another jar changes. */
  private final List<InstalledJar> waiting = new ArrayList<>();

  /**
   * Drivers that started before any controller. They replace their last good copy once verified.
   */
  private final List<InstalledJar> unverified = new ArrayList<>();

  private boolean hasControllers;

  JarVersionSelector(
      BundleInstaller bundles,
      BundleStartCheck startCheck,
      Rejections rejections,
      LastGoodJars lastGood) {
    this.bundles = bundles;
    this.startCheck = startCheck;
    this.rejections = rejections;
    this.lastGood = lastGood;
  }

  boolean runs(String file) {
    return !copiesOf(file, running).isEmpty();
  }

  /** Returns whether a file's running copy has just this content. */
  boolean runs(String file, Path content) throws IOException {
    for (InstalledJar each : copiesOf(file, running)) {
      if (each.bundle().getState() != Bundle.UNINSTALLED) {
        return Files.mismatch(each.content(), content) < 0;
      }
    }
    return false;
  }

  /** Checks and installs a jar, which {@link #settle} or {@link #startOrDiscard} then tries. */
  InstalledJar offer(String file, Path content) throws IOException, BadJarException {
    JarInfo info = JarInfo.inspect(content);
    // A broken build of a driver may not look like a driver. It must still pass a driver's checks.
    boolean isDriver =
        info.isDriver()
            || (lastGood.differs(file, content) && lastGood.hasDriver(file, info.symbolicName()))
            || all()
                .anyMatch(
                    each -> each.kind() == Kind.DRIVER && each.name().equals(info.symbolicName()));
    Kind other = info.runsCode() ? Kind.APPLICATION : Kind.LIBRARY;
    InstalledJar copy =
        new InstalledJar(
            file, content, bundles.install(file, content, info), isDriver ? Kind.DRIVER : other);
    waiting.add(copy);
    return copy;
  }

  /** Forgets what was wrong with a file, and any copy of it that does not run. */
  void withdrawWaiting(String file) {
    rejections.remove(file);
    copiesOf(file, waiting).forEach(this::discard);
  }

  void remove(String file) {
    withdrawWaiting(file);
    lastGood.forget(file);
    for (InstalledJar each : copiesOf(file, running)) {
      LOG.info("{} is gone: stopping {}", file, each.title());
      discard(each);
    }
  }

  void reject(String file, BadJarException unusable) {
    String kept = "";
    for (InstalledJar each : copiesOf(file, running)) {
      String until = LastGoodJars.keeps(each) ? "" : " until the gateway restarts";
      kept = " Its earlier copy, " + each.title() + ", goes on" + until + ".";
    }
    rejections.add(file, unusable.why() + kept);
  }

  /** Starts whatever can be started, until nothing changes any more. */
  void settle() {
    boolean changed = true;
    while (changed) {
      bundles.refresh();
      demoteBroken();
      changed = false;
      for (InstalledJar each : waiting.stream().sorted(InstalledJar.BEST_FIRST).toList()) {
        changed |= waiting.contains(each) && attempt(each);
      }
    }
  }

  /** Finds the copies that lost a package with another jar, or were uninstalled on the console. */
  private void demoteBroken() {
    for (InstalledJar each : all().toList()) {
      if (each.bundle().getState() == Bundle.UNINSTALLED) {
        discard(each);
      } else if (each.bundle().getState() == Bundle.INSTALLED && running.remove(each)) {
        bundles.stop(each.bundle());
        if (!copiesOf(each.file(), waiting).isEmpty()) {
          discard(each);
        } else {
          waiting.add(each);
        }
      }
    }
  }

  /** Returns whether the copy has left the waiting list: it has started or been discarded. */
  private boolean attempt(InstalledJar copy) {
    try {
      promote(copy);
      return true;
    } catch (BadJarException e) {
      reject(copy.file(), e);
      if (!e.isWaiting()) {
        discard(copy);
      }
      return !e.isWaiting();
    }
  }

  /** Starts a waiting copy now. If that fails, it is not tried again. */
  void startOrDiscard(InstalledJar copy) throws BadJarException {
    try {
      promote(copy);
    } catch (BadJarException e) {
      discard(copy);
      throw e;
    }
  }

  /** Starts a waiting copy and removes what it replaces. If it fails, all is as it was before. */
  private void promote(InstalledJar copy) throws BadJarException {
    bundles.resolve(copy.bundle());
    List<InstalledJar> earlier = copiesOf(copy.file(), running);
    Optional<InstalledJar> better =
        running.stream()
            .filter(
                each ->
                    each.name().equals(copy.name())
                        && each.outranks(copy)
                        && !earlier.contains(each))
            .findAny();
    if (copy.kind() == Kind.APPLICATION && better.isPresent()) {
      throw BadJarException.forNow(
          "%s holds the same application, as %s, and only one runs. Remove that jar to run this one."
              .formatted(better.get().file(), better.get().title()));
    }
    List<InstalledJar> replaced =
        running.stream()
            .filter(each -> each.kind() == Kind.APPLICATION)
            .filter(each -> each.name().equals(copy.name()) || earlier.contains(each))
            .toList();
    startInPlaceOf(replaced, copy);

    waiting.remove(copy);
    withdrawWaiting(copy.file());
    running.add(copy);
    running.removeAll(replaced);
    waiting.addAll(replaced);
    earlier.forEach(this::discard);
    if (!copy.file().startsWith(JarFiles.SHIPPED)) {
      keep(copy);
      String idle =
          better
              .filter(any -> copy.kind() == Kind.DRIVER)
              .map(each -> ", but " + each.file() + " has a higher version and serves")
              .orElse("");
      LOG.info("{}: started {}{}", copy.file(), copy.title(), idle);
    }
  }

  private void keep(InstalledJar copy) {
    if (!hasControllers
        && copy.kind() == Kind.DRIVER
        && lastGood.differs(copy.file(), copy.content())) {
      unverified.add(copy);
    } else {
      lastGood.started(copy);
    }
  }

  /** Keeps the unverified drivers that open their controllers, and returns whether all did. */
  boolean verifyDrivers() {
    hasControllers = true;
    List<InstalledJar> tried = unverified.stream().filter(running::contains).toList();
    unverified.clear();
    for (InstalledJar each : tried) {
      try {
        startCheck.checkOpening(each.bundle());
        keep(each);
      } catch (BadJarException e) {
        discard(each);
        reject(each.file(), e);
      }
    }
    return running.containsAll(tried);
  }

  private void startInPlaceOf(List<InstalledJar> replaced, InstalledJar copy)
      throws BadJarException {
    for (InstalledJar each : replaced) {
      if (!bundles.stop(each.bundle())) {
        throw new BadJarException(
            each.title() + " does not stop, and two copies must not run. Restart the gateway.");
      }
    }
    try {
      if (copy.kind() == Kind.DRIVER) {
        startCheck.startDriver(copy.bundle());
      } else {
        startCheck.startApplication(copy.bundle(), !replaced.isEmpty());
      }
    } catch (BadJarException e) {
      if (bundles.stop(copy.bundle())) {
        replaced.forEach(this::restart);
      } else {
        for (InstalledJar each : replaced) {
          rejections.add(
              each.file(),
              copy.title()
                  + " hangs, and two copies must not run. Remove it, and restart the gateway.");
          discard(each);
        }
      }
      throw e;
    }
  }

  private void restart(InstalledJar copy) {
    try {
      startCheck.startApplication(copy.bundle(), false);
    } catch (BadJarException e) {
      discard(copy);
      reject(copy.file(), e);
    }
  }

  private void discard(InstalledJar copy) {
    running.remove(copy);
    waiting.remove(copy);
    bundles.uninstall(copy.bundle());
    JarFiles.delete(copy.content());
  }

  /** Discards the applications before they start, for a check, which must move no motor. */
  void dropApplications() {
    waiting.stream()
        .filter(each -> each.kind() == Kind.APPLICATION)
        .toList()
        .forEach(this::discard);
  }

  private Stream<InstalledJar> all() {
    return Stream.concat(running.stream(), waiting.stream());
  }

  private static List<InstalledJar> copiesOf(String file, List<InstalledJar> among) {
    return among.stream().filter(each -> each.file().equals(file)).toList();
  }
}
