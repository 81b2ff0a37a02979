package dev.armature.deploy.jars;

import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.internal.settings.Schema;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;

/** Starts a bundle and checks that it works. Felix calls it active even if its components fail. */
class BundleStartCheck {
  private static final String NO_START = "It fails as it starts";
  private static final Duration RUNTIME_WAIT = Duration.ofSeconds(5);

  private final BundleContext context;
  private final BundleInstaller bundles;
  private final ServiceComponentRuntime components;
  private final HostedBundles host;
  private final DriverTrial trial;

  BundleStartCheck(
      BundleContext context,
      BundleInstaller bundles,
      ServiceComponentRuntime components,
      HostedBundles host,
      Path folder) {
    this.context = context;
    this.bundles = bundles;
    this.components = components;
    this.host = host;
    this.trial = new DriverTrial(host, folder);
  }

  /**
   * Starts a bundle that is no driver.
   *
   * @param strictly whether a component that fails to activate counts against it. Pass false if
   *     there is no earlier copy to go back to, since the cause may be only a controller that is
   *     offline.
   */
  void startApplication(Bundle bundle, boolean strictly) throws BadJarException {
    bundles.runWithLimit(
        bundle,
        NO_START,
        () -> {
          bundle.start();
          if (strictly) {
            checkActivation(bundle);
          }
        });
  }

  /** Starts a driver that is not to serve yet, and returns its types once the runtime has it. */
  List<String> startDriver(Bundle bundle) throws BadJarException {
    host.holdDrivers(bundle.getBundleId());
    bundles.runWithLimit(
        bundle,
        NO_START,
        () -> {
          bundle.start();
          List<ServiceReference<?>> drivers = drivers(bundle);
          if (drivers.isEmpty()) {
            checkActivation(bundle);
            throw whyNoDriver(bundle);
          }
          for (ServiceReference<?> each : drivers) {
            awaitRuntime(bundle, type(each));
          }
        });
    return host.types(bundle.getBundleId());
  }

  /** Tries a started driver on the controllers that the present ones open. */
  void checkOpening(InstalledJar copy, List<InstalledJar> present) throws BadJarException {
    bundles.runWithLimit(copy.bundle, NO_START, () -> trial.run(copy, present));
  }

  private static List<ServiceReference<?>> drivers(Bundle bundle) {
    return Stream.ofNullable(bundle.getRegisteredServices())
        .flatMap(Stream::of)
        .filter(
            each ->
                List.of((String[]) each.getProperty("objectClass"))
                    .contains(Driver.class.getName()))
        .toList();
  }

  private String type(ServiceReference<?> reference) throws BadJarException {
    Object service = context.getService(reference);
    try {
      if (service == null) {
        checkActivation(reference.getBundle());
        throw BadJarException.failed(NO_START, "its driver cannot be made");
      }
      if (!(service instanceof Driver driver)) {
        throw new BadJarException(
            "It carries its own copy of Armature's API. Build it with core.api as a provided dependency.");
      }
      DriverType type = Objects.requireNonNull(driver.type(), "its type() is null");
      checkSettings(type);
      return type.name();
    } finally {
      context.ungetService(reference);
    }
  }

  private static void checkSettings(DriverType type) throws BadJarException {
    try {
      Schema.of(type.settings());
      type.slots().forEach(slot -> slot.settings().ifPresent(Schema::of));
    } catch (IllegalArgumentException e) {
      throw new BadJarException("Its settings are not properly described. " + e.getMessage());
    }
  }

  private void awaitRuntime(Bundle bundle, String type)
      throws BadJarException, InterruptedException {
    long start = System.nanoTime();
    while (!host.types(bundle.getBundleId()).contains(type)) {
      if (System.nanoTime() - start > RUNTIME_WAIT.toNanos()) {
        throw BadJarException.failed(
            "The runtime did not take its driver " + type, "the log says why");
      }
      Thread.sleep(3);
    }
  }

  /** Checks, before a bundle starts, that its activator and its components can be loaded. */
  void checkClasses(InstalledJar copy) throws BadJarException {
    bundles.runWithLimit(
        copy.bundle,
        NO_START,
        () -> {
          for (String each : EntryPoints.of(copy.bundle)) {
            load(copy.bundle, each);
          }
        });
  }

  private static void load(Bundle bundle, String component) throws BadJarException {
    try {
      bundle.loadClass(component);
    } catch (ClassNotFoundException | LinkageError e) {
      throw BadJarException.failed(
          "Its component " + component + " cannot be loaded", BadJarException.describe(e));
    }
  }

  private void checkActivation(Bundle bundle) throws BadJarException {
    Optional<String> failure = activationFailure(bundle);
    if (failure.isPresent()) {
      throw BadJarException.failed(NO_START, failure.get());
    }
  }

  /** Returns what a component's {@code @Activate} threw, for as long as it stays failed. */
  Optional<String> activationFailure(Bundle bundle) {
    return configurations(bundle).stream()
        .filter(each -> each.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
        .map(each -> rootCause(String.valueOf(each.failure)))
        .findFirst();
  }

  /** Declarative Services gives a failure as its printed stack trace. */
  private static String rootCause(String trace) {
    return trace
        .substring(Math.max(0, trace.lastIndexOf("Caused by: ")))
        .lines()
        .findFirst()
        .orElse("")
        .replace("Caused by: ", "");
  }

  private BadJarException whyNoDriver(Bundle bundle) {
    for (ComponentConfigurationDTO each : configurations(bundle)) {
      if (each.unsatisfiedReferences.length > 0) {
        return BadJarException.forNow(
            "Its component %s needs a service (%s) that nothing offers. Put the bundle that has it in the deploy folder."
                .formatted(each.description.name, each.unsatisfiedReferences[0].name));
      }
    }
    return new BadJarException(
        "It starts, but offers no driver. Mark the class that implements Driver with @Component, and build it again.");
  }

  private List<ComponentConfigurationDTO> configurations(Bundle bundle) {
    return components.getComponentDescriptionDTOs(bundle).stream()
        .flatMap(each -> components.getComponentConfigurationDTOs(each).stream())
        .toList();
  }
}
