package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.gateway.Verb;
import java.net.URLDecoder;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One gateway's topics, as docs/mqtt.md lists them. */
record MqttTopics(String prefix, String name) {
  private static final List<String> STOP_VERBS =
      Stream.of(Verb.values()).filter(Verb::stops).map(Verb::label).toList();
  private static final Set<String> BRANCHES =
      Set.of("status", "heartbeat", "state", "events", "command");

  /** Characters that have a meaning in a topic, or that a broker may refuse. */
  private static final Pattern UNSAFE = Pattern.compile("[/+#%\\p{Cc}\\p{Cn}]");

  /** Mosquitto disconnects a client that publishes to a deeper topic. */
  private static final int MAX_LEVELS = 200;

  String gateway() {
    return prefix + "/" + name;
  }

  String fleetStop() {
    return prefix + "/estop";
  }

  String status() {
    return gateway() + "/status";
  }

  String heartbeat() {
    return gateway() + "/heartbeat";
  }

  String event(String kind) {
    return gateway() + "/events/" + kind;
  }

  String allState() {
    return gateway() + "/state/#";
  }

  String emergencyStop() {
    return gateway() + "/state/estop";
  }

  String controller(String controller) {
    return gateway() + "/state/controllers/" + level(controller);
  }

  String device(String id) {
    return gateway() + "/state/devices/" + level(id);
  }

  String reading(String id) {
    return device(id) + "/reading";
  }

  String commands() {
    return commandRoot() + "/#";
  }

  String trip() {
    return commandRoot() + "/estop";
  }

  String command(String device, String verb) {
    return commandRoot() + "/devices/" + level(device) + "/" + level(verb);
  }

  String stop(String device) {
    return command(device, Verb.STOP.label());
  }

  /** Returns the filters for the stops and the emergency stops. */
  List<String> stops() {
    return Stream.concat(Stream.of(fleetStop(), trip()), STOP_VERBS.stream().map(this::anyDevice))
        .toList();
  }

  /** Returns the filter for one verb of every device. */
  String anyDevice(String verb) {
    return commandRoot() + "/devices/+/" + verb;
  }

  /** Returns which of {@link #stops} a topic matches. */
  Optional<String> stopFilter(String topic) {
    String devices = commandRoot() + "/devices/";
    int verbAt = topic.startsWith(devices) ? topic.indexOf('/', devices.length()) + 1 : 0;
    return Optional.of(verbAt == 0 ? topic : anyDevice(topic.substring(verbAt)))
        .filter(stops()::contains);
  }

  private String commandRoot() {
    return gateway() + "/command";
  }

  /** Returns whether a topic is meant as a command for this gateway, valid or not. */
  boolean isCommand(String topic) {
    return topic.equals(fleetStop()) || (topic + "/").startsWith(commandRoot() + "/");
  }

  /** Returns what a topic asks for, if it is one of this gateway's commands. */
  Optional<CommandTarget> target(String topic) {
    if (topic.equals(fleetStop())) {
      return Optional.of(CommandTarget.Fixed.TRIP);
    }
    if (!topic.startsWith(commandRoot() + "/")) {
      return Optional.empty();
    }
    String path = topic.substring(commandRoot().length() + 1);
    return switch (path) {
      case "estop" -> Optional.of(CommandTarget.Fixed.TRIP);
      case "estop/reset" -> Optional.of(CommandTarget.Fixed.RESET);
      case "batch" -> Optional.of(CommandTarget.Fixed.BATCH);
      default -> {
        List<String> levels = Stream.of(path.split("/", -1)).map(MqttTopics::text).toList();
        yield operation(levels).or(() -> stopIn(levels)).or(() -> device(levels));
      }
    };
  }

  private static Optional<CommandTarget> device(List<String> levels) {
    return levels.size() == 3 && levels.get(0).equals("devices")
        ? Optional.of(new CommandTarget.Device(levels.get(1), levels.get(2)))
        : Optional.empty();
  }

  private static Optional<CommandTarget> operation(List<String> levels) {
    return levels.size() == 4
            && levels.get(0).equals("controllers")
            && levels.get(2).equals("operations")
        ? Optional.of(new CommandTarget.Operation(levels.get(1), levels.get(3)))
        : Optional.empty();
  }

  /** Reads a topic that ends in a stop, whatever its case, its punctuation and its empty levels. */
  private static Optional<CommandTarget> stopIn(List<String> levels) {
    List<String> given = levels.stream().filter(level -> !level.isBlank()).toList();
    if (given.isEmpty()) {
      return Optional.empty();
    }
    String word = given.get(given.size() - 1).toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    if (word.equals("estop") || word.equals("emergencystop")) {
      return Optional.of(CommandTarget.Fixed.TRIP);
    }
    String name = given.size() > 1 ? given.get(given.size() - 2) : CommandTarget.ALL;
    return Verb.named(word)
        .filter(Verb::stops)
        .map(verb -> new CommandTarget.Device(name, verb.label()));
  }

  /** Returns whether a topic has a meaning to the broker or to any gateway of the fleet. */
  boolean isReserved(String topic) {
    if (topic.startsWith("$") || topic.equals(fleetStop())) {
      return true;
    }
    if (!topic.startsWith(prefix + "/")) {
      return false;
    }
    String[] levels = topic.substring(prefix.length() + 1).split("/", 3);
    return levels.length > 1 && BRANCHES.contains(levels[1]);
  }

  /** Returns whether the broker takes a message for this topic without ending the connection. */
  static boolean isPublishable(String topic) {
    return topic.chars().filter(each -> each == '/').count() < MAX_LEVELS;
  }

  /** Returns text as one level of a topic, percent-encoded where it has to be. */
  static String level(String text) {
    HexFormat percent = HexFormat.of().withPrefix("%").withUpperCase();
    return UNSAFE.matcher(text).replaceAll(it -> percent.formatHex(it.group().getBytes(UTF_8)));
  }

  private static String text(String level) {
    try {
      return URLDecoder.decode(level.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return level;
    }
  }
}
