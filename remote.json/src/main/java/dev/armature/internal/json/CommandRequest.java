package dev.armature.internal.json;

import static dev.armature.internal.json.Json.invalid;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Verb;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A command as a remote client gave it.
 *
 * @param waits whether the answer is wanted only once the move has ended
 */
public record CommandRequest(Command command, boolean waits) {
  /** A batch that {@link Json#read} refused, with the stops that were found in it. */
  private record Unreadable(DeviceException refusal, List<CommandRequest> stops) {}

  /**
   * Parses a batch for {@link #readAll} and {@link #stopsAmong}. Unlike {@link Json#read} it never
   * throws: the refusal is left to {@code readAll}, so that the stops in the batch are not lost.
   */
  public static Object parseAll(byte[] body) {
    try {
      return Json.read(body);
    } catch (DeviceException refusal) {
      return new Unreadable(refusal, StopFinder.inText(body));
    }
  }

  /** Reads one verb's fields. A stop or a release ignores them. */
  public static CommandRequest read(String device, Verb verb, Object tree) {
    Fields given = Fields.of(verb.stops() ? Map.of() : tree);
    given.only(fields(verb).toArray(String[]::new));
    return new CommandRequest(
        new Command(device, action(verb, given), given.lifetime()), given.flag("wait"));
  }

  /** Returns the verb that users call this, such as {@code move-to}, or refuses it. */
  public static Verb verb(String label) {
    return Verb.named(label)
        .or(() -> Verb.stopNamed(label))
        .orElseThrow(
            () ->
                invalid(
                    "There is no verb %s. Use one of %s."
                        .formatted(
                            Json.quote(label),
                            Stream.of(Verb.values())
                                .map(Verb::label)
                                .collect(Collectors.joining(", ")))));
  }

  /** Returns the fields that a verb takes. */
  public static List<String> fields(Verb verb) {
    List<String> common =
        switch (verb.effect()) {
          case NONE, STOPS -> List.of();
          case RUNS -> List.of(Fields.TIMEOUT, Fields.UNTIL_STOPPED);
          case MOVES -> List.of("wait", Fields.TIMEOUT, Fields.UNTIL_STOPPED);
        };
    return Stream.concat(
            verb.signature().arguments().stream().map(Parameter::name), common.stream())
        .toList();
  }

  private static Action action(Verb verb, Fields given) {
    List<String> amounts = verb.amounts().stream().map(Parameter::name).toList();
    if (amounts.size() > 1 && amounts.stream().filter(given::has).count() != 1) {
      throw invalid("Give exactly one of \"" + String.join("\" and \"", amounts) + "\".");
    }
    Map<String, Number> arguments = new HashMap<>();
    for (Parameter each : verb.signature().arguments()) {
      String name = each.name();
      if (!given.has(name) && !verb.required().contains(each)) {
        each.defaultValue().ifPresent(value -> arguments.put(name, (Number) value));
      } else if (each.type() == Parameter.Type.INTEGER) {
        arguments.put(name, given.whole(name));
      } else {
        arguments.put(name, given.number(name));
      }
    }
    return new Action(verb, arguments);
  }

  /** Reads an array of {@code {device, verb, ...}}. */
  public static List<CommandRequest> readAll(Object tree) {
    if (tree instanceof Unreadable batch) {
      throw batch.refusal();
    }
    if (!(tree instanceof List<?> items) || items.isEmpty()) {
      throw invalid(
          "Send an array of commands, such as [{\"device\": \"left\", \"verb\": \"stop\"}].");
    }
    if (items.size() > Gateway.MAX_COMMANDS) {
      throw invalid(
          "There are %d commands. Send at most %d at once."
              .formatted(items.size(), Gateway.MAX_COMMANDS));
    }
    List<CommandRequest> requests = new ArrayList<>();
    for (Object item : items) {
      try {
        Fields given = Fields.of(item);
        Verb verb = verb(given.text("verb"));
        requests.add(read(given.text("device"), verb, given.without("device", "verb").tree()));
      } catch (DeviceException e) {
        throw invalid("Command " + (requests.size() + 1) + ": " + e.getMessage());
      }
    }
    return requests;
  }

  /** Returns the stops and releases in a batch, whatever is wrong with the rest of it. */
  public static List<CommandRequest> stopsAmong(Object tree) {
    return tree instanceof Unreadable batch ? batch.stops() : StopFinder.inTree(tree);
  }
}
