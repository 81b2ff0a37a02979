package dev.armature.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.internal.gateway.Verb;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the stops and releases in a batch that is refused, even if it is not valid JSON. */
final class StopFinder {
  /**
   * A brace, or a field whose value is a string or a word. A value at the very end with no closing
   * quote is not taken, since it may be the first part of another device's name.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "[{}]|\\b(?<name>\\w++)[\"']?\\s*+:\\s*+"
              + "(?:\"(?<string>(?:[^\"\\\\]++|\\\\.)*+)\"(?=\\s*+[,}])"
              + "|[\"']?(?<word>[\\w.-]++)(?=[\"'\\s,}]))");

  /** What one object says. In text that is not valid JSON, a field may be repeated. */
  private record Item(Set<String> devices, Set<String> verbs) {
    Item() {
      this(new LinkedHashSet<>(), new LinkedHashSet<>());
    }

    void add(String name, String value) {
      if (name.equalsIgnoreCase("device")) {
        devices.add(value);
      } else if (name.equalsIgnoreCase("verb")) {
        verbs.add(value);
      }
    }
  }

  private final List<Item> items = new ArrayList<>();

  private StopFinder() {}

  static List<CommandRequest> inTree(Object tree) {
    StopFinder finder = new StopFinder();
    finder.walk(tree);
    return finder.stops();
  }

  static List<CommandRequest> inText(byte[] text) {
    StopFinder finder = new StopFinder();
    Deque<Item> open = new ArrayDeque<>(List.of(finder.newItem()));
    // Without its zero bytes, ASCII in UTF-16 reads as UTF-8.
    Matcher token = TOKEN.matcher(new String(text, UTF_8).replace("\0", ""));
    while (token.find()) {
      if (token.group("name") != null) {
        String value = token.group(token.group("string") == null ? "word" : "string");
        open.element().add(token.group("name"), value);
      } else if (token.group().equals("{")) {
        open.push(finder.newItem());
      } else {
        open.pop();
        if (open.isEmpty()) {
          open.push(finder.newItem());
        }
      }
    }
    return finder.stops();
  }

  private Item newItem() {
    Item item = new Item();
    items.add(item);
    return item;
  }

  private void walk(Object tree) {
    if (tree instanceof Map<?, ?> fields) {
      Item item = newItem();
      fields.forEach((name, value) -> item.add(name.toString(), value.toString()));
      walk(fields.values());
    } else if (tree instanceof Collection<?> all) {
      all.forEach(this::walk);
    }
  }

  /** An ambiguous stop is carried out. An ambiguous release is not, since a load may fall. */
  private List<CommandRequest> stops() {
    Set<CommandRequest> stops = new LinkedHashSet<>();
    for (Item item : items) {
      boolean ambiguous = item.devices.size() > 1 || item.verbs.size() > 1;
      for (String label : item.verbs) {
        Optional<Verb> verb = Verb.stopNamed(label).filter(it -> it == Verb.STOP || !ambiguous);
        verb.ifPresent(
            it -> item.devices.forEach(id -> stops.add(CommandRequest.read(id, it, Map.of()))));
      }
    }
    return List.copyOf(stops);
  }
}
