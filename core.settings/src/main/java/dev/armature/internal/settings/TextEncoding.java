package dev.armature.internal.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a text file was saved, so that it can be saved the same way again. A file of single bytes is
 * first split into lines, and each is then read as UTF-8 or else as Windows-1252. So one stray byte
 * changes no other line, and a comment in any code page is written back as it was.
 *
 * @param charset gives the file's raw text, which for single bytes has one character for each
 * @param mark its byte-order mark, which may be empty
 */
record TextEncoding(Charset charset, byte[] mark) {
  private static final String MARK = "\uFEFF";

  // UTF-32's little-endian mark begins as UTF-16's does, so it comes first.
  private static final List<Charset> UNICODE =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** The character of each byte. The five that the code page leaves out stand for themselves. */
  private static final String WINDOWS =
      IntStream.range(0, 256)
          .mapToObj(
              each ->
                  new String(new byte[] {(byte) each}, Charset.forName("windows-1252"))
                      .replace('\uFFFD', (char) each))
          .collect(Collectors.joining());

  /** Detects the encoding by its byte-order mark, or else by the zero bytes of UTF-16. */
  static TextEncoding of(byte[] bytes) {
    for (Charset charset : UNICODE) {
      byte[] mark = MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return new TextEncoding(charset.equals(UTF_8) ? ISO_8859_1 : charset, mark);
      }
    }
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > bytes.length / 8) {
      return new TextEncoding(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE, new byte[0]);
    }
    return new TextEncoding(ISO_8859_1, new byte[0]);
  }

  /** Returns a file's raw text, or nothing if the bytes are not in this encoding. */
  Optional<String> raw(byte[] bytes) {
    return strictly(charset, ByteBuffer.wrap(bytes, mark.length, bytes.length - mark.length));
  }

  /** Returns the bytes of a file with this raw text. */
  byte[] bytes(String raw) {
    byte[] body = raw.getBytes(charset);
    return ByteBuffer.allocate(mark.length + body.length).put(mark).put(body).array();
  }

  /** Returns whether a raw line is in some code page, which is taken to be Windows-1252. */
  boolean isCodePage(String raw) {
    return unicode(raw).isEmpty();
  }

  /** Decodes a raw line. */
  String decode(String raw) {
    return unicode(raw)
        .orElseGet(
            () ->
                raw.chars()
                    .mapToObj(each -> WINDOWS.substring(each, each + 1))
                    .collect(Collectors.joining()));
  }

  /** Encodes a line, in Windows-1252 if that is asked for and has all its characters. */
  String encode(String line, boolean inCodePage) {
    if (!charset.equals(ISO_8859_1)) {
      return line;
    }
    StringBuilder raw = new StringBuilder();
    line.chars().forEach(each -> raw.append((char) Math.max(0, WINDOWS.indexOf(each))));
    return inCodePage && decode(raw.toString()).equals(line)
        ? raw.toString()
        : new String(line.getBytes(UTF_8), ISO_8859_1);
  }

  private Optional<String> unicode(String raw) {
    return charset.equals(ISO_8859_1)
        ? strictly(UTF_8, ByteBuffer.wrap(raw.getBytes(ISO_8859_1)))
        : Optional.of(raw);
  }

  private static Optional<String> strictly(Charset charset, ByteBuffer bytes) {
    try {
      return Optional.of(charset.newDecoder().decode(bytes).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
