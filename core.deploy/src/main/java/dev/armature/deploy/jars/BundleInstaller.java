package dev.armature.deploy.jars;

import dev.armature.internal.hosting.HostedBundles;
import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Installs, stops and removes deployed bundles. Call it under the {@link JarLock}, which it gives
 * up while a jar's code runs, on a thread of its own and with a time limit.
 */
final class BundleInstaller {
  private static final Logger LOG = LoggerFactory.getLogger(BundleInstaller.class);
  private static final String LOCATION = "deployed:";
  private static final Duration LIMIT = Duration.ofSeconds(20);
  private static final Duration LIMIT_ONCE_HUNG = Duration.ofSeconds(1);

  /** Something that runs a jar's own code. */
  @FunctionalInterface
  interface BundleCall {
    void run() throws BundleException, BadJarException, IOException, InterruptedException;
  }

  /** A call under way. Its thread is left behind if it hangs. */
  private record Call(Bundle bundle, Thread thread, CompletableFuture<Void> result) {}

  private final BundleContext context;
  private final FrameworkWiring wiring;
  private final HostedBundles host;
  private final JarLock lock;
  private final List<Bundle> uninstalled = new ArrayList<>();
  private final Set<Long> hung = new HashSet<>();

  /** Each bundle that is being uninstalled, and what completes when that ends or is overdue. */
  private final Map<Bundle, CompletableFuture<?>> leaving = new HashMap<>();

  private final List<CompletableFuture<?>> notYetAwaited = new ArrayList<>();
  private Runnable afterUninstall = () -> {};

  BundleInstaller(BundleContext context, HostedBundles host, JarLock lock) {
    this.context = context;
    this.host = host;
    this.lock = lock;
    this.wiring = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
  }

  /** Returns the bundles that came from jars, also before this bundle was last started. */
  List<Bundle> deployed() {
    return Stream.of(context.getBundles()).filter(BundleInstaller::isDeployed).toList();
  }

  private static boolean isDeployed(Bundle bundle) {
    return bundle.getLocation().startsWith(LOCATION);
  }

  static String fileName(Bundle deployed) {
    String location = deployed.getLocation();
    return location.substring(LOCATION.length(), location.lastIndexOf('#'));
  }

  /** Returns a bundle's file, or what else identifies it. Needs no lock. */
  String fileName(long id) {
    Bundle bundle = context.getBundle(id);
    if (bundle == null) {
      return "bundle " + id;
    }
    return isDeployed(bundle) ? fileName(bundle) : bundle.getLocation();
  }

  static String contentName(Bundle deployed) {
    return deployed.getLocation().substring(deployed.getLocation().lastIndexOf('#') + 1);
  }

  static boolean isInTransit(Bundle bundle) {
    return (bundle.getState() & (Bundle.STARTING | Bundle.STOPPING)) != 0;
  }

  ResolutionExplainer explainer() {
    return new ResolutionExplainer(context, wiring);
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
      throw BadJarException.forNow(explainer().unmet(bundle));
    }
  }

  /** Lets a started driver serve. */
  void admitDrivers(Bundle bundle) {
    attempt(
        begin(bundle, () -> host.admitDrivers(bundle.getBundleId())),
        "Its controllers are slow to change over");
  }

  /** Ends these bundles' motion at once, and waits for them to stop. */
  void stop(List<Bundle> bundles) {
    List<Call> calls = new ArrayList<>();
    for (Bundle each : bundles) {
      if (each.getState() != Bundle.UNINSTALLED && !leaving.containsKey(each)) {
        BundleCall stop =
            () -> {
              host.dismiss(each.getBundleId());
              each.stop(Bundle.STOP_TRANSIENT);
            };
        calls.add(begin(each, stop));
      }
    }
    calls.forEach(call -> attempt(call, "It does not stop cleanly"));
  }

  /** Sets what is run, under the lock, after each bundle has been uninstalled. */
  void afterUninstall(Runnable action) {
    afterUninstall = action;
  }

  /** Ends a bundle's motion at once, and uninstalls it. Does not wait. */
  void uninstall(Bundle bundle) {
    Call call = begin(bundle, () -> uninstallNow(bundle));
    CompletableFuture<?> over =
        call.result()
            .copy()
            .orTimeout(limit(bundle).toNanos(), TimeUnit.NANOSECONDS)
            .whenCompleteAsync(
                (none, failure) -> call.thread().interrupt(),
                task -> Threads.daemon("armature-deploy-uninstall", task).start());
    lock.wakeAfter(over);
    leaving.put(bundle, over);
    notYetAwaited.add(over);
    lock.wake();
  }

  private void uninstallNow(Bundle bundle) {
    host.dismiss(bundle.getBundleId());
    // The interrupt at the limit fails the first attempt. Should the code that hangs ever end, the
    // bundle must still go.
    for (int attempt = 0; attempt < 2 && bundle.getState() != Bundle.UNINSTALLED; attempt++) {
      try {
        bundle.uninstall();
      } catch (BundleException | IllegalStateException e) {
        Thread.interrupted();
        LOG.debug("{} is not uninstalled yet", bundle.getSymbolicName(), e);
      }
    }
    synchronized (lock) {
      leaving.remove(bundle);
      uninstalled.add(bundle);
      afterUninstall.run();
    }
  }

  /** Waits a while for the uninstalls that have begun since the last call. */
  void awaitNewUninstalls(Duration patience) {
    List<CompletableFuture<?>> begun = List.copyOf(notYetAwaited);
    notYetAwaited.clear();
    lock.await(() -> begun.stream().allMatch(CompletableFuture::isDone), patience);
  }

  /** Waits until the removed copies of a bundle have stopped, or are overdue. */
  void awaitUninstalled(String name) {
    lock.await(
        () ->
            leaving.entrySet().stream()
                .allMatch(
                    each ->
                        each.getValue().isDone() || !name.equals(each.getKey().getSymbolicName())),
        LIMIT);
  }

  /** Returns the uninstalled bundles that are yet to be refreshed. */
  List<Bundle> uninstalled() {
    // Never refresh the gateway's own bundles: ports would close, and jSerialComm loads only once.
    uninstalled.removeIf(
        each ->
            each.getState() != Bundle.UNINSTALLED
                || !users(each).stream().allMatch(BundleInstaller::isDeployed));
    return List.copyOf(uninstalled);
  }

  void forget(Bundle gone) {
    uninstalled.remove(gone);
  }

  /** Returns the installed bundles that depend on one, however indirectly. */
  List<Bundle> users(Bundle bundle) {
    return wiring.getDependencyClosure(List.of(bundle)).stream()
        .filter(each -> each.getState() != Bundle.UNINSTALLED)
        .toList();
  }

  /** Stops an uninstalled bundle's users, and frees its classes once they all have stopped. */
  void refresh(Bundle gone) {
    stop(users(gone));
    if (users(gone).stream().anyMatch(BundleInstaller::isInTransit)) {
      uninstalled.add(gone);
      return;
    }
    BundleCall refresh =
        () -> {
          CountDownLatch done = new CountDownLatch(1);
          wiring.refreshBundles(List.of(gone), event -> done.countDown());
          done.await();
        };
    attempt(begin(gone, refresh), "The bundles that used it are not rewired");
  }

  private void attempt(Call call, String whatFails) {
    try {
      await(call, whatFails);
    } catch (BadJarException e) {
      LOG.warn("{}: {}", call.bundle().getSymbolicName(), e.why());
    }
  }

  /** Runs a jar's code as part of its start. */
  void runWithLimit(Bundle bundle, String whatFails, BundleCall code) throws BadJarException {
    if (leaving.containsKey(bundle)) {
      throw new BadJarException("It was removed or replaced while it started.");
    }
    BundleCall watched =
        () -> {
          Runnable done = host.watch(bundle.getBundleId(), "starting");
          try {
            code.run();
          } finally {
            done.run();
          }
        };
    await(begin(bundle, watched), whatFails);
  }

  private void await(Call call, String whatFails) throws BadJarException {
    Bundle bundle = call.bundle();
    Duration limit = limit(bundle);
    lock.wakeAfter(call.result());
    lock.await(() -> call.result().isDone() || leaving.containsKey(bundle), limit);
    if (!call.result().isDone()) {
      call.thread().interrupt();
      hung.add(bundle.getBundleId());
      throw leaving.containsKey(bundle)
          ? new BadJarException("It was removed or replaced meanwhile.")
          : BadJarException.failed(
              whatFails, "it was still at it after " + limit.toSeconds() + " s");
    }
    try {
      call.result().join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof BadJarException unusable) {
        throw unusable;
      }
      LOG.debug("{}: {}", bundle.getSymbolicName(), whatFails, e.getCause());
      throw BadJarException.failed(whatFails, BadJarException.describe(e));
    }
  }

  private Duration limit(Bundle bundle) {
    return hung.contains(bundle.getBundleId()) ? LIMIT_ONCE_HUNG : LIMIT;
  }

  private static Call begin(Bundle bundle, BundleCall code) {
    CompletableFuture<Void> result = new CompletableFuture<>();
    Runnable task =
        () -> {
          try {
            code.run();
            result.complete(null);
          } catch (Throwable e) {
            result.completeExceptionally(new CompletionException(e));
          }
        };
    Thread thread = Threads.daemon("armature-deploy-" + bundle.getSymbolicName(), task);
    thread.start();
    return new Call(bundle, thread, result);
  }
}
