package dev.armature.launcher.cli.motion;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.Verb;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * How a verb is typed. Each device is followed by the verb's amount and its other required
 * arguments. An optional argument is an option, and a flag chooses another amount than the first.
 */
final class VerbSyntax {
  private final Verb verb;
  private final CommandSpec spec;
  private final List<Parameter> values;

  /** Adds the verb's arguments and help to its command. */
  VerbSyntax(Verb verb, CommandSpec spec) {
    this.verb = verb;
    this.spec = spec;
    this.values =
        Stream.concat(
                verb.amounts().stream().limit(1),
                verb.options().stream().filter(Parameter::isRequired))
            .toList();
    String usage =
        help(
            verb,
            ".usage",
            "DEVICE"
                + values.stream()
                    .map(each -> " " + each.name().toUpperCase(Locale.ROOT))
                    .collect(Collectors.joining()));
    String note =
        switch (verb.effect()) {
          case RUNS -> "It runs until Ctrl-C, or as long as --for says.";
          case MOVES -> "It waits for the end of the move. Ctrl-C stops it.";
          case NONE, STOPS -> "";
        };
    String description =
        help(verb, "", verb.signature().description()) + "\n" + help(verb, ".note", note);
    spec.usageMessage()
        .description(description.split("\n"))
        .footer(
            help(verb, ".examples", "armature " + verb.label() + " " + usage)
                .indent(2)
                .split("\n"));
    if (verb.effect() != Verb.Effect.NONE || values.isEmpty()) {
      addPositional("0..*", usage, verb == Verb.STOP ? "0..*" : "1..*", "A device's id.");
    } else {
      addPositional("0", "DEVICE", "1", "A device's id.");
      for (int i = 1; i <= values.size(); i++) {
        Parameter value = values.get(i - 1);
        addPositional(
            "" + i, usage.split(" ")[i], value.isRequired() ? "1" : "0..1", value.description());
      }
    }
    for (Parameter each : verb.signature().arguments()) {
      if (!values.contains(each)) {
        String text = help(verb, "." + each.name(), each.description());
        Class<?> type = verb.amounts().contains(each) ? boolean.class : String.class;
        spec.addOption(
            OptionSpec.builder(flag(each))
                .type(type)
                .paramLabel("N")
                .description(text)
                .hidden(text.isEmpty())
                .build());
      }
    }
  }

  /** Returns a text from {@code verbs.properties}, or else the default. */
  static String help(Verb verb, String key, String byDefault) {
    ResourceBundle texts = ResourceBundle.getBundle(VerbSyntax.class.getPackageName() + ".verbs");
    return texts.containsKey(verb.label() + key) ? texts.getString(verb.label() + key) : byDefault;
  }

  private void addPositional(String index, String label, String arity, String description) {
    String text = help(verb, "." + index.charAt(0), description);
    Class<?> type = arity.endsWith("*") ? String[].class : String.class;
    spec.addPositional(
        PositionalParamSpec.builder()
            .index(index)
            .paramLabel(label)
            .arity(arity)
            .required(arity.startsWith("1"))
            .type(type)
            .description(text)
            .build());
  }

  private static String flag(Parameter argument) {
    return "--" + argument.name().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
  }

  List<String> words() {
    return spec.positionalParameters().stream()
        .flatMap(each -> each.stringValues().stream())
        .toList();
  }

  /**
   * Returns what was typed, as the items of a batch.
   *
   * @param argumentsOf gives the names of the arguments that a device takes with this verb
   */
  List<JsonValue> commands(Function<String, List<String>> argumentsOf) {
    List<String> words = words();
    int width = 1 + values.size();
    if (verb.effect() != Verb.Effect.NONE) {
      checkGroups(words, width);
    }
    List<JsonValue> commands = new ArrayList<>();
    for (int start = 0; start < words.size(); start += width) {
      String device = words.get(start);
      JsonValue command = JsonValue.object().with("device", device).with("verb", verb.label());
      for (int i = 1; i < width && start + i < words.size(); i++) {
        boolean choice = i == 1 && verb.amounts().size() > 1;
        Parameter value = choice ? amount(argumentsOf.apply(device)) : values.get(i - 1);
        String name = choice || value.name().equals("value") ? verb.label() : value.name();
        command = command.with(value.name(), TypedValues.number(value, name, words.get(start + i)));
      }
      for (Parameter option : verb.options()) {
        if (!option.isRequired()
            && spec.findOption(flag(option)).getValue() instanceof String word) {
          command = command.with(option.name(), TypedValues.number(option, flag(option), word));
        }
      }
      commands.add(command);
    }
    return commands;
  }

  private static void checkGroups(List<String> words, int width) {
    TypedValues.refuseOptions(words);
    if (words.size() % width != 0) {
      throw new Failure(
          Exit.INVALID,
          "Give each device with its value after it, as in: left" + " 0.5".repeat(width - 1));
    }
  }

  /** Returns the amount that a flag chose, or else the first that the device takes. */
  private Parameter amount(List<String> taken) {
    List<Parameter> all = verb.amounts();
    return all.stream()
        .skip(1)
        .filter(each -> Boolean.TRUE.equals(spec.findOption(flag(each)).getValue()))
        .findFirst()
        .or(() -> all.stream().filter(each -> taken.contains(each.name())).findFirst())
        .orElse(all.get(0));
  }
}
