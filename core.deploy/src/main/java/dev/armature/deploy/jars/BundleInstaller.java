package dev.armature.deploy.jars;

import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Installs, stops and removes deployed bundles. Whatever runs a jar's code has a time limit. */
final class BundleInstaller {
  private static final Logger LOG = LoggerFactory.getLogger(BundleInstaller.class);
  private static final String LOCATION = "deployed:";
  private static final Duration LIMIT = Duration.ofSeconds(20);
  private static final Duration LIMIT_ONCE_HUNG = Duration.ofSeconds(1);

  /** Something that runs a jar's own code. */
  @FunctionalInterface
  interface BundleCall {
    void run() throws BundleException, BadJarException, InterruptedException;
  }

  private final BundleContext context;
  private final FrameworkWiring wiring;
  private final List<Bundle> uninstalled = new ArrayList<>();
  private final Set<Long> hung = new HashSet<>();

  BundleInstaller(BundleContext context) {
    this.context = context;
    this.wiring = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
  }

  /** Returns the bundles that came from jars, also before this bundle was last started. */
  List<Bundle> deployed() {
    return Stream.of(context.getBundles()).filter(BundleInstaller::isDeployed).toList();
  }

  private static boolean isDeployed(Bundle bundle) {
    return bundle.getLocation().startsWith(LOCATION);
  }

  /** Installs a jar beside any earlier copy of it. */
  Bundle install(String file, Path jar, JarInfo info) throws IOException, BadJarException {
    for (Bundle each : context.getBundles()) {
      if (!isDeployed(each) && info.symbolicName().equals(each.getSymbolicName())) {
        throw new BadJarException(
            "The gateway has %s %s built in, and cannot run a second one. Remove this jar."
                .formatted(each.getSymbolicName(), each.getVersion()));
      }
    }
    try (InputStream in = Files.newInputStream(jar)) {
      return context.installBundle(LOCATION + file + "#" + jar.getFileName(), in);
    } catch (BundleException | IllegalArgumentException e) {
      throw BadJarException.failed("Its manifest is wrong", BadJarException.describe(e));
    }
  }

  void resolve(Bundle bundle) throws BadJarException {
    if (!wiring.resolveBundles(List.of(bundle))) {
      throw BadJarException.forNow(new ResolutionExplainer(context, wiring).unmet(bundle));
    }
  }

  /** Returns whether the bundle has stopped. */
  boolean stop(Bundle bundle) {
    attempt(bundle, "It does not stop cleanly", bundle::stop);
    return (bundle.getState() & (Bundle.ACTIVE | Bundle.STARTING | Bundle.STOPPING)) == 0;
  }

  void uninstall(Bundle bundle) {
    if (bundle.getState() != Bundle.UNINSTALLED) {
      attempt(bundle, "It cannot be uninstalled", bundle::uninstall);
    }
    if (bundle.getState() != Bundle.UNINSTALLED) {
      // Felix waits for the code that hangs. Should that ever end, the bundle must not run on.
      var unused = start(bundle, bundle::uninstall);
    }
    uninstalled.add(bundle);
  }

  /**
   * Frees the classes of uninstalled bundles, and rewires the bundles that used them.
   *
   * @return whether there were any
   */
  boolean refresh() {
    // Never refresh the gateway's own bundles: ports would close, and jSerialComm loads only once.
    List<Bundle> safe =
        uninstalled.stream()
            .filter(each -> each.getState() == Bundle.UNINSTALLED)
            .filter(
                each ->
                    wiring.getDependencyClosure(List.of(each)).stream()
                        .allMatch(BundleInstaller::isDeployed))
            .toList();
    uninstalled.clear();
    if (safe.isEmpty()) {
      return false;
    }
    attempt(
        safe.get(0),
        "The bundles that used it are not rewired",
        () -> {
          CountDownLatch done = new CountDownLatch(1);
          wiring.refreshBundles(safe, event -> done.countDown());
          done.await();
        });
    return true;
  }

  private void attempt(Bundle bundle, String whatFails, BundleCall call) {
    try {
      runWithLimit(bundle, whatFails, call);
    } catch (BadJarException e) {
      LOG.warn("{}: {}", bundle.getSymbolicName(), e.why());
    }
  }

  /** Runs a jar's code on a thread of its own, which is left behind if it hangs. */
  void runWithLimit(Bundle bundle, String whatFails, BundleCall call) throws BadJarException {
    Duration limit = hung.contains(bundle.getBundleId()) ? LIMIT_ONCE_HUNG : LIMIT;
    Future<Bundle> task = start(bundle, call);
    try {
      task.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof BadJarException unusable) {
        throw unusable;
      }
      LOG.debug("{}: {}", bundle.getSymbolicName(), whatFails, e.getCause());
      throw BadJarException.failed(whatFails, BadJarException.describe(e));
    } catch (TimeoutException e) {
      task.cancel(true);
      hung.add(bundle.getBundleId());
      throw BadJarException.failed(
          whatFails, "it was still at it after " + limit.toSeconds() + " s");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The gateway is stopping.");
    }
  }

  /** Runs a jar's code on a new thread. */
  private static Future<Bundle> start(Bundle bundle, BundleCall call) {
    FutureTask<Bundle> task =
        new FutureTask<>(
            () -> {
              call.run();
              return bundle;
            });
    Threads.daemon("armature-deploy-" + bundle.getSymbolicName(), task).start();
    return task;
  }
}
