package dev.armature.sdk;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Plays the board's part in a {@link Script}. Its own monitor guards it. */
final class ScriptResponder implements ReplyInterceptor.Responder {
  static String hex(byte[] bytes) {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }

  private record Line(byte[] request, ByteArrayOutputStream reply) {}

  private final List<Line> lines = new ArrayList<>();
  private final StringBuilder transcript = new StringBuilder();
  private BooleanSupplier tolerated = () -> false;
  private int line;
  private int column;
  private @Nullable String mistake;

  synchronized void expect(byte[] request) {
    if (request.length == 0) {
      throw new IllegalArgumentException("sends() needs a byte. To expect none, leave it out.");
    }
    lines.add(new Line(request, new ByteArrayOutputStream()));
  }

  synchronized void answer(byte[] reply) {
    if (lines.isEmpty()) {
      throw new IllegalStateException("receives() must follow sends().");
    }
    lines.get(lines.size() - 1).reply().writeBytes(reply);
  }

  /** Allows bytes past the end of the script whenever this holds. */
  synchronized void tolerate(BooleanSupplier when) {
    tolerated = when;
  }

  @Override
  public synchronized byte[] respond(byte[] request, byte[] reply) {
    byte[] heard = mistake == null ? follow(request, reply) : reply;
    transcript.append("\n  > ").append(hex(request));
    if (heard.length > 0) {
      transcript.append("\n  < ").append(hex(heard));
    }
    return heard;
  }

  private byte[] follow(byte[] request, byte[] boardsReply) {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    for (byte value : request) {
      if (line == lines.size()) {
        if (!tolerated.getAsBoolean()) {
          mistake = "The driver sent more than the script: " + hex(request) + ".";
        }
        return boardsReply;
      }
      Line expected = lines.get(line);
      if (value != expected.request()[column]) {
        mistake =
            "The driver sent %s instead of %s.".formatted(hex(request), hex(expected.request()));
        return boardsReply;
      }
      if (++column == expected.request().length) {
        heard.writeBytes(expected.reply().toByteArray());
        line++;
        column = 0;
      }
    }
    return heard.toByteArray();
  }

  synchronized boolean isOver() {
    return mistake != null || line == lines.size();
  }

  synchronized String missing() {
    return isOver()
        ? "The driver was late."
        : "The driver never sent " + hex(lines.get(line).request()) + "." + transcript();
  }

  synchronized @Nullable String mistake() {
    return mistake;
  }

  synchronized String transcript() {
    return transcript.isEmpty() ? "\nNothing was sent." : "\nOn the wire:" + transcript;
  }
}
