package dev.armature.sdk;

import static dev.armature.sdk.ScriptResponder.hex;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.ReplyParser;
import java.util.Arrays;
import java.util.Random;

/** Feeds a driver's parsers directly, as the link would: again after each byte. */
final class ParserFuzzer {
  private static final int RANDOM_REPLIES = 200;

  private ParserFuzzer() {}

  static boolean accepts(ReplyParser<?> parser, byte[] reply) {
    try {
      for (int length = 1; length <= reply.length; length++) {
        if (parser.parse(Arrays.copyOf(reply, length)).isPresent()) {
          return true;
        }
      }
      return false;
    } catch (BadReplyException refused) {
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError("Given %s, a parser threw %s.".formatted(hex(reply), e), e);
    }
  }

  /** Gives a parser its real reply with each bit flipped and each byte lost, and random bytes. */
  static void fuzz(Witness.Answered answered, Random random) {
    ReplyParser<?> parser = answered.exchange().parser();
    byte[] reply = answered.reply();
    for (int at = 0; at < reply.length; at++) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] flipped = reply.clone();
        flipped[at] = (byte) (flipped[at] ^ (1 << bit));
        accepts(parser, flipped);
      }
      byte[] shifted = reply.clone();
      System.arraycopy(reply, at + 1, shifted, at, reply.length - at - 1);
      accepts(parser, shifted);
    }
    for (int i = 0; i < RANDOM_REPLIES; i++) {
      accepts(parser, garbage(reply.length, random));
    }
  }

  static byte[] garbage(int length, Random random) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
