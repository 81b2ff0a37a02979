package dev.armature.deploy.jars;

import dev.armature.deploy.jars.InstalledJar.Kind;
import dev.armature.internal.support.Threads;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which waiting copy is tried next. They are tried one at a time, best first, but one that
 * takes long is left to go on beside the rest. Call it under the {@link JarLock}.
 */
final class JarVersionSelector {
  private static final Logger LOG = LoggerFactory.getLogger(JarVersionSelector.class);
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** No controller should open on a driver that is about to be outranked. */
  private static final Duration PATIENCE_AT_START = Duration.ofSeconds(5);

  /** For waits that end anyway, since each call of a jar's code has a limit. */
  private static final Duration LONG = Duration.ofMinutes(5);

  private static final Comparator<InstalledJar> START_ORDER =
      Comparator.comparing((InstalledJar copy) -> copy.kind).thenComparing(InstalledJar.BEST_FIRST);

  private final JarLock lock;
  private final InstalledJars jars;
  private final BundleInstaller bundles;
  private final JarStarter starter;
  private final Set<InstalledJar> tried = new HashSet<>();
  private boolean settling;
  private boolean atStart = true;

  JarVersionSelector(JarLock lock, JarStarter starter) {
    this.lock = lock;
    this.jars = starter.jars();
    this.bundles = starter.bundles();
    this.starter = starter;
    bundles.afterUninstall(this::settle);
  }

  /** Begins to start whatever can be started. */
  void settle() {
    tried.clear();
    resume();
  }

  /** Settles, and waits until every jar has had its turn. Slow ones may still be starting. */
  void awaitSettled() {
    settle();
    lock.await(() -> !settling, LONG);
  }

  /** Waits for the slow ones too, among these. */
  void awaitStarts(List<InstalledJar> copies) {
    lock.await(() -> !settling && copies.stream().noneMatch(each -> each.busy), LONG);
  }

  /** Gives slow jars a last moment before the gateway says that it is ready. */
  void finishStart() {
    atStart = false;
    lock.await(() -> jars.all().noneMatch(each -> each.busy), PATIENCE_AT_START);
  }

  private void resume() {
    lock.wake();
    if (!settling && !lock.isClosed()) {
      settling = true;
      spawn(this::startAll, () -> settling = false);
    }
  }

  private void startAll() {
    while (true) {
      bundles.awaitNewUninstalls(PATIENCE);
      if (rewire()) {
        continue;
      }
      demoteBroken();
      Optional<InstalledJar> next =
          jars.waiting.stream()
              .filter(each -> !each.uploading && !tried.contains(each) && isFree(each))
              .min(START_ORDER);
      if (next.isEmpty()) {
        return;
      }
      InstalledJar copy = next.get();
      tried.add(copy);
      boolean first = atStart && copy.kind != Kind.APPLICATION;
      lock.await(work(List.of(copy), () -> attempt(copy)), first ? PATIENCE_AT_START : PATIENCE);
    }
  }

  private boolean isFree(InstalledJar copy) {
    return jars.all()
        .filter(each -> each.busy)
        .noneMatch(each -> each.file.equals(copy.file) || each.name().equals(copy.name()));
  }

  /**
   * Refreshes the users of an uninstalled bundle, if there is one. They are stopped first, since
   * Felix would call their code under a lock that every other jar needs.
   */
  private boolean rewire() {
    for (Bundle gone : bundles.uninstalled()) {
      List<Bundle> closure = bundles.users(gone);
      List<InstalledJar> users = jars.all().filter(each -> closure.contains(each.bundle)).toList();
      if (users.stream().allMatch(this::isFree)
          && closure.stream().noneMatch(BundleInstaller::isInTransit)) {
        bundles.forget(gone);
        Runnable job =
            () -> {
              bundles.refresh(gone);
              tried.clear();
            };
        lock.await(work(users, job), PATIENCE);
        return true;
      }
    }
    return false;
  }

  /** Finds the copies that were stopped to be rewired, or were uninstalled on the console. */
  private void demoteBroken() {
    for (InstalledJar each : jars.all().filter(this::isFree).toList()) {
      int state = each.bundle.getState();
      if (state == Bundle.UNINSTALLED) {
        jars.discard(each);
      } else if ((state == Bundle.INSTALLED || state == Bundle.RESOLVED)
          && jars.running.contains(each)
          && !each.isStoppedByHand()) {
        jars.setWaiting(each);
      }
    }
  }

  private void attempt(InstalledJar copy) {
    try {
      starter.start(copy);
      tried.clear();
    } catch (BadJarException e) {
      if (jars.waiting.contains(copy)) {
        jars.reject(copy, e);
      }
      if (!e.isWaiting()) {
        jars.discard(copy);
      }
    }
  }

  /** Starts an upload on this thread. If that fails, it is not tried again. */
  void startOrDiscard(InstalledJar copy) throws BadJarException {
    copy.uploading = true;
    try {
      lock.await(() -> isFree(copy), LONG);
      copy.busy = true;
      starter.start(copy);
    } finally {
      copy.busy = false;
      copy.uploading = false;
      if (jars.waiting.contains(copy)) {
        jars.discard(copy);
      }
    }
  }

  /** Runs a job on these copies on a new thread. The result tells whether it has ended. */
  private BooleanSupplier work(List<InstalledJar> copies, Runnable job) {
    boolean[] ended = {false};
    copies.forEach(each -> each.busy = true);
    spawn(
        job,
        () -> {
          copies.forEach(each -> each.busy = false);
          ended[0] = true;
          resume();
        });
    return () -> ended[0];
  }

  private void spawn(Runnable job, Runnable afterwards) {
    Runnable locked =
        () -> {
          synchronized (lock) {
            try {
              job.run();
            } catch (CancellationException stopping) {
              LOG.debug("A change of the jars was cut short", stopping);
            } catch (RuntimeException | LinkageError e) {
              if (!lock.isClosed()) {
                LOG.error("A change of the jars could not be carried out", e);
              }
            } finally {
              afterwards.run();
              lock.wake();
            }
          }
        };
    Threads.daemon("armature-deploy-starts", locked).start();
  }
}
