package dev.armature.launcher.log;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;

/** Gives a record one line, which no text from a user or a board can break or forge. */
public final class LineFormatter extends Formatter {
  private static final int CAUSES_SHOWN = 4;

  private final DateTimeFormatter time;
  private final boolean stackTraces;

  private LineFormatter(String timePattern, boolean stackTraces) {
    this.time =
        DateTimeFormatter.ofPattern(timePattern, Locale.ROOT).withZone(ZoneId.systemDefault());
    this.stackTraces = stackTraces;
  }

  static LineFormatter forTerminal() {
    return new LineFormatter("HH:mm:ss.SSS", false);
  }

  /** Adds the date, and an indented stack trace below a record that has one. */
  static LineFormatter forFile() {
    return new LineFormatter("uuuu-MM-dd HH:mm:ss.SSSxxx", true);
  }

  @Override
  public String format(LogRecord record) {
    String logger = Objects.requireNonNullElse(record.getLoggerName(), "");
    String source = logger.isEmpty() ? "" : logger.substring(logger.lastIndexOf('.') + 1) + ": ";
    StringBuilder message = new StringBuilder(source).append(formatMessage(record));
    Throwable cause = record.getThrown();
    for (int i = 0; cause != null && i < CAUSES_SHOWN; i++, cause = cause.getCause()) {
      message.append(" (").append(cause).append(')');
    }
    StringBuilder out = new StringBuilder(time.format(record.getInstant()));
    out.append(' ').append(label(record.getLevel())).append(' ');
    out.append(escape(message.toString())).append(System.lineSeparator());
    if (stackTraces && record.getThrown() != null) {
      StringWriter trace = new StringWriter();
      record.getThrown().printStackTrace(new PrintWriter(trace));
      for (String line : trace.toString().lines().toList()) {
        out.append("    ").append(escape(line.strip())).append(System.lineSeparator());
      }
    }
    return out.toString();
  }

  private static String label(Level level) {
    if (level.intValue() >= Level.SEVERE.intValue()) {
      return "ERROR";
    }
    if (level.intValue() >= Level.WARNING.intValue()) {
      return "WARN ";
    }
    return level.intValue() >= Level.INFO.intValue() ? "INFO " : "DEBUG";
  }

  /** Spells out whatever could end a line, drive a terminal or turn the text's direction. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> out.append(isInvisible(c) ? "\\u" + HexFormat.of().toHexDigits(c) : c);
      }
    }
    return out.toString();
  }

  private static boolean isInvisible(char c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
