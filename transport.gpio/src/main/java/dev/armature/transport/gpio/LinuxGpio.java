package dev.armature.transport.gpio;

import static java.util.stream.Collectors.joining;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.Location;
import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;

/** Finds the system's GPIO chips by label or by path. */
@Component(property = "service.ranking:Integer=-1")
public final class LinuxGpio implements GpioTransport {
  private static final Pattern DEVICE = Pattern.compile("gpiochip[0-9]+");
  private static final String CONSUMER = "armature";

  /**
   * A chip that is present.
   *
   * @param label empty if it cannot be opened
   * @param detail its size, or why it cannot be opened
   */
  private record Found(Path path, Optional<String> label, String detail) {
    boolean hasLabel(String wanted) {
      return label.equals(Optional.of(wanted));
    }

    @Override
    public String toString() {
      return label.map(text -> text + " (" + path + ")").orElse(path.toString());
    }
  }

  private final Path devices;

  /** Serves the chips in {@code /dev}. */
  public LinuxGpio() {
    this(Path.of("/dev"));
  }

  LinuxGpio(Path devices) {
    this.devices = devices;
  }

  @Override
  public boolean accepts(String chip) {
    return !chip.equals("sim") && !chip.startsWith("sim:");
  }

  @Override
  public GpioChip open(Endpoint endpoint) throws IOException {
    return open(endpoint.location(), endpoint.controller());
  }

  /** Opens a chip on behalf of a user, whose name other programs see on the lines that it holds. */
  GpioChip open(String chip, String user) throws IOException {
    return LinuxChip.open(find(chip), CONSUMER + ":" + user);
  }

  @Override
  public List<Location> chips() {
    List<Found> all = present();
    return all.stream()
        .map(
            chip ->
                chip.label
                    .filter(label -> labelled(all, label).size() == 1)
                    .map(label -> new Location(label, chip.path + ", " + chip.detail))
                    .orElseGet(() -> new Location(chip.path.toString(), chip.detail)))
        .toList();
  }

  private Path find(String chip) throws IOException {
    if (chip.indexOf('\0') < 0 && (chip.startsWith("/") || DEVICE.matcher(chip).matches())) {
      Path path = devices.resolve(chip);
      // Merely opening some other device can arm a watchdog or reset a board.
      if (Files.exists(path) && isChip(path.toRealPath())) {
        return path;
      }
    }
    List<Found> all = present();
    List<Found> matches = labelled(all, chip);
    if (matches.size() > 1) {
      throw new IOException(
          "Several GPIO chips have that label: " + list(matches) + ". Give the path of one.");
    }
    if (matches.isEmpty()) {
      throw new IOException(noSuchChip(chip, all));
    }
    return matches.get(0).path;
  }

  private static String noSuchChip(String chip, List<Found> all) {
    String cause = "Found no GPIO chip " + Values.quote(chip) + ".";
    if (all.isEmpty()) {
      return cause + " This system has none: it needs Linux with a /dev/gpiochip device.";
    }
    // The label of a chip that cannot be opened is unknown, so it may be the one.
    String unreadable =
        all.stream().filter(each -> each.label.isEmpty()).map(Found::detail).findFirst().orElse("");
    return (cause + " Present: " + list(all) + ". " + unreadable).strip();
  }

  private static List<Found> labelled(List<Found> all, String label) {
    return all.stream().filter(chip -> chip.hasLabel(label)).toList();
  }

  private static String list(List<Found> chips) {
    return chips.stream().map(Found::toString).collect(joining(", "));
  }

  private List<Found> present() {
    try {
      return Folders.list(devices).stream()
          .filter(file -> isChip(file) && !Files.isSymbolicLink(file))
          .sorted(Comparator.comparingInt(file -> file.toString().length()))
          .map(LinuxGpio::inspect)
          .toList();
    } catch (IOException noDevices) {
      return List.of();
    }
  }

  private static boolean isChip(Path file) {
    return DEVICE.matcher(String.valueOf(file.getFileName())).matches();
  }

  private static Found inspect(Path path) {
    try (LinuxChip chip = LinuxChip.open(path, CONSUMER)) {
      return new Found(path, Optional.of(chip.label()), chip.lineCount() + " lines");
    } catch (IOException e) {
      return new Found(path, Optional.empty(), String.valueOf(e.getMessage()));
    }
  }
}
