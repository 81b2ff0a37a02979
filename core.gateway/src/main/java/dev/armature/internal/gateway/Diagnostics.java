package dev.armature.internal.gateway;

import dev.armature.api.link.Location;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** What has happened, and what is plugged in. */
@ProviderType
public interface Diagnostics {
  /**
   * One line of the record of who started and stopped what, and why.
   *
   * @param sequence counts up from 1
   * @param subject a device, a controller, or empty for the whole gateway
   * @param repeats how many commands of one kind in a row this line stands for; it shows the last
   */
  record Entry(
      long sequence,
      Instant at,
      Client client,
      String subject,
      Kind kind,
      String text,
      int repeats) {
    /** What an entry tells of, for programs. Its text is for people. */
    public enum Kind {
      /** A command that moves or powers something. */
      MOTION,
      /** A stop, or an early end of a move. */
      STOP,
      OTHER
    }
  }

  /**
   * Bytes on a wire.
   *
   * @param direction {@code out}, {@code in}, or {@code dropped} for an echo or stray input
   * @param hex such as {@code D1 01 01 00 D3}
   */
  record Traffic(long sequence, Instant at, String controller, String direction, String hex) {}

  /**
   * One port or GPIO chip in use.
   *
   * @param busy the time spent on it so far; its rate of growth is the bus's load
   */
  record BusView(String port, List<String> controllers, Duration busy) {}

  /** Returns the newest 1,000 entries, oldest first. */
  List<Entry> journal();

  /** Returns the newest 1,000 pieces of traffic on a controller's bus, oldest first. */
  List<Traffic> trace(String controller);

  List<BusView> buses();

  /** Returns how many stops there have been, by cause, such as {@code timeout}. */
  Map<String, Long> stops();

  /** Returns the serial ports that are present. */
  List<Location> ports();

  /** Returns the GPIO chips that are present. */
  List<Location> chips();
}
