package dev.armature.runtime.state;

import dev.armature.internal.settings.AtomicFile;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;

/** A Java properties file with a format version, replaced whole or not at all. */
public final class StateFile {
  private static final String FORMAT_KEY = "format";
  private static final String FORMAT = "1";

  private final Path file;

  public StateFile(Path file) {
    this.file = file;
  }

  /**
   * Returns the content, or nothing if there is no file.
   *
   * @throws IOException if there is one that cannot be understood
   */
  public Optional<Map<String, String>> read() throws IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      throw new IOException(file + " is damaged", e);
    }
    if (!FORMAT.equals(properties.remove(FORMAT_KEY))) {
      throw new IOException(file + " is damaged, or from a later version of Armature");
    }
    Map<String, String> content = new TreeMap<>();
    properties.forEach((key, value) -> content.put(key.toString(), value.toString()));
    return Optional.of(content);
  }

  public void write(Map<String, String> content) throws IOException {
    Properties properties = new Properties();
    properties.putAll(content);
    properties.put(FORMAT_KEY, FORMAT);
    StringWriter text = new StringWriter();
    properties.store(text, null);
    // An owed stop keeps its board's settings, which may hold a secret.
    AtomicFile.writePrivate(file, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Leaves a file that cannot be understood. This works on a full disk too. */
  public void spoil() throws IOException {
    Files.write(file, new byte[0]);
  }

  public void delete() throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
