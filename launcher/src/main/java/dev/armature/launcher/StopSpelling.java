package dev.armature.launcher;

import dev.armature.internal.gateway.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Recognises {@code stop}, {@code release} and {@code estop} as a person in a hurry types them. */
final class StopSpelling {
  private static final List<String> ESTOP = List.of("estop", "emergencystop");
  private static final List<String> OPTIONS_WITH_VALUE =
      List.of("--home", "--url", "--token-file", "--certificate", "--client");

  private StopSpelling() {}

  /** Returns a stop with its proper name first, and any other command line unchanged. */
  static String[] normalize(String... args) {
    for (int at = 0; at < args.length; at += OPTIONS_WITH_VALUE.contains(args[at]) ? 2 : 1) {
      for (int end = at + 1; end <= Math.min(at + 2, args.length); end++) {
        List<String> words = new ArrayList<>(List.of(args));
        Optional<String> command = command(String.join("", words.subList(at, end)));
        if (command.isPresent()) {
          words.subList(at, end).clear();
          words.add(0, command.get());
          return words.toArray(String[]::new);
        }
      }
      if (!args[at].startsWith("-")) {
        break;
      }
    }
    return args;
  }

  private static Optional<String> command(String typed) {
    String letters = typed.toLowerCase(Locale.ROOT).replaceAll("[\\p{P}\\p{Z}]", "");
    return ESTOP.contains(letters)
        ? Optional.of("estop")
        : Verb.stopNamed(letters).map(Verb::label);
  }
}
