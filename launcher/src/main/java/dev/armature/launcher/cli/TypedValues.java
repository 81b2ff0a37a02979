package dev.armature.launcher.cli;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.settings.Values;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values that people type. Numbers are spelt as in a settings file. */
public final class TypedValues {
  private TypedValues() {}

  /** Reads a number of an argument's type. A refusal calls it by this name. */
  public static Object number(Parameter argument, String name, String word) {
    // The range is left to the gateway, which knows the device's limits too.
    boolean whole = argument.type() == Parameter.Type.INTEGER;
    try {
      return Values.convert(
          whole ? Parameter.integer(name, name) : Parameter.number(name, name), word);
    } catch (IllegalArgumentException e) {
      throw new Failure(Exit.INVALID, String.valueOf(e.getMessage()));
    }
  }

  /** Returns whether a word looks like an option, and not like a negative number. */
  public static boolean isOption(String word) {
    return word.matches("-[-A-Za-z].*");
  }

  /** Refuses the options that the parser did not know, and so passed on as words. */
  public static void refuseOptions(List<String> words) {
    for (String word : words) {
      if (isOption(word)) {
        throw new Failure(Exit.INVALID, "There is no option " + word + ". --help lists them.");
      }
    }
  }

  /** Reads NAME=VALUE words. The values stay text, which the gateway reads by their types. */
  public static JsonValue arguments(List<String> words) {
    JsonValue arguments = JsonValue.object();
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2 || parts[0].isEmpty()) {
        throw new Failure(
            Exit.INVALID, Values.quote(word) + " is no argument. Write it as NAME=VALUE.");
      }
      if (arguments.has(parts[0])) {
        throw new Failure(Exit.INVALID, Values.quote(parts[0]) + " is given twice. Keep one.");
      }
      arguments = arguments.with(parts[0], parts[1]);
    }
    return arguments;
  }

  /** Reads a time such as 1.5s. A number with no unit is refused, since it could mean ms or s. */
  public static final class Time implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?)(ms|s|m|h)");

    @Override
    public Duration convert(String word) {
      Matcher time = FORM.matcher(word);
      long millis = 0;
      if (time.matches()) {
        long unit =
            switch (time.group(2)) {
              case "h" -> 3_600_000;
              case "m" -> 60_000;
              case "s" -> 1000;
              default -> 1;
            };
        millis = new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit)).longValue();
      }
      if (millis == 0) {
        throw new TypeConversionException(
            Values.quote(word) + " is no time. Give one with its unit: 500ms, 1.5s, 10m or 1h.");
      }
      return Duration.ofMillis(millis);
    }
  }
}
