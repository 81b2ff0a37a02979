package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.FULL_SCALE;
import static dev.armature.driver.gertbot.wire.GertbotFrames.fits24;
import static dev.armature.driver.gertbot.wire.GertbotFrames.signed24;

import dev.armature.api.DeviceException;
import dev.armature.api.Fault;
import dev.armature.api.Quantity;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Sample;
import dev.armature.driver.gertbot.settings.EncoderConfig;
import dev.armature.driver.gertbot.settings.MotorConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Count;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalLong;

/** A brushed motor's encoder: extends the board's 24-bit counter into an odometer. */
final class EncoderCounter {
  /** Stands for no limit: far outside any counter, and far from overflowing. */
  private static final long FAR = Long.MAX_VALUE / 2;

  /** Leaves the counter room for ticks that the odometer has yet to take in, and for overshoot. */
  private static final int LONGEST_MOVE = 8_000_000;

  /** The board samples an encoder once a millisecond, so its counter goes no faster. */
  private static final double TICKS_PER_NANO = 1.1e-6;

  private final BoardLink board;
  private final BoardHealth health;
  private final int channel;
  private final int id;
  private final String name;
  private final EncoderConfig config;
  private final Memory memory;
  private final Odometer odometer;
  private final long min;
  private final long max;

  /** The board's counter, as far as the odometer has taken it in. It is kept in the memory too. */
  private int ticks;

  private int errors;
  private long readAt;
  private boolean counting;
  private long sinceSample;
  private long sampledAt;
  private double velocity;

  EncoderCounter(BoardLink board, int channel, MotorConfig motor) {
    ControllerContext context = board.context();
    this.board = board;
    this.health = board.health();
    this.channel = channel;
    id = board.id(channel);
    name = "encoder" + channel;
    config = context.settings(name, EncoderConfig.class);
    memory = context.memory();
    odometer = memory.odometer(name);
    long low =
        context.isSet("motor" + channel + ".minPosition") ? bounded(motor.minPosition()) : -FAR;
    long high =
        context.isSet("motor" + channel + ".maxPosition") ? bounded(motor.maxPosition()) : FAR;
    min = motor.invert() ? -high : low;
    max = motor.invert() ? -low : high;
  }

  private static long bounded(long position) {
    return Math.max(-FAR, Math.min(FAR, position));
  }

  Channel device() {
    return Channel.encoder(name, odometer, config.ticksPerRevolution())
        .countedBy(name + ".reversed");
  }

  Odometer odometer() {
    return odometer;
  }

  Channel.Rates rates() {
    double top = config.fullPowerRate();
    return new Channel.Rates(top / FULL_SCALE, top, top / 2);
  }

  int duty(double rate) {
    return (int) Math.round(rate / config.fullPowerRate() * FULL_SCALE);
  }

  boolean goesSlow() {
    return config.slowTicks() > 0;
  }

  boolean turning() {
    return velocity != 0;
  }

  /** Continues from the last controller's count, if the board has kept counting. */
  void setUp(boolean kept) throws IOException {
    OptionalLong left = memory.get(name + ".count");
    boolean sameWay = memory.get(name + ".reversed").orElse(0) == (config.reversed() ? 1 : 0);
    if (kept && left.isPresent() && sameWay) {
      ticks = (int) left.getAsLong();
      errors = (int) memory.get(name + ".errors").orElse(0);
      Count count = readTwice();
      take(count);
      // An unchanged count may mean that the encoder is off, so enable it again.
      if (count.ticks() == left.getAsLong()) {
        restart(count.ticks());
      }
    } else {
      boolean turnedUnread = memory.get(name + ".turning").isPresent();
      if (counting || turnedUnread || (left.isPresent() && !sameWay)) {
        odometer.doubt();
      }
      restart(counterFor(odometer.position()));
    }
    memory.put(name + ".reversed", config.reversed() ? 1 : 0);
    counting = true;
    sinceSample = 0;
    sampledAt = board.now();
    board.write(limits());
  }

  /** Notes for the next controller whether the board may have ticks that have not been read. */
  void setMayTurn(boolean mayTurn) {
    if (mayTurn) {
      memory.put(name + ".turning", 1);
    } else {
      memory.remove(name + ".turning");
    }
  }

  /** Called when the board has lost its counter. */
  void lose() {
    if (counting) {
      odometer.doubt();
    }
    forget(memory, channel);
  }

  /** Removes the stored count, so that no later controller continues from it. */
  static void forget(Memory memory, int channel) {
    memory.remove("encoder" + channel + ".count");
  }

  /** Reads the counter, and returns the position. */
  long read() throws IOException {
    long asked = board.now();
    Count count = board.read(GertbotFrames.count(id));
    boolean zeroed = count.ticks() == 0 && ticks != 0;
    if (zeroed || count.errors() != errors || !near(count.ticks(), ticks, readAt)) {
      count = readTwice();
      if (board.readSurely(GertbotFrames.motorSetUp(id)).mode() != GertbotFrames.MODE_BRUSHED) {
        lose();
        throw new BoardResetException("the counter of " + name + " has been cleared");
      }
    }
    take(count);
    readAt = asked;
    return odometer.position();
  }

  /** Follows a reset of the odometer. A motor under way keeps its counter, and so its target. */
  void rebase(boolean driven) throws IOException {
    if (driven) {
      remember(readTwice());
    } else {
      restart(counterFor(odometer.position()));
    }
    health.clear(channel, "encoder-errors");
    board.write(limits());
  }

  static void refuseIfFar(double distance) {
    if (Math.abs(distance) > LONGEST_MOVE) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          "The board goes at most %d ticks in one move. Make several.".formatted(LONGEST_MOVE));
    }
  }

  /** Returns a position's place on the counter, which is set to 0 first if it cannot hold that. */
  int reach(long position) throws IOException {
    if (!fits24(onCounter(position))) {
      if (turning()) {
        odometer.doubt(); // Ticks between the last reading and the new count are lost.
      }
      restart(0);
    }
    return (int) onCounter(position);
  }

  boolean passed(int target, int direction) {
    return (long) signed24(ticks - target) * direction >= -1;
  }

  boolean atLimit(int direction) {
    return direction > 0 ? odometer.position() >= max - 1 : odometer.position() <= min + 1;
  }

  /** Returns the frame that gives the board the travel range as its counter now stands. */
  byte[] limits() {
    int slowDuty = (int) Math.round(config.slowPower() * FULL_SCALE);
    return GertbotFrames.encoderLimits(
        id, onCounter(min), onCounter(max), config.slowTicks(), slowDuty);
  }

  void poll(Map<String, Sample> samples, BoardOutput motor) throws IOException {
    read();
    long now = board.now();
    if (now != sampledAt) {
      velocity = sinceSample * 1e9 / (now - sampledAt);
    }
    sinceSample = 0;
    sampledAt = now;
    Sample sample = Sample.moving(turning()).measured(Quantity.VELOCITY, velocity);
    if (config.ticksPerRevolution() > 0) {
      sample.measured(Quantity.RPM, velocity * 60 / config.ticksPerRevolution());
    }
    samples.put(name, health.describe(sample, motor));
  }

  private long onCounter(long position) {
    return position - odometer.position() + ticks;
  }

  private static int counterFor(long position) {
    return fits24(position) ? (int) position : 0;
  }

  /** Sets the board's counter, without moving the odometer. */
  private void restart(int value) throws IOException {
    long sent = board.now();
    board.write(
        GertbotFrames.encoder(id, true, config.reversed(), value),
        () -> remember(new Count(value, errors)));
    Count count = readTwice();
    if (!near(count.ticks(), value, sent)) {
      odometer.doubt();
      remember(count);
      throw new BadReplyException("it did not take the new count of " + name);
    }
    remember(new Count(value, count.errors()));
    readAt = sent;
  }

  /** Reads until two replies in a row differ by no more than the shaft can have turned. */
  private Count readTwice() throws IOException {
    long asked = board.now();
    Count last = board.read(GertbotFrames.count(id));
    for (int i = 0; i < 5; i++) {
      long askedAgain = board.now();
      Count next = board.read(GertbotFrames.count(id));
      if (near(next.ticks(), last.ticks(), asked) && near(next.errors(), last.errors(), asked)) {
        return next;
      }
      last = next;
      asked = askedAgain;
    }
    throw new BadReplyException("the count of " + name + " keeps jumping; check the serial wiring");
  }

  private boolean near(int value, int earlier, long since) {
    return Math.abs(signed24(value - earlier)) <= (board.now() - since) * TICKS_PER_NANO + 2;
  }

  private void take(Count count) {
    int distance = signed24(count.ticks() - ticks);
    odometer.advance(distance);
    sinceSample += distance;
    if (count.errors() > errors) {
      odometer.doubt();
      health.raise(
          channel,
          Fault.warning(
              "encoder-errors",
              ("%s has lost counts (%d errors). The board follows 1000 ticks a second at most:"
                      + " turn slower or check the wiring, then reset the position.")
                  .formatted(name, count.errors())));
    }
    remember(count);
  }

  private void remember(Count count) {
    ticks = count.ticks();
    errors = count.errors();
    memory.put(name + ".count", ticks);
    memory.put(name + ".errors", errors);
  }
}
