package dev.armature.runtime.link.serial;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.ReplyParser;
import java.util.Arrays;
import java.util.Optional;

/** One reply as it arrives: skips the echo, and feeds the rest to the parser a byte at a time. */
final class ReplyReader<T> {
  private static final int LONGEST_REPLY = 4096;

  private final EchoFilter echo;
  private final ReplyParser<T> parser;
  private boolean mayEcho;
  private byte[] input = {};
  private int start;
  private int parsed;

  ReplyReader(EchoFilter echo, ReplyParser<T> parser) {
    this.echo = echo;
    this.parser = parser;
    this.mayEcho = !echo.isAbsent();
  }

  /** Takes more input, and returns the reply if that completes it. */
  Optional<T> add(byte[] buffer, int count) throws BadReplyException {
    input = Bytes.join(input, buffer, count);
    if (!mayEcho) {
      try {
        return parse();
      } catch (BadReplyException e) {
        if (!echo.agreesWith(input)) {
          throw e;
        }
        mayEcho = true;
        parsed = 0;
      }
    }
    if (echo.agreesWith(input)) {
      if (input.length < echo.length()) {
        return Optional.empty();
      }
      start = echo.length();
      parsed = Math.max(parsed, start);
    }
    return parse();
  }

  /** At the deadline, what looked like the start of an echo may have been a short reply. */
  Optional<T> lastChance() throws BadReplyException {
    return start == 0 ? parse() : Optional.empty();
  }

  private Optional<T> parse() throws BadReplyException {
    while (parsed < input.length) {
      if (parsed - start == LONGEST_REPLY) {
        throw new BadReplyException("the reply does not end");
      }
      Optional<T> reply = parser.parse(Arrays.copyOfRange(input, start, ++parsed));
      if (reply.isPresent()) {
        return reply;
      }
    }
    return Optional.empty();
  }

  byte[] echoed() {
    return Arrays.copyOf(input, start);
  }

  byte[] reply() {
    return Arrays.copyOfRange(input, start, input.length);
  }

  /** Returns whether more came than the reply. */
  boolean hasSurplus() {
    return parsed < input.length;
  }
}
