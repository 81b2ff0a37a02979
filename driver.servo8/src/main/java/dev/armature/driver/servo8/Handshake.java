package dev.armature.driver.servo8;

import static dev.armature.driver.servo8.Servo8Frames.BITS;

import dev.armature.api.driver.BoardFaultException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Memory;
import dev.armature.driver.servo8.Servo8Driver.Config;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Sends words, and keeps the chip's bit count in step with ours.
 *
 * <p>The chip runs every 16th bit as a command, and its count can be neither read nor realigned. So
 * a word once begun is always finished, if need be by the next controller object, and its progress
 * is kept in memory. That record is valid only while the lines stay held. So {@link
 * ControllerContext#gpioTenure()} is written to disk before a burst of words, and erased after it.
 * If a different value is found there, the count is in doubt.
 */
final class Handshake {
  /** The word in progress. */
  private static final String WORD = "word";

  /** How many of its bits the chip has acknowledged. */
  private static final String TAKEN = "word.taken";

  /** Present while YGM is high for the next one. */
  private static final String OFFERED = "word.offered";

  /** The tenure of the lines on which a burst is under way. */
  private static final String BURST = "burst";

  private final ControllerContext context;
  private final Config config;
  private final Memory memory;
  private final ServoStates servos;

  /** Whether this object has followed the count, and so knows that no word went unrecorded. */
  private boolean followedCount;

  Handshake(ControllerContext context, Config config, ServoStates servos) {
    this.context = context;
    this.config = config;
    this.memory = context.memory();
    this.servos = servos;
  }

  /** Sends a word, after any that has stalled. */
  void send(int word) throws IOException {
    ChipLines lines = catchUp(word == Servo8Frames.allOff());
    long tenure = context.gpioTenure();
    if (!memory.get(BURST).equals(OptionalLong.of(tenure))) {
      memory.put(BURST, tenure);
      save();
    }
    memory.put(WORD, word);
    finish(lines, word);
  }

  /** Finishes any word that has stalled, and checks that the chip is ready for another. */
  void catchUp() throws IOException {
    catchUp(false);
  }

  private ChipLines catchUp(boolean releasingAll) throws IOException {
    ChipLines lines = ChipLines.request(context.gpio(), config);
    OptionalLong burst = memory.get(BURST);
    boolean linesWereLost = burst.isPresent() && burst.getAsLong() != context.gpioTenure();
    if (linesWereLost && (!followedCount || memory.get(WORD).isPresent())) {
      resolveDoubt(lines);
    }
    followedCount = true;
    // A call that the runtime gave up on may have ended between noting a level and setting it.
    lines.ygm().set(isOffered());
    OptionalLong stalled = memory.get(WORD);
    if (stalled.isPresent()) {
      int word = harmlessEnding((int) stalled.getAsLong(), releasingAll);
      memory.put(WORD, word);
      finish(lines, word);
    } else {
      lines.awaitAck(false, 0);
    }
    return lines;
  }

  /** Records on disk that no word is in progress. Call it only after {@link #catchUp} or a word. */
  void endBurst() {
    if (memory.get(BURST).isPresent()) {
      memory.remove(BURST);
      save();
    }
  }

  /** Resets the chip or, with no reset line, assumes that somebody has. */
  void startAfresh() throws IOException {
    ChipLines.request(context.gpio(), config).withdraw();
    forgetWord();
    servos.reset();
    memory.remove(BURST);
    save();
  }

  private void resolveDoubt(ChipLines lines) throws IOException {
    String cause =
        "The gateway died or lost its lines while sending, so the chip may hold part of a word.";
    if (lines.reset().isEmpty()) {
      throw new BoardFaultException(
          "%s Switch the chip off and on, then run the operation %s."
              .formatted(cause, Servo8Operations.CONFIRM));
    }
    startAfresh();
    context.notice(cause + " It was reset, which turned all servos off.");
  }

  /**
   * A stalled command has failed long ago, and should not move a servo now. Its command bits come
   * late in the word, so it can mostly still be finished as one that moves nothing.
   */
  private int harmlessEnding(int word, boolean releasingAll) {
    if (!Servo8Frames.moves(word)) {
      return word;
    }
    List<Integer> harmless = new ArrayList<>();
    if (releasingAll) {
      harmless.add(Servo8Frames.allOff());
    }
    servos.idleWord().ifPresent(harmless::add);
    int sent = taken() + (isOffered() ? 1 : 0);
    return harmless.stream()
        .map(other -> Servo8Frames.divert(word, sent, other))
        .flatMapToInt(OptionalInt::stream)
        .findFirst()
        .orElse(word);
  }

  /** Steps 1 and 3 of the manual's sequence, for each bit that is left. */
  private void finish(ChipLines lines, int word) throws IOException {
    for (int taken = taken(); taken < BITS; taken++) {
      if (!isOffered()) {
        lines.awaitAck(false, taken);
        lines.dat().set(Servo8Frames.bit(word, taken));
        memory.put(OFFERED, 1);
        lines.ygm().set(true);
      }
      lines.awaitAck(true, taken);
      memory.remove(OFFERED);
      memory.put(TAKEN, taken + 1);
      if (taken + 1 == BITS) {
        forgetWord();
        servos.apply(word);
      }
      lines.ygm().set(false);
    }
    lines.awaitAck(false, 0);
  }

  private int taken() {
    return (int) memory.get(TAKEN).orElse(0);
  }

  private boolean isOffered() {
    return memory.get(OFFERED).isPresent();
  }

  private void forgetWord() {
    List.of(WORD, TAKEN, OFFERED).forEach(memory::remove);
  }

  /** A full disk must not keep a stop from the chip. */
  private void save() {
    try {
      memory.save();
    } catch (IOException e) {
      context.notice(
          "Cannot write to disk (%s). If the gateway dies, switch the chip off and on before starting it again."
              .formatted(e.getMessage()));
    }
  }
}
