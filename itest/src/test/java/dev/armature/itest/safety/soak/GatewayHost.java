package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.JarView;
import dev.armature.simulator.Simulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceRegistration;

/** The gateway around the soak: its bundles, its services and its folders. Thread-safe. */
final class GatewayHost {
  private final BundleContext context;
  private final Path home;
  private volatile Gateway gateway;

  GatewayHost(BundleContext context) {
    this.context = context;
    this.home = Path.of(context.getProperty("armature.home"));
    awaitReady();
  }

  /** Returns the runtime that runs now. */
  Gateway gateway() {
    return gateway;
  }

  Path home() {
    return home;
  }

  /**
   * Returns a simulator that takes the place of the gateway's own, so that its boards run on when a
   * transport goes.
   */
  Simulator takeOverSimulator() {
    Simulator own = new Simulator();
    service(Simulator.class).types().forEach(own::add);
    stop("simulator");
    return own;
  }

  <T> ServiceRegistration<T> register(Class<T> type, T service) {
    return context.registerService(type, service, null);
  }

  void stop(String module) {
    try {
      bundle(module).stop();
    } catch (BundleException e) {
      throw new IllegalStateException(e);
    }
  }

  void start(String module) {
    try {
      bundle(module).start();
    } catch (BundleException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Copies a jar from the home folder into the deploy folder, and returns its running bundle. */
  Bundle deploy(String file) {
    try {
      Files.copy(home.resolve(file), home.resolve("deploy").resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Supplier<Optional<JarView>> running =
        () ->
            service(Deployment.class).jars().stream()
                .filter(each -> each.file().equals(file) && each.state() == JarView.State.RUNNING)
                .findAny();
    Waits.until(file + " to run", () -> running.get().isPresent());
    return context.getBundle(running.get().orElseThrow().bundleId());
  }

  void undeploy(String file) {
    try {
      service(Deployment.class).removeJar(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Does something while nothing watches the deploy folder. */
  void withoutDeploy(Runnable meanwhile) {
    stop("core.deploy");
    meanwhile.run();
    start("core.deploy");
    awaitReady();
  }

  /** Stands for a restart of the gateway, which the simulated boards would not outlive. */
  void withoutRuntime(Runnable meanwhile) {
    stop("core.runtime");
    meanwhile.run();
    start("core.runtime");
    awaitReady();
  }

  private void awaitReady() {
    service(Deployment.class);
    gateway = service(Gateway.class);
  }

  private <T> T service(Class<T> type) {
    Waits.until(type.getSimpleName(), () -> context.getServiceReference(type) != null);
    return context.getService(context.getServiceReference(type));
  }

  private Bundle bundle(String module) {
    return Stream.of(context.getBundles())
        .filter(each -> ("dev.armature." + module).equals(each.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }
}
