package dev.armature.driver.servo8;

import static dev.armature.driver.servo8.Servo8Frames.SERVOS;

import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Sample;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * What the chip must be doing, given the words that it has taken: nothing can be read back. It is
 * kept in the controller's memory, where no entries mean a chip that has just been reset.
 */
record ServoStates(Memory memory) {
  /** One bit for each servo that gets pulses. */
  private static final String ON = "on";

  private static final String SWEEPING = "sweeping";
  private static final long ALL = (1 << SERVOS) - 1;
  private static final long LOST = -1;

  /** Follows a word that the chip has taken whole. */
  void apply(int word) {
    int command = Servo8Frames.commandOf(word);
    int servo = Servo8Frames.servoOf(word);
    switch (command) {
      case Servo8Frames.ON -> memory.put(dataKey(servo), Servo8Frames.dataOf(word));
      case Servo8Frames.ALL_ON -> setAll(Servo8Frames.dataOf(word));
      case Servo8Frames.SWEEP -> setAll(LOST);
      default -> {}
    }
    memory.put(
        ON,
        switch (command) {
          case Servo8Frames.ON -> on() | 1L << servo;
          case Servo8Frames.OFF -> on() & ~(1L << servo);
          case Servo8Frames.ALL_OFF -> 0;
          default -> ALL;
        });
    memory.put(SWEEPING, command == Servo8Frames.SWEEP ? 1 : 0);
  }

  void reset() {
    apply(Servo8Frames.allOff());
    setAll(Servo8Frames.CENTRE);
  }

  boolean sweeping() {
    return memory.get(SWEEPING).orElse(0) != 0;
  }

  /** Returns whether the sweep has left some servo with a position that nobody knows. */
  boolean anyLost() {
    return IntStream.range(0, SERVOS).anyMatch(servo -> data(servo) == LOST);
  }

  /**
   * Returns a word that changes nothing. There is none while all eight are on: repeating a position
   * would move a servo whose chip has lost power unseen.
   */
  OptionalInt idleWord() {
    return IntStream.range(0, SERVOS)
        .filter(servo -> !isOn(servo))
        .map(Servo8Frames::off)
        .findFirst();
  }

  Sample sample(int servo) {
    Sample sample = Sample.moving(sweeping()).flag("pulsing", isOn(servo));
    if (data(servo) == LOST) {
      return sample;
    }
    // A servo that gets no pulses may drift.
    Quality quality = isOn(servo) ? Quality.COMMANDED : Quality.INEXACT;
    return sample.value(Quantity.POSITION, Servo8Frames.position((int) data(servo)), quality);
  }

  private long on() {
    return memory.get(ON).orElse(0);
  }

  private boolean isOn(int servo) {
    return (on() >> servo & 1) != 0;
  }

  private long data(int servo) {
    return memory.get(dataKey(servo)).orElse(Servo8Frames.CENTRE);
  }

  private void setAll(long data) {
    IntStream.range(0, SERVOS).forEach(servo -> memory.put(dataKey(servo), data));
  }

  private static String dataKey(int servo) {
    return "servo" + servo + ".data";
  }
}
