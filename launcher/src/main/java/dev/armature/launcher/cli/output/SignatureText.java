package dev.armature.launcher.cli.output;

import dev.armature.internal.settings.Suggestions;
import dev.armature.internal.settings.Values;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;

/** Operations and procedures in words, from their drivers' descriptions. */
public final class SignatureText {
  private SignatureText() {}

  /** Finds the item whose {@code key} is a name, or fails with the names that there are. */
  public static JsonValue find(List<JsonValue> items, String key, String name, String what) {
    List<String> names = items.stream().map(item -> item.text(key)).toList();
    if (!names.contains(name)) {
      String hint = Suggestions.didYouMean(name, names);
      if (hint.isEmpty() && !names.isEmpty()) {
        hint = " There are: " + String.join(", ", names) + ".";
      }
      throw new Failure(
          Exit.INVALID,
          "unknown",
          "There is no %s %s.%s".formatted(what, Values.quote(name), hint));
    }
    return items.get(names.indexOf(name));
  }

  /** Describes one, given the words of the command that come before its arguments. */
  public static List<String> describe(String command, JsonValue signature) {
    StringBuilder usage = new StringBuilder(command);
    for (JsonValue argument : signature.get("arguments").items()) {
      String word = argument.text("name") + "=...";
      usage.append(' ').append(argument.is("required") ? word : "[" + word + "]");
    }
    List<String> lines = new ArrayList<>(List.of(usage.toString(), signature.text("description")));
    switch (signature.text("effect")) {
      case "powers" -> lines.add("It switches power.");
      case "moves" -> lines.add("It moves a shaft. Ctrl-C stops it.");
      case "runs" -> lines.add("It runs a motor until Ctrl-C, or as long as --for says.");
      default -> {}
    }
    return TextTable.paragraphs(
        List.of(
            lines,
            parameters("Arguments:", signature.get("arguments").items()),
            parameters("Results:", signature.get("results").items())));
  }

  private static List<String> parameters(String heading, List<JsonValue> parameters) {
    TextTable table = new TextTable();
    for (JsonValue each : parameters) {
      String usual = each.has("default") ? " Default: " + each.text("default") + "." : "";
      table.row("", each.text("name"), each.text("description"));
      table.row("", "", values(each) + "." + usual);
    }
    List<String> lines = new ArrayList<>(table.lines());
    if (!lines.isEmpty()) {
      lines.add(0, heading);
    }
    return lines;
  }

  private static String values(JsonValue parameter) {
    String range = range(parameter).isEmpty() ? "" : ", " + range(parameter);
    String unit = parameter.has("unit") ? " (" + parameter.text("unit") + ")" : "";
    return switch (parameter.text("type")) {
      case "boolean" -> "Yes or no";
      case "choice" ->
          "One of "
              + String.join(
                  ", ", parameter.get("choices").items().stream().map(JsonValue::text).toList());
      case "bytes" -> "Bytes in hexadecimal" + range;
      case "integer" -> "A whole number" + range + unit;
      case "number" -> "A number" + range + unit;
      default -> "Text";
    };
  }

  /** Returns the {@code min} and {@code max} of a range or a parameter, as far as it has them. */
  public static String range(JsonValue bounds) {
    if (bounds.has("min")) {
      return bounds.text("min") + (bounds.has("max") ? " to " + bounds.text("max") : " or more");
    }
    return bounds.has("max") ? "up to " + bounds.text("max") : "";
  }

  /** Returns a line for each result, with its unit. */
  public static List<String> results(JsonValue signature, JsonValue results) {
    List<String> lines = new ArrayList<>();
    results
        .fields()
        .forEach(
            (name, value) -> {
              String unit =
                  signature.get("results").items().stream()
                      .filter(result -> result.text("name").equals(name))
                      .map(result -> result.text("unit"))
                      .findFirst()
                      .orElse("");
              lines.add((name + " = " + value.text() + " " + unit).strip());
            });
    return lines.isEmpty() ? List.of("Done.") : lines;
  }
}
