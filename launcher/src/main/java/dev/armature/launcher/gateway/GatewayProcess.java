package dev.armature.launcher.gateway;

import dev.armature.internal.settings.GatewayFile;
import dev.armature.launcher.log.Logs;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of the gateway, from its start to the stop of its last motor. */
public final class GatewayProcess {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayProcess.class);

  /** The systemd unit allows more than this. */
  private static final Duration STOP_LIMIT = Duration.ofSeconds(15);

  private static final String HTTP = "org.osgi.service.servlet.runtime.HttpServiceRuntime";

  /** What armature.cfg says. */
  private record Setup(WebServerConfig server, Map<String, String> properties) {}

  private final Installation installation;
  private final HomeFolder home;
  private final OptionalInt port;
  private final boolean verbose;

  /** Completes with the reason to stop, or with what made the start fail. */
  private final CompletableFuture<String> end = new CompletableFuture<>();

  private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

  public GatewayProcess(
      Installation installation, HomeFolder home, OptionalInt port, boolean verbose) {
    this.installation = installation;
    this.home = home;
    this.port = port;
    this.verbose = verbose;
  }

  /**
   * Runs until a signal comes or the framework is stopped. A restart stays in this process.
   *
   * @param login how to log in, for the line that says that the gateway is ready
   */
  public void run(String login) throws Refusal, IOException {
    Setup setup = readSetup(port);
    Logs logs = Logs.open(home.logs(), verbose);
    try (logs) {
      Signals.onTermination(signal -> end.complete(signal.toString()));
      // For a bundle that calls System.exit. transport.serial keeps the ports open until this is
      // done.
      Runtime.getRuntime().addShutdownHook(new Thread(this::stopOnExit));
      while (runFramework(setup, login)) {
        setup = readAgain(setup);
      }
    } finally {
      stopped.complete(true);
    }
  }

  private Setup readSetup(OptionalInt wantedPort) throws Refusal, IOException {
    GatewayFile file = GatewayFile.read(home.root().resolve(GatewayFile.NAME));
    if (!file.problems().isEmpty()) {
      throw new Refusal(String.join(" ", file.problems()));
    }
    WebServerConfig server = WebServerConfig.of(file, home.root()).onFreePort(wantedPort);
    Map<String, String> properties = new HashMap<>(file.properties());
    properties.putAll(server.frameworkProperties());
    return new Setup(server, properties);
  }

  /** Keeps the port that was picked, and all of the old settings if the new ones are wrong. */
  private Setup readAgain(Setup old) {
    try {
      return readSetup(port.isPresent() ? OptionalInt.of(old.server().port()) : port);
    } catch (Refusal | IOException e) {
      LOG.error("Restarting with the earlier {}: {}", GatewayFile.NAME, e.getMessage());
      return old;
    }
  }

  /** Runs one framework until it has stopped, and returns whether another is to follow. */
  private boolean runFramework(Setup setup, String login) throws Refusal, IOException {
    EmbeddedFelix felix = new EmbeddedFelix(installation, home, setup.properties());
    CompletableFuture<String> restart = new CompletableFuture<>();
    felix.onRestartAsked(() -> restart.complete("the framework was told to restart"));
    felix.onStopping(
        () -> {
          if (!restart.isDone()) {
            end.complete("the framework was told to stop");
          }
        });
    // On a thread of its own, so that a bundle that hangs as it starts cannot hold up a stop.
    new Thread(() -> start(felix, setup.server(), login, restart), "armature-start").start();
    try {
      LOG.info("Stopping: {}", await(end.applyToEither(restart, reason -> reason)));
    } finally {
      stop(felix);
    }
    return !end.isDone();
  }

  private void stopOnExit() {
    end.complete("a bundle called System.exit");
    stopped.join();
  }

  private void start(EmbeddedFelix felix, WebServerConfig server, String login, Future<?> restart) {
    try {
      felix.startBundles(name -> true);
      if (felix.context().getAllServiceReferences(HTTP, null) == null) {
        throw new Refusal(
            "the web server did not start at " + server.address() + ". The log says why.");
      }
      home.announce(server.address());
      while (felix.awaitService("(armature.deploy=ready)").isEmpty()) {
        if (restart.isDone()) {
          return;
        }
        LOG.warn("Not ready yet. A jar in {} may be hanging as it starts.", home.deploy());
      }
      System.out.println("Armature is ready at " + server.address() + " - " + login);
    } catch (Exception | LinkageError e) {
      if (!restart.isDone()) {
        end.completeExceptionally(e);
      }
    }
  }

  private static String await(CompletableFuture<String> reason) throws Refusal {
    try {
      return reason.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      throw e;
    }
  }

  private static void stop(EmbeddedFelix felix) throws Refusal {
    try {
      CompletableFuture.runAsync(felix::close, task -> new Thread(task, "armature-stop").start())
          .get(STOP_LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new Refusal(
          "a bundle did not stop within " + STOP_LIMIT.toSeconds() + " s. Ending without it.", e);
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException("The gateway did not stop cleanly", e);
    }
  }
}
