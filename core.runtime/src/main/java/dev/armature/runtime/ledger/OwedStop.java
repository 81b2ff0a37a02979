package dev.armature.runtime.ledger;

import dev.armature.api.driver.Frame;
import dev.armature.api.driver.StopMode;
import dev.armature.internal.gateway.Guardian;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.link.BoardPlace;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that it takes to stop one board with no controller open. Immutable.
 *
 * @param resync what brings the boards on its bus back in step
 * @param address how the guardian reaches its port; empty if it cannot
 * @param devices the ids that its devices had
 */
public record OwedStop(
    BoardPlace place,
    StopMode mode,
    List<Frame> resync,
    List<Frame> frames,
    String address,
    int baud,
    List<String> devices) {
  private static final HexFormat HEX = HexFormat.of();

  /**
   * Makes a board's stop. If its port has never opened, an earlier stop gives the guardian's way to
   * it.
   */
  static OwedStop of(LiveBoard board, Optional<OwedStop> earlier) {
    Optional<Guardian.Plan> route = board.stops.route().or(() -> earlier.map(OwedStop::plan));
    return new OwedStop(
        board.memory.place().orElseThrow(),
        board.stops.mode(),
        board.driver.resync(),
        board.stops.frames(),
        route.map(Guardian.Plan::address).orElse(""),
        route.map(Guardian.Plan::baud).orElse(0),
        board.devices.stream().map(LiveDevice::id).toList());
  }

  public String controller() {
    return place.endpoint().controller();
  }

  Guardian.Plan plan() {
    return new Guardian.Plan(address, baud, allFrames(), Guardian.Need.OWED);
  }

  List<Frame> allFrames() {
    return Stream.concat(resync.stream(), frames.stream()).toList();
  }

  Map<String, String> toProperties(String prefix) {
    Map<String, String> properties = place.toProperties(prefix);
    properties.put(prefix + "mode", mode.name());
    properties.put(prefix + "resync", write(resync));
    properties.put(prefix + "frames", write(frames));
    properties.put(prefix + "address", address);
    properties.put(prefix + "baud", Integer.toString(baud));
    properties.put(prefix + "devices", String.join(" ", devices));
    return properties;
  }

  /**
   * Reads what {@link #toProperties} wrote; throws {@link IllegalArgumentException} for anything
   * else.
   */
  static OwedStop fromProperties(Map<String, String> properties, String prefix) {
    UnaryOperator<String> value = key -> properties.getOrDefault(prefix + key, "");
    return new OwedStop(
        BoardPlace.fromProperties(properties, prefix),
        StopMode.valueOf(value.apply("mode")),
        read(value.apply("resync")),
        read(value.apply("frames")),
        value.apply("address"),
        Integer.parseInt(value.apply("baud")),
        words(value.apply("devices")).toList());
  }

  private static String write(List<Frame> frames) {
    return frames.stream()
        .map(frame -> HEX.formatHex(frame.bytes()) + "+" + frame.pause().toNanos())
        .collect(Collectors.joining(" "));
  }

  private static List<Frame> read(String text) {
    return words(text)
        .map(
            word -> {
              int plus = Math.max(0, word.indexOf('+'));
              return Frame.of(
                  HEX.parseHex(word, 0, plus),
                  Duration.ofNanos(Long.parseLong(word.substring(plus))));
            })
        .toList();
  }

  private static Stream<String> words(String text) {
    return Stream.of(text.split(" ")).filter(word -> !word.isEmpty());
  }
}
