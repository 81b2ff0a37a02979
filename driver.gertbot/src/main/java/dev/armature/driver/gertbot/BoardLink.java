package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.Step;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.GertbotCascade.Start;
import dev.armature.driver.gertbot.GertbotDriver.Together;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes to and reads from one board, and starts and stops its outputs. */
final class BoardLink {
  private static final int TRIES = 3;
  private static final int MOST_READS = 6;

  private final ControllerContext context;
  private final GertbotCascade cascade;
  private final BoardHealth health = new BoardHealth(this);
  private final int address;
  private final Together together;

  private int reactions;
  private boolean attention;
  private boolean silent;
  private @Nullable Together staging;
  private @Nullable String lostSetUp;

  BoardLink(ControllerContext context, int address, Together together) {
    this.context = context;
    this.cascade = context.shared(GertbotCascade.class, GertbotCascade::new);
    this.address = address;
    this.together = together;
  }

  ControllerContext context() {
    return context;
  }

  GertbotCascade cascade() {
    return cascade;
  }

  BoardHealth health() {
    return health;
  }

  int address() {
    return address;
  }

  int id(int channel) {
    return address * 4 + channel;
  }

  long now() {
    return context.nanoTime();
  }

  void write(byte[]... frames) throws IOException {
    write(GertbotFrames.join(frames), () -> {});
  }

  /** Writes frames, and runs {@code sent} if the board may have received them. */
  void write(byte[] frames, Runnable sent) throws IOException {
    cascade.write(context.serial(), frames, sent);
  }

  <T> T read(Exchange<T> question) throws IOException {
    try {
      T answer = cascade.read(context.serial(), question, silent ? 1 : TRIES);
      silent = false;
      return answer;
    } catch (NoReplyException e) {
      silent = true;
      throw e;
    }
  }

  <T> T readOnce(Exchange<T> question) throws IOException {
    return cascade.read(context.serial(), question, 1);
  }

  /** Reads until two replies in a row agree, since replies have no checksum. */
  <T> T readSurely(Exchange<T> question) throws IOException {
    return readSurely(question, read(question));
  }

  /** Like {@link #readSurely(Exchange)}, but one reply is enough if it equals {@code expected}. */
  <T> T readSurely(Exchange<T> question, T expected) throws IOException {
    return readUntilSame(question, value -> value, expected);
  }

  /** Reads until a part of the reply is as expected, or the same twice in a row. */
  <T> T readUntilSame(Exchange<T> question, Function<T, Object> part, Object expected)
      throws IOException {
    Object last = expected;
    for (int i = 0; i < MOST_READS; i++) {
      T next = read(question);
      if (part.apply(next).equals(last)) {
        return next;
      }
      last = part.apply(next);
    }
    throw new BadReplyException("its replies keep changing; check the serial wiring");
  }

  /** Refuses an operation unless the board has release 2.{@code release} or later. */
  void requireFirmware(int release, String feature) throws IOException {
    Firmware firmware = firmware();
    if (!firmware.has(release)) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          "%s needs firmware 2.%d, but this board has %s. Update the "
              .formatted(feature, release, firmware));
    }
  }

  Firmware firmware() throws IOException {
    return readSurely(GertbotFrames.version(id(0)));
  }

  /** Returns the board-wide configuration, which repeats each channel's reaction to a short. */
  byte[] configuration(boolean sync) {
    return GertbotFrames.configure(id(0), sync, attention, reactions);
  }

  void setReaction(int channel, ShortReaction reaction) {
    reactions |= reaction.code() << (3 * channel);
  }

  void setAttention(boolean on) throws IOException {
    attention = on;
    write(configuration(false));
  }

  /** Sends a command now, or holds it back if others are to go with it. */
  void start(Start start) throws IOException {
    if (staging != null) {
      cascade.hold(start);
      return;
    }
    write(GertbotFrames.join(start.prepare(), start.go()), start.sent());
    start.confirm().run();
  }

  void stage() {
    cascade.beginBatch();
    staging = together;
  }

  void fire() throws IOException {
    try {
      cascade.fire(context.serial());
    } finally {
      staging = null;
    }
  }

  /** Sends what these commands start as one direct command, whatever the settings prefer. */
  void directly(Step commands) throws IOException {
    cascade.beginBatch();
    staging = Together.DIRECT;
    try {
      commands.run();
      fire();
    } finally {
      for (int channel = 0; channel < 4; channel++) {
        unstage(channel);
      }
    }
  }

  boolean startsDirectly() {
    return staging == Together.DIRECT;
  }

  void unstage(int channel) {
    staging = null;
    cascade.discard(this, channel);
  }

  /** Makes stops work in sync mode too: the first copy replaces any postponed start. */
  byte[] despiteSync(byte[] stops) {
    return GertbotFrames.join(stops, configuration(false), stops);
  }

  /** Stops outputs and reads them back, again after padding if that leaves any doubt. */
  void stop(List<? extends BoardOutput> outputs, StopMode mode) throws IOException {
    List<byte[]> each = new ArrayList<>();
    outputs.forEach(output -> each.add(output.beginStop(mode)));
    byte[] stops = GertbotFrames.join(each);
    boolean waiting = outputs.stream().anyMatch(output -> cascade.isPutOff(id(output.channel)));
    for (int attempt = 1; ; attempt++) {
      int lineErrors = cascade.lineErrors();
      if (waiting) {
        write(stops, configuration(true), despiteSync(stops));
      } else {
        write(despiteSync(stops));
      }
      boolean stopped = true;
      for (BoardOutput output : outputs) {
        stopped &= output.confirmStop(mode);
      }
      if (stopped && (lineErrors == cascade.lineErrors() || attempt == TRIES)) {
        if (waiting) {
          cascade.replacedByStops(
              context.serial(), outputs.stream().map(output -> id(output.channel)).toList());
        }
        return;
      }
      if (attempt == TRIES) {
        throw new BadReplyException("it still reports an output running after three stops");
      }
      cascade.padNext();
    }
  }

  /** Records that the board has lost its set-up. From now on, only stops succeed. */
  void loseSetUp(String how) {
    lostSetUp = how;
  }

  void requireSetUp() throws BoardResetException {
    if (lostSetUp != null) {
      throw new BoardResetException(lostSetUp);
    }
  }

  void regainSetUp() {
    lostSetUp = null;
  }
}
