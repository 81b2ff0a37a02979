package dev.armature.internal.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of a settings file, without its line end. */
sealed interface SettingsLine {
  /** Returns the line exactly as it was written. */
  String text();

  /** A comment or an empty line. */
  record Comment(String text) implements SettingsLine {}

  /** A line that cannot be understood, with the cause and the remedy. */
  record Broken(String text, String why) implements SettingsLine {}

  /**
   * A key and its value.
   *
   * @param before everything ahead of the value and its quotes
   * @param after the spaces and the comment behind them
   */
  record Assignment(String text, String key, String value, String before, String after)
      implements SettingsLine {
    /** Returns this line with another value, and all else as it was. */
    String with(String newValue) {
      String gap = after.isEmpty() || Syntax.isSpace(after.charAt(0)) ? "" : " ";
      String lead = before.endsWith(" =") ? " " : "";
      return before + lead + written(key, newValue) + gap + after;
    }
  }

  static SettingsLine parse(String text) {
    return Syntax.parse(text);
  }

  /**
   * Returns a value as it must be written to be read back unchanged.
   *
   * @throws IllegalArgumentException if there is no such way
   */
  static String written(String key, String value) {
    if (value.chars().noneMatch(c -> Character.isISOControl(c) && c != '\t')) {
      for (String quote : new String[] {"", "\"", "'"}) {
        String candidate = quote + value + quote;
        if (parse("key = " + candidate + " # \"'") instanceof Assignment read
            && read.value().equals(value)) {
          return candidate;
        }
      }
    }
    throw new IllegalArgumentException(
        "The value of "
            + key
            + " cannot be kept in a settings file. Leave out line breaks and quotes.");
  }

  /** The grammar. A backslash and a dollar sign are ordinary characters. */
  final class Syntax {
    // With the no-break and zero-width spaces that come with text pasted from a web page.
    private static final String SPACE = "[\\h\\f\\u200B\\uFEFF]";
    private static final String KEY = "[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]*+";
    private static final Pattern COMMENT_LINE =
        Pattern.compile(SPACE + "*+(([#;!]|//).*)?", Pattern.DOTALL);
    private static final Pattern HEAD =
        Pattern.compile("%1$s*+([\"']?)(%2$s)\\1%1$s*+[=:＝](%1$s*+)".formatted(SPACE, KEY));
    private static final Pattern TAIL = Pattern.compile(SPACE + "*+(([#;]|//).*)?", Pattern.DOTALL);
    // Only after a space, so that tcp://host and a password with # in it stay whole.
    private static final Pattern COMMENT =
        Pattern.compile("(?<=%1$s)([#;]|//%1$s|(?<![=:]%1$s)//)".formatted(SPACE));
    private static final Pattern ONE_SPACE = Pattern.compile(SPACE);
    private static final String STRAIGHT_QUOTES = "\"'";
    private static final String CURLY_QUOTES = "\u201C\u201D\u201E\u2018\u2019";

    private Syntax() {}

    static boolean isKey(String key) {
      return key.matches(KEY);
    }

    private static SettingsLine parse(String text) {
      if (COMMENT_LINE.matcher(text).matches()) {
        return new Comment(text);
      }
      Matcher head = HEAD.matcher(text);
      if (!head.lookingAt()) {
        return new Broken(text, whyNoAssignment(text.strip()));
      }
      String key = head.group(2);
      int start = head.end();
      if (start < text.length()
          && (STRAIGHT_QUOTES + CURLY_QUOTES).indexOf(text.charAt(start)) >= 0) {
        return quoted(text, key, start);
      }
      Matcher comment = COMMENT.matcher(text);
      int end = comment.find(head.start(3)) ? comment.start() : text.length();
      while (end > head.start(3) && isSpace(text.charAt(end - 1))) {
        end--;
      }
      start = Math.min(start, end);
      return new Assignment(
          text, key, text.substring(start, end), text.substring(0, start), text.substring(end));
    }

    private static SettingsLine quoted(String text, String key, int start) {
      char opening = text.charAt(start);
      String closing = CURLY_QUOTES.indexOf(opening) >= 0 ? CURLY_QUOTES : String.valueOf(opening);
      Matcher tail = TAIL.matcher(text);
      for (int end = start + 1; end < text.length(); end++) {
        if (closing.indexOf(text.charAt(end)) >= 0
            && tail.region(end + 1, text.length()).matches()) {
          String value = text.substring(start + 1, end);
          return new Assignment(
              text, key, value, text.substring(0, start), text.substring(end + 1));
        }
      }
      return new Broken(
          text,
          "The quotes around the value of " + key + " do not match. Put one at each end, or none.");
    }

    private static String whyNoAssignment(String text) {
      if (text.startsWith("[")) {
        return Values.quote(text)
            + " begins a section, and these files have none. Remove the line, and write keys in"
            + " full, such as motor1.name.";
      }
      // The line may hold a password, and viewers read this message.
      return "This line is not of the form \"key = value\". Write it so, or begin a comment with #.";
    }

    private static boolean isSpace(char c) {
      return ONE_SPACE.matcher(String.valueOf(c)).matches();
    }
  }
}
