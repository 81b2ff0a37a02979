package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.gateway.Verb;
import java.net.URLDecoder;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One gateway's topics, as docs/mqtt.md lists them. */
record MqttTopics(String prefix, String name) {
  private static final String STOP = "/" + Verb.STOP.label();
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

  /** Returns whether a topic matches one of {@link #stops}. */
  boolean isStop(String topic) {
    CommandTarget target = target(topic).orElse(null);
    return target == CommandTarget.Fixed.TRIP
        || (target instanceof CommandTarget.Device && topic.endsWith(STOP));
  }

  /** Returns the filters for the stops and the emergency stops. */
  List<String> stops() {
    return List.of(fleetStop(), trip(), commandRoot() + "/devices/+" + STOP);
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
      default -> named(Stream.of(path.split("/", -1)).map(MqttTopics::text).toList());
    };
  }

  private static Optional<CommandTarget> named(List<String> levels) {
    if (levels.size() == 3 && levels.get(0).equals("devices")) {
      return Optional.of(new CommandTarget.Device(levels.get(1), levels.get(2)));
    }
    if (levels.size() == 4
        && levels.get(0).equals("controllers")
        && levels.get(2).equals("operations")) {
      return Optional.of(new CommandTarget.Operation(levels.get(1), levels.get(3)));
    }
    return Optional.empty();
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
