package dev.armature.launcher.gateway;

import dev.armature.launcher.log.FelixLog;
import dev.armature.launcher.log.OsgiLog;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.felix.framework.Felix;
import org.apache.felix.framework.util.FelixConstants;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An embedded Felix with the installation's bundles. Drivers are core.deploy's to install. */
final class EmbeddedFelix implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedFelix.class);
  private static final String RUNTIME = "dev.armature.core.runtime";

  private static final Duration SERVICE_WAIT = Duration.ofMinutes(1);

  private static final AtomicInteger STARTS = new AtomicInteger();

  private final Installation installation;
  private final Framework framework;
  private final CompletableFuture<Bundle> runtime = new CompletableFuture<>();
  private final CompletableFuture<Boolean> restartAsked = new CompletableFuture<>();

  /** Starts an empty framework. */
  @SuppressWarnings("unchecked") // A subclass of Felix inherits its raw return types.
  EmbeddedFelix(Installation installation, HomeFolder home, Map<String, String> properties)
      throws IOException, Refusal {
    this.installation = installation;
    confineTemporaryFiles(home);
    Properties configuration = new Properties();
    configuration.putAll(properties);
    try (InputStream in = EmbeddedFelix.class.getResourceAsStream("framework.properties")) {
      configuration.load(Objects.requireNonNull(in));
    }
    configuration.put("armature.home", home.root().toString());
    configuration.put(Installation.PROPERTY, installation.root().toString());
    // Configuration Admin keeps its store here too, so only the settings files outlive a restart.
    configuration.put(Constants.FRAMEWORK_STORAGE, home.scratch().resolve("felix").toString());
    configuration.put(FelixConstants.LOG_LOGGER_PROP, new FelixLog());
    configuration.put(
        Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    framework =
        new Felix(configuration) {
          // The launcher restarts it, so that armature.cfg and the jars are read again.
          @Override
          public void update(@Nullable InputStream unused) {
            restartAsked.complete(true);
          }
        };
    try {
      framework.start();
    } catch (BundleException e) {
      throw new Refusal("Felix does not start: " + e.getMessage(), e);
    }
    new OsgiLog(context()).open();
  }

  /** jSerialComm unpacks its native library world-writable, and loads any copy that it finds. */
  private static void confineTemporaryFiles(HomeFolder home) throws IOException {
    Path folder = home.nativeLibraries();
    System.setProperty("java.io.tmpdir", folder.toString());
    System.setProperty("jna.tmpdir", PrivateFiles.folder(folder.resolve("jna")).toString());
    // It also tidies up under the user's own folder; this keeps it off other programs' copies.
    // After a restart it needs a new file, since the JVM loads each only once.
    int earlier = STARTS.getAndIncrement();
    System.setProperty(
        "fazecast.jSerialComm.appid", "armature" + (earlier == 0 ? "" : "-" + earlier));
  }

  BundleContext context() {
    return framework.getBundleContext();
  }

  /** Installs every bundle, and starts those whose symbolic name is {@code wanted}. */
  void startBundles(Predicate<String> wanted) throws IOException, Refusal {
    List<Bundle> bundles = new ArrayList<>();
    for (Path jar : installation.bundles()) {
      bundles.add(install(jar));
    }
    bundles.sort(Comparator.comparingInt(bundle -> startOrder(bundle.getSymbolicName())));
    for (Bundle bundle : bundles) {
      if (bundle.getSymbolicName().equals(RUNTIME)) {
        bundle.adapt(BundleStartLevel.class).setStartLevel(2);
        runtime.complete(bundle);
      }
      boolean fragment = bundle.getHeaders().get(Constants.FRAGMENT_HOST) != null;
      if (!fragment && wanted.test(bundle.getSymbolicName())) {
        start(bundle);
      }
    }
  }

  /** The log starts first so that it misses nothing, and core.deploy last as it needs the rest. */
  private static int startOrder(String symbolicName) {
    return switch (symbolicName) {
      case "org.apache.felix.log" -> 0;
      case RUNTIME -> 3;
      case "dev.armature.core.deploy" -> 4;
      default -> symbolicName.startsWith("dev.armature.") ? 2 : 1;
    };
  }

  private Bundle install(Path jar) throws Refusal {
    try {
      // By reference, which spares an SD card a copy of every jar at every start.
      return context().installBundle("reference:file:" + jar.toUri().getRawPath());
    } catch (BundleException e) {
      throw new Refusal(jar + " is damaged: " + e.getMessage() + " Install Armature again.", e);
    }
  }

  private static void start(Bundle bundle) throws Refusal {
    try {
      bundle.start();
    } catch (BundleException e) {
      LOG.debug("{} does not start", bundle, e);
      throw new Refusal(bundle.getSymbolicName() + " does not start: " + e.getMessage(), e);
    }
  }

  /** Waits a minute for a service that matches {@code filter}. */
  Optional<Object> awaitService(String filter) throws InterruptedException {
    ServiceTracker<Object, Object> tracker;
    try {
      tracker = new ServiceTracker<>(context(), context().createFilter(filter), null);
    } catch (InvalidSyntaxException e) {
      throw new IllegalArgumentException(e);
    }
    // All services: some have a type that the launcher has a copy of, on its own class path.
    tracker.open(true);
    return Optional.ofNullable(tracker.waitForService(SERVICE_WAIT.toMillis()));
  }

  /** Runs {@code action} when the framework begins to stop, as the web console can make it do. */
  void onStopping(Runnable action) {
    SynchronousBundleListener listener =
        event -> {
          if (event.getType() == BundleEvent.STOPPING && event.getBundle().equals(framework)) {
            action.run();
          }
        };
    context().addBundleListener(listener);
  }

  /** Runs {@code action} when the framework is asked to restart, which it does not do by itself. */
  void onRestartAsked(Runnable action) {
    var unused = restartAsked.thenRun(action);
  }

  /** Stops every motor, then every bundle. Waits for as long as they take. */
  @Override
  public void close() {
    // Stopping the framework stops the runtime too, but first waits for any bundle that is
    // starting.
    Optional.ofNullable(runtime.getNow(null)).ifPresent(EmbeddedFelix::stop);
    stop(framework);
    try {
      framework.waitForStop(0);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void stop(Bundle bundle) {
    try {
      bundle.stop(Bundle.STOP_TRANSIENT);
    } catch (BundleException | IllegalStateException e) {
      LOG.error("{} did not stop cleanly", bundle.getSymbolicName(), e);
    }
  }
}
