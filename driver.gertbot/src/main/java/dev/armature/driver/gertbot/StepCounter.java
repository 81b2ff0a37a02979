package dev.armature.driver.gertbot;

import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Odometer;
import dev.armature.driver.gertbot.StepSegment.Verdict;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the segments of a stepper into its position. */
final class StepCounter {
  private final Memory memory;
  private final Odometer odometer;

  /** Stored while a segment runs, so that the next controller knows that steps were lost. */
  private final String openKey;

  /** For each direction, {@link #travelled} when its end-stop last cut a segment short. */
  private final Map<Integer, Long> switches = new HashMap<>();

  /** Like the odometer, but never reset. */
  private long travelled;

  private @Nullable StepSegment segment;

  StepCounter(Memory memory, String name) {
    this.memory = memory;
    this.odometer = memory.odometer(name);
    this.openKey = name + ".moving";
  }

  Odometer odometer() {
    return odometer;
  }

  /** Returns the segment that the board has been given and whose end has not been seen. */
  @Nullable StepSegment segment() {
    return segment;
  }

  /** Puts the position in doubt if an earlier controller went away in the middle of a segment. */
  void inherit() {
    if (segment == null && memory.get(openKey).isPresent()) {
      lose();
    }
  }

  void open(StepSegment next) {
    segment = next;
    memory.put(openKey, 1);
  }

  /** Counts the steps taken so far. An error here is corrected when the segment is closed. */
  void progress(StepSegment open, int stepsLeft, long askedAt) {
    advance(open, stepsLeft);
    open.see(stepsLeft, askedAt);
  }

  /** Closes a segment that is at rest, and returns how it ended. */
  Verdict close(StepSegment open, int missed, boolean garbled, boolean atSwitch, long now) {
    Verdict verdict = open.judge(missed, garbled, now);
    Long place = switches.get(open.direction());
    if (!verdict.sure() && atSwitch && place != null) {
      // A switch acts at the same place each time, which tells a cut from an arrival.
      long left = open.left() - (place - travelled) * open.direction();
      if (left == 0 || left == missed || (left == open.size() && !open.wasSeenMoving())) {
        verdict = new Verdict((int) left, true);
      }
    }
    advance(open, verdict.left());
    if (!verdict.sure()) {
      lose();
    } else if (atSwitch && verdict.left() > 0 && verdict.left() < open.size()) {
      switches.put(open.direction(), travelled);
    }
    forgetSegment();
    return verdict;
  }

  /** Puts the position in doubt, since steps were taken that were not counted. */
  void lose() {
    odometer.doubt();
    switches.clear();
    forgetSegment();
  }

  private void forgetSegment() {
    segment = null;
    memory.remove(openKey);
  }

  private void advance(StepSegment open, int stepsLeft) {
    long distance = (long) (open.left() - stepsLeft) * open.direction();
    odometer.advance(distance);
    travelled += distance;
  }
}
