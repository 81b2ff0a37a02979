package dev.armature.runtime.driver;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.driver.Driver;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.settings.Suggestions;
import dev.armature.internal.settings.Values;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The drivers that are installed. Thread-safe. */
public final class InstalledDrivers {
  private final RuntimeContext runtime;
  private final List<LoadedDriver> newestFirst = new CopyOnWriteArrayList<>();
  private final Map<String, String> absences = new ConcurrentHashMap<>();

  public InstalledDrivers(RuntimeContext runtime) {
    this.runtime = runtime;
  }

  /** Asks a driver to describe itself. */
  public LoadedDriver load(Driver driver, String version) throws TimedDriverCall.Failure {
    return TimedDriverCall.call(runtime, () -> new LoadedDriver(driver, version));
  }

  /** Adds a driver, and returns whether it is new. */
  public synchronized boolean add(LoadedDriver driver) {
    if (newestFirst.contains(driver)) {
      return false;
    }
    newestFirst.add(0, driver);
    return true;
  }

  /** Removes a driver, and returns whether it was there. */
  public boolean remove(LoadedDriver driver) {
    return newestFirst.remove(driver);
  }

  @SuppressWarnings("ReferenceEquality") // A driver's own equals could block or throw.
  public List<LoadedDriver> find(Driver driver) {
    return newestFirst.stream().filter(each -> each.driver() == driver).toList();
  }

  /** Returns a type's drivers, best first: the highest version, and of equals the newest. */
  public List<LoadedDriver> of(String type) {
    return newestFirst.stream()
        .filter(loaded -> loaded.type().name().equals(type))
        .sorted(LoadedDriver.BY_VERSION.reversed())
        .toList();
  }

  /** Returns a type's best driver, or throws {@code UNKNOWN}. */
  public LoadedDriver best(String type) {
    return of(type).stream()
        .findFirst()
        .orElseThrow(() -> new DeviceException(Reason.UNKNOWN, missing(type)));
  }

  public List<DriverView> views() {
    return types().stream()
        .flatMap(type -> of(type).stream().limit(1))
        .map(LoadedDriver::view)
        .toList();
  }

  /** Sets what {@link #missing} says of a type, in place of "not installed". */
  public void explainAbsence(String type, Optional<String> why) {
    absences.compute(type, (same, old) -> why.orElse(null));
  }

  public String missing(String type) {
    String why = absences.get(type);
    return why != null
        ? why
        : "No driver for the type %s is installed.%s Put its jar in the deploy folder."
            .formatted(Values.quote(type), Suggestions.didYouMean(type, types()));
  }

  private List<String> types() {
    return newestFirst.stream().map(loaded -> loaded.type().name()).distinct().sorted().toList();
  }
}
