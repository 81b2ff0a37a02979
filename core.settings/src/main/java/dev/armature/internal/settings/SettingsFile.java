package dev.armature.internal.settings;

import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.internal.settings.SettingsLine.Assignment;
import dev.armature.internal.settings.SettingsLine.Broken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of {@code key = value} lines, as people save it, which can be edited in place. Immutable.
 */
public final class SettingsFile {
  /** The largest file that is read. */
  public static final int MAX_BYTES = 64 * 1024;

  private static final Pattern LINE =
      Pattern.compile("(?!\\z)([^\\r\\n]*+)(\\r\\r?\\n|\\r|\\n|\\z)");
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0E-\\x1F]");

  /** Matches text that was saved in another code page, and misread as Windows-1252. */
  private static final Pattern MISREAD = Pattern.compile("\\P{ASCII}{3}|[\\x80-\\x9F]");

  /** One line: its raw text, its meaning, and its line end, which the last line may lack. */
  private record Row(String raw, SettingsLine line, String end) {}

  private final String name;
  private final TextEncoding encoding;
  private final boolean isText;
  private final List<Row> rows = new ArrayList<>();
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, Integer> lines = new HashMap<>();
  private final List<String> errors = new ArrayList<>();

  private SettingsFile(String name, byte[] bytes) {
    this.name = name;
    this.encoding = TextEncoding.of(bytes);
    Optional<String> text =
        encoding
            .raw(bytes)
            .map(all -> all.replaceFirst("\\x1A\\z", "")) // The end-of-file mark of DOS tools.
            .filter(all -> !BINARY.matcher(all).find() && !all.startsWith("{\\rtf"));
    this.isText = bytes.length <= MAX_BYTES && text.isPresent();
    if (bytes.length > MAX_BYTES) {
      errors.add(name + ": The file is larger than " + MAX_BYTES / 1024 + " KiB. Shorten it.");
    } else if (text.isEmpty()) {
      errors.add(name + ": This is not plain text. Save it as plain text, in UTF-8.");
    } else {
      for (Matcher each = LINE.matcher(text.get()); each.find(); ) {
        add(new Row(each.group(1), understood(each.group(1)), each.group(2)));
      }
    }
  }

  /** Reads a file. What is wrong with its content is in {@link #errors()}. */
  public static SettingsFile read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return parse(String.valueOf(file.getFileName()), in.readNBytes(MAX_BYTES + 1));
    }
  }

  /** Reads a file's content; the name is for messages. */
  public static SettingsFile parse(String name, byte[] bytes) {
    return new SettingsFile(name, bytes);
  }

  private SettingsLine understood(String raw) {
    SettingsLine line = SettingsLine.parse(encoding.decode(raw));
    if (line instanceof Assignment each
        && encoding.isCodePage(raw)
        && MISREAD.matcher(each.value()).find()) {
      return new Broken(
          line.text(),
          "The value of "
              + each.key()
              + " is in a code page that cannot be told. Save the file as UTF-8.");
    }
    return line;
  }

  private void add(Row row) {
    rows.add(row);
    int number = rows.size();
    if (row.line() instanceof Broken broken) {
      errors.add(name + ":" + number + ": " + broken.why());
    } else if (row.line() instanceof Assignment assignment) {
      Integer first = lines.putIfAbsent(Schema.fold(assignment.key()), number);
      if (first == null) {
        values.put(assignment.key(), assignment.value());
      } else {
        errors.add(
            "%s:%d: %s is already set on line %d. Remove one of the two lines."
                .formatted(name, number, assignment.key(), first));
      }
    }
  }

  /** Returns the keys as they were written, in order, with values free of quotes and comments. */
  public Map<String, String> values() {
    return Collections.unmodifiableMap(values);
  }

  /** Returns the line of each key, by the key in lower case. */
  public Map<String, Integer> lines() {
    return Collections.unmodifiableMap(lines);
  }

  /** Returns whether the file holds anything but settings and empty lines. */
  public boolean hasComments() {
    return !isText
        || rows.stream()
            .map(row -> row.line() instanceof Assignment each ? each.after() : row.line().text())
            .anyMatch(rest -> !rest.isBlank());
  }

  /** Returns whether the file ends with a line end. One that is half written often does not. */
  public boolean endsWithLineEnd() {
    return !rows.isEmpty() && !rows.get(rows.size() - 1).end().isEmpty();
  }

  /** Returns what could not be understood, each as {@code file:line: Cause. Remedy.} */
  public List<String> errors() {
    return Collections.unmodifiableList(errors);
  }

  /** Returns {@link #errors()}, and then problems with the values in the same form. */
  public List<String> errorsWith(List<SettingsProblem> problems) {
    List<String> all = new ArrayList<>(errors);
    for (SettingsProblem problem : isText ? problems : List.<SettingsProblem>of()) {
      Integer line = lines.get(Schema.fold(problem.key()));
      all.add(name + (line == null ? "" : ":" + line) + ": " + problem.message());
    }
    return all;
  }

  /**
   * Returns the content of a file that has exactly these settings. Comments, order, spelling,
   * encoding and line ends stay. A line that must go is turned into a comment if it has one, or if
   * it repeats a key.
   *
   * @throws IllegalArgumentException if this file is no text, a key or value cannot be written, or
   *     a line is not understood: that may be a mistyped limit, which must not be dropped unseen
   */
  public byte[] edited(Map<String, String> settings) {
    if (!isText) {
      throw new IllegalArgumentException(errors.get(0));
    }
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).line() instanceof Broken broken) {
        throw new IllegalArgumentException(
            "%s:%d: %s Nothing is saved until that line is mended in the file."
                .formatted(name, i + 1, broken.why()));
      }
    }
    Map<String, Map.Entry<String, String>> unwritten = new LinkedHashMap<>();
    for (Map.Entry<String, String> each : settings.entrySet()) {
      if (!SettingsLine.Syntax.isKey(each.getKey())) {
        throw new IllegalArgumentException(
            Values.quote(each.getKey())
                + " cannot be a key. Use letters, digits, dots and hyphens.");
      }
      unwritten.put(Schema.fold(each.getKey()), each);
    }
    String lineEnd = rows.isEmpty() || rows.get(0).end().isEmpty() ? "\n" : rows.get(0).end();
    boolean inCodePage = rows.stream().anyMatch(row -> encoding.isCodePage(row.raw()));
    StringBuilder raw = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      boolean repeats = row.line() instanceof Assignment && !lines.containsValue(i + 1);
      Optional<String> line =
          repeats ? Optional.of("# " + row.raw()) : edited(row, unwritten, inCodePage);
      if (line.isPresent()) {
        raw.append(line.get())
            .append(row.end().isEmpty() && !unwritten.isEmpty() ? lineEnd : row.end());
      }
    }
    for (Map.Entry<String, String> each : unwritten.values()) {
      String line = each.getKey() + " = " + SettingsLine.written(each.getKey(), each.getValue());
      raw.append(encode(line, inCodePage)).append(lineEnd);
    }
    byte[] bytes = encoding.bytes(raw.toString());
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException(
          "These settings take more than " + MAX_BYTES / 1024 + " KiB. Shorten them.");
    }
    return bytes;
  }

  /** Returns a line's new raw text, if it stays, and removes its key from {@code unwritten}. */
  private Optional<String> edited(
      Row row, Map<String, Map.Entry<String, String>> unwritten, boolean inCodePage) {
    if (!(row.line() instanceof Assignment old)) {
      return Optional.of(row.raw());
    }
    Map.Entry<String, String> wanted = unwritten.remove(Schema.fold(old.key()));
    if (wanted == null) {
      return old.after().isBlank() ? Optional.empty() : Optional.of("# " + row.raw());
    }
    return Optional.of(
        wanted.getValue().equals(old.value())
            ? row.raw()
            : encode(old.with(wanted.getValue()), inCodePage));
  }

  private String encode(String line, boolean inCodePage) {
    String raw = encoding.encode(line, inCodePage);
    return understood(raw) instanceof Broken ? encoding.encode(line, false) : raw;
  }
}
