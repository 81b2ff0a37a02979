package dev.armature.runtime.driver;

import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.Procedure;
import dev.armature.api.driver.StopMode;
import dev.armature.api.link.Endpoint;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.settings.Schema;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.link.BoardPlace;
import dev.armature.runtime.settings.ControllerSchema;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A driver with its description, which is asked for only once. Immutable. */
public final class LoadedDriver {
  /** Lowest version first. */
  static final Comparator<LoadedDriver> BY_VERSION =
      Comparator.<LoadedDriver, int[]>comparing(each -> each.numbers, Arrays::compare)
          .thenComparing(each -> each.version);

  private final Driver driver;
  private final String version;
  private final int[] numbers;
  private final DriverType type;
  private final Schema schema;
  private final List<Frame> resync;
  private final List<Frame> broadcastHold;
  private final List<Frame> broadcastRelease;
  private final Optional<Probe> probe;
  private final List<Procedure> procedures;
  private final DriverView view;

  /** Calls the driver. The version is OSGi's: three numbers, and perhaps a qualifier. */
  LoadedDriver(Driver driver, String version) {
    this.driver = driver;
    this.version = version;
    this.numbers = Stream.of(version.split("\\.")).limit(3).mapToInt(Integer::parseInt).toArray();
    this.type = driver.type();
    this.schema = ControllerSchema.of(type);
    this.resync = List.copyOf(driver.resync());
    this.broadcastHold = List.copyOf(driver.broadcastStop(StopMode.HOLD));
    this.broadcastRelease = List.copyOf(driver.broadcastStop(StopMode.RELEASE));
    this.probe = Objects.requireNonNull(driver.probe());
    this.procedures = List.copyOf(driver.procedures());
    this.view =
        new DriverView(
            type.name(),
            type.title(),
            version,
            type.link(),
            schema.parameters(),
            schema.keys().stream().filter(schema::isSecret).collect(Collectors.toUnmodifiableSet()),
            probe.isPresent(),
            procedures.stream().map(Procedure::signature).toList());
  }

  public Driver driver() {
    return driver;
  }

  public String version() {
    return version;
  }

  public DriverType type() {
    return type;
  }

  public Schema schema() {
    return schema;
  }

  public List<Frame> resync() {
    return resync;
  }

  public List<Frame> broadcastStop(StopMode mode) {
    return mode == StopMode.HOLD ? broadcastHold : broadcastRelease;
  }

  public Optional<Probe> probe() {
    return probe;
  }

  public List<Procedure> procedures() {
    return procedures;
  }

  public Endpoint endpoint(String controller, Settings settings) {
    Map<String, String> all = new HashMap<>(settings.all());
    type.lineSetting().map(all::get).ifPresent(line -> all.put(BoardPlace.LINE, line));
    return new Endpoint(controller, type.name(), all.getOrDefault(type.link().setting(), ""), all);
  }

  DriverView view() {
    return view;
  }
}
