package dev.armature.api.driver;

import dev.armature.api.DeviceKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What is known of a type of board before any is opened. Immutable.
 *
 * <p>Settings are described by annotations marked {@code @ObjectClassDefinition}, with no PID. The
 * runtime adds those that all controllers have. Declare one of them yourself ({@code baud}, {@code
 * address}, {@code pollMs}, a servo's {@code minDegrees}) to give it your own range and default. A
 * serial driver must declare {@code baud}. A setting with no default is required, unless it is
 * marked {@code required = false}.
 */
public final class DriverType {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9]*");

  /** How a board is connected. Later releases may add kinds. */
  public enum Link {
    /** Through {@link ControllerContext#serial()}, chosen by the {@code port} setting. */
    SERIAL("port"),
    /** Through {@link ControllerContext#gpio()}, chosen by the {@code chip} setting. */
    GPIO("chip");

    private final String setting;

    Link(String setting) {
      this.setting = setting;
    }

    /** Returns the name of the setting that says where this link is. */
    public String setting() {
      return setting;
    }
  }

  /**
   * A channel that some settings of this type give.
   *
   * @param name such as {@code motor1}
   * @param kind the service that it becomes
   * @param settings describes the driver's own {@code <name>.<key>} settings
   */
  public record Slot(String name, DeviceKind kind, Optional<Class<?>> settings) {}

  private final String name;
  private final String title;
  private final Class<?> settings;
  private final List<Link> links;
  private final Duration turnaround;
  private final List<Slot> slots;
  private final Optional<String> lineSetting;

  private DriverType(
      String name,
      String title,
      Class<?> settings,
      List<Link> links,
      Duration turnaround,
      List<Slot> slots,
      Optional<String> lineSetting) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A type's name is lower-case letters and digits, beginning with a letter: " + name);
    }
    this.name = name;
    this.title = title;
    this.settings = settings;
    this.links = links;
    this.turnaround = turnaround;
    this.slots = List.copyOf(slots);
    this.lineSetting = lineSetting;
  }

  /**
   * Describes a board on a serial port.
   *
   * @param name the {@code <type>} in {@code armature.<type>-<name>.cfg}
   * @param title the product's name, for people
   * @param turnaround the longest that the board takes to begin a reply
   */
  public static DriverType serial(
      String name, String title, Class<?> settings, Duration turnaround) {
    return new DriverType(
        name, title, settings, List.of(Link.SERIAL), turnaround, List.of(), Optional.empty());
  }

  /** Describes a board on GPIO lines. */
  public static DriverType gpio(String name, String title, Class<?> settings) {
    return new DriverType(
        name, title, settings, List.of(Link.GPIO), Duration.ZERO, List.of(), Optional.empty());
  }

  /**
   * Adds a second kind of link, such as GPIO lines beside a port. Such a controller shares none of
   * its links with another.
   */
  public DriverType alsoOn(Link link) {
    List<Link> all = Stream.concat(links.stream(), Stream.of(link)).distinct().toList();
    return new DriverType(name, title, settings, all, turnaround, slots, lineSetting);
  }

  /**
   * Names a setting whose GPIO line tells this board from all others on its chip. Its memory and an
   * owed stop then follow it when its controller is renamed.
   */
  public DriverType knownByLine(String setting) {
    return new DriverType(name, title, settings, links, turnaround, slots, Optional.of(setting));
  }

  /** Adds channels that a controller of this type may have. */
  public DriverType channels(DeviceKind kind, String... names) {
    return plus(kind, Optional.empty(), names);
  }

  /** Adds channels that each have the settings that this annotation describes. */
  public DriverType channels(DeviceKind kind, Class<?> channelSettings, String... names) {
    return plus(kind, Optional.of(channelSettings), names);
  }

  private DriverType plus(DeviceKind kind, Optional<Class<?>> channelSettings, String... names) {
    List<Slot> all = new ArrayList<>(slots);
    for (String each : names) {
      all.add(new Slot(each, kind, channelSettings));
    }
    return new DriverType(name, title, settings, links, turnaround, all, lineSetting);
  }

  public String name() {
    return name;
  }

  public String title() {
    return title;
  }

  public Class<?> settings() {
    return settings;
  }

  /** Returns the first of the links. */
  public Link link() {
    return links.get(0);
  }

  public List<Link> links() {
    return links;
  }

  public Duration turnaround() {
    return turnaround;
  }

  public List<Slot> slots() {
    return slots;
  }

  /** Returns the setting that was given to {@link #knownByLine}. */
  public Optional<String> lineSetting() {
    return lineSetting;
  }
}
