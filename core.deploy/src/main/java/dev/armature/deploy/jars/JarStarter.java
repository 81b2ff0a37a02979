package dev.armature.deploy.jars;

import dev.armature.deploy.jars.InstalledJar.Kind;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts one waiting copy in the place of what it replaces. Every check that can be made while that
 * still runs comes first. Call it under the {@link JarLock}, which it gives up while it waits.
 */
record JarStarter(
    InstalledJars jars,
    BundleInstaller bundles,
    BundleStartCheck startCheck,
    TypeOwners owners,
    LastGoodJars lastGood) {
  private static final Logger LOG = LoggerFactory.getLogger(JarStarter.class);

  /** If it throws, all is as it was before. */
  void start(InstalledJar copy) throws BadJarException {
    bundles.resolve(copy.bundle);
    List<InstalledJar> earlier = jars.runningOf(copy.file);
    Optional<InstalledJar> better =
        jars.running.stream()
            .filter(each -> each.name().equals(copy.name()) && each.outranks(copy))
            .filter(each -> !earlier.contains(each))
            .findAny();
    if (copy.kind == Kind.APPLICATION && better.isPresent()) {
      throw BadJarException.forNow(
          "%s holds the same application, as %s, and only one runs. Remove that jar to run this one."
              .formatted(better.get().file, better.get().title()));
    }
    for (InstalledJar each : earlier) {
      refuseIfNeeded(each);
    }
    owners.refuseIfTaken(copy, jars);
    startCheck.checkClasses(copy);
    List<InstalledJar> replaced =
        jars.running.stream()
            .filter(each -> each.kind == Kind.APPLICATION)
            .filter(each -> each.name().equals(copy.name()) || earlier.contains(each))
            .toList();
    if (!copy.isStoppedByHand()) {
      startInPlaceOf(replaced, copy, better.isEmpty());
    }
    refuseIfWithdrawn(copy);

    earlier.forEach(jars::discard);
    jars.setRunning(copy);
    replaced.forEach(jars::setWaiting);
    if (!copy.isShipped()) {
      lastGood.started(copy);
      String idle =
          better
              .filter(any -> copy.kind == Kind.DRIVER)
              .map(each -> ", but " + each.file + " has a higher version and serves")
              .orElse("");
      String verb = copy.isStoppedByHand() ? "left stopped" : "started";
      LOG.info("{}: {} {}{}", copy.file, verb, copy.title(), idle);
    }
  }

  /** Throws if a jar that works, or is yet to be tried, could not resolve without this copy. */
  private void refuseIfNeeded(InstalledJar earlier) throws BadJarException {
    for (InstalledJar user : jars.all().toList()) {
      boolean counts = jars.running.contains(user) || !jars.refusals.containsKey(user.file);
      if (counts && !user.file.equals(earlier.file)) {
        Optional<String> need = bundles.explainer().metOnlyBy(earlier.bundle, user.bundle);
        if (need.isPresent()) {
          throw BadJarException.forNow(
              "%s needs %s, which this jar no longer offers. Replace that jar too, or give this one another file name."
                  .formatted(user.file, need.get()));
        }
      }
    }
  }

  private void startInPlaceOf(List<InstalledJar> replaced, InstalledJar copy, boolean wouldServe)
      throws BadJarException {
    refuseIfWithdrawn(copy);
    bundles.stop(replaced.stream().map(each -> each.bundle).toList());
    try {
      if (copy.kind == Kind.DRIVER) {
        startDriver(copy, wouldServe);
      } else {
        bundles.awaitUninstalled(copy.name());
        startCheck.startApplication(copy.bundle, !replaced.isEmpty());
      }
      refuseIfWithdrawn(copy);
    } catch (BadJarException e) {
      // A copy that will not stop has lost its devices, so the old one can safely run beside it.
      bundles.stop(List.of(copy.bundle));
      replaced.forEach(this::restart);
      throw e;
    }
  }

  private void startDriver(InstalledJar copy, boolean wouldServe) throws BadJarException {
    copy.types = startCheck.startDriver(copy.bundle);
    owners.refuseIfTaken(copy, jars);
    if (wouldServe) {
      startCheck.checkOpening(copy, List.copyOf(jars.running));
    }
    refuseIfWithdrawn(copy);
    // Another bundle may have come during the trial.
    owners.refuseIfTaken(copy, jars);
    owners.claim(copy);
    bundles.admitDrivers(copy.bundle);
  }

  private void refuseIfWithdrawn(InstalledJar copy) throws BadJarException {
    if (!jars.waiting.contains(copy)) {
      throw new BadJarException("It was removed or replaced while it started.");
    }
  }

  private void restart(InstalledJar copy) {
    try {
      if (jars.running.contains(copy) && !copy.isStoppedByHand()) {
        startCheck.startApplication(copy.bundle, false);
      }
    } catch (BadJarException e) {
      if (jars.running.contains(copy)) {
        jars.discard(copy);
        jars.reject(copy, e);
      }
    }
  }
}
