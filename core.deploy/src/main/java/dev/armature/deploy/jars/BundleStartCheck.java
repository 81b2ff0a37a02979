package dev.armature.deploy.jars;

import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.internal.settings.Schema;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.Version;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Starts a bundle and checks that it works. Felix calls it active even if its components fail. */
class BundleStartCheck {
  private static final String NO_START = "It fails as it starts";
  private static final Duration RUNTIME_WAIT = Duration.ofSeconds(5);
  private static final Set<ControllerState> UNOPENED =
      Set.of(ControllerState.MISCONFIGURED, ControllerState.NO_DRIVER, ControllerState.FAULT);
  private static final Set<ControllerState> NOT_THE_DRIVERS_FAULT =
      Set.of(ControllerState.MISCONFIGURED, ControllerState.NO_DRIVER);

  private final BundleContext context;
  private final BundleInstaller bundles;
  private final ServiceComponentRuntime components;
  private final Gateway gateway;

  BundleStartCheck(
      BundleContext context,
      BundleInstaller bundles,
      ServiceComponentRuntime components,
      Gateway gateway) {
    this.context = context;
    this.bundles = bundles;
    this.components = components;
    this.gateway = gateway;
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
          checkClasses(bundle);
          if (strictly) {
            checkActivation(bundle);
          }
        });
  }

  /** Starts a driver, and returns once the runtime has it or a higher version of it. */
  void startDriver(Bundle bundle) throws BadJarException {
    bundles.runWithLimit(
        bundle,
        NO_START,
        () -> {
          bundle.start();
          checkClasses(bundle);
          List<ServiceReference<?>> drivers = drivers(bundle);
          if (drivers.isEmpty()) {
            checkActivation(bundle);
            throw whyNoDriver(bundle);
          }
          for (ServiceReference<?> each : drivers) {
            String type = type(each);
            awaitRuntime(type, bundle.getVersion());
            checkControllers(type, bundle.getVersion(), UNOPENED);
          }
        });
  }

  /** Tries a running driver on the controllers that have come since it started. */
  void checkOpening(Bundle bundle) throws BadJarException {
    bundles.runWithLimit(
        bundle,
        NO_START,
        () -> {
          for (ServiceReference<?> each : drivers(bundle)) {
            checkControllers(type(each), bundle.getVersion(), NOT_THE_DRIVERS_FAULT);
          }
        });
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

  private void awaitRuntime(String type, Version version)
      throws BadJarException, InterruptedException {
    long start = System.nanoTime();
    while (serving(type).filter(each -> each.compareTo(version) >= 0).isEmpty()) {
      if (System.nanoTime() - start > RUNTIME_WAIT.toNanos()) {
        throw BadJarException.failed(
            "The runtime did not take its driver " + type, "the log says why");
      }
      Thread.sleep(3);
    }
  }

  /** Returns the highest version that the runtime has of a type's driver. */
  private Optional<Version> serving(String type) {
    return gateway.drivers().stream()
        .filter(each -> each.type().equals(type))
        .map(each -> Version.parseVersion(each.version()))
        .findAny();
  }

  /**
   * Opens each controller again as a check, since the runtime hides a failure by using an older
   * driver.
   */
  private void checkControllers(String type, Version version, Set<ControllerState> excused)
      throws BadJarException {
    boolean isBest = serving(type).equals(Optional.of(version));
    for (ControllerView each : gateway.controllers()) {
      if (isBest && each.type().equals(type) && !excused.contains(each.state())) {
        for (SettingsProblem problem :
            gateway.check(type, each.name(), each.settings()).problems()) {
          if (problem.key().isEmpty()) {
            throw new BadJarException("It cannot open " + each.name() + ". " + problem.message());
          }
        }
      }
    }
  }

  private void checkClasses(Bundle bundle) throws BadJarException {
    for (ComponentDescriptionDTO each : components.getComponentDescriptionDTOs(bundle)) {
      try {
        bundle.loadClass(each.implementationClass);
      } catch (ClassNotFoundException | LinkageError e) {
        throw BadJarException.failed(
            "Its component " + each.implementationClass + " cannot be loaded",
            BadJarException.describe(e));
      }
    }
  }

  private void checkActivation(Bundle bundle) throws BadJarException {
    for (ComponentConfigurationDTO each : configurations(bundle)) {
      if (each.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
        throw BadJarException.failed(NO_START, rootCause(String.valueOf(each.failure)));
      }
    }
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
