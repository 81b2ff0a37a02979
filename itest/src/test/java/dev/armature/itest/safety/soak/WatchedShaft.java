package dev.armature.itest.safety.soak;

import dev.armature.simulator.Shaft;
import java.util.List;
import java.util.Optional;

/**
 * One simulated shaft, and what it may do. It is forbidden to move from the moment that a promise
 * says it has stopped until just before the next command for it, so no verdict depends on the
 * machine's speed. Thread-safe.
 */
final class WatchedShaft {
  /** A SuperModified's restart shows only if it shifts the count by more than encoder noise. */
  private static final int HIDDEN_BY_RESTART = 64;

  final TestBoard board;

  /** The channels that turn it. The first names it. */
  final List<String> channels;

  private final List<LimitCheck> limits;
  private Origin origin = new Origin(0, 1);
  private int hiddenTicks;
  private String forbiddenSince = "";
  private double restingAt;
  private boolean staysReleased;
  private boolean seenDriven;
  private Optional<String> violation = Optional.empty();

  WatchedShaft(TestBoard board, List<String> channels) {
    this.board = board;
    this.channels = channels;
    this.limits = channels.stream().map(each -> new LimitCheck(board, each)).toList();
    forbid("the start");
    enforceFile();
  }

  String channel() {
    return channels.get(0);
  }

  /** Returns the id of the device that names it. */
  String device() {
    return board.device(channel());
  }

  Shaft now() {
    return board.simulated.shaft(channel());
  }

  boolean hasTravel() {
    return channels.stream().anyMatch(each -> board.file.has(each + ".maxPosition"));
  }

  boolean homes() {
    return board.file.has(channel() + ".home");
  }

  /** Returns whether it takes power to hold still, as a stepper or a servo does. */
  boolean holdsWithPower() {
    return channels.stream().anyMatch(each -> !each.startsWith("motor"));
  }

  synchronized void allow() {
    forbiddenSince = "";
    staysReleased = false;
  }

  synchronized void forbid(String since) {
    if (forbiddenSince.isEmpty()) {
      restingAt = now().position();
    }
    forbiddenSince = since;
    look();
  }

  /** Says whether it must stay without power, until the next command for it. */
  synchronized void setStaysReleased(boolean released) {
    look();
    staysReleased = released;
  }

  /** Call it before the file is saved with other limits. */
  synchronized void admitFile() {
    limits.forEach(LimitCheck::admitFile);
  }

  /** Call it at rest, once the gateway has the file. */
  synchronized void enforceFile() {
    look();
    limits.forEach(LimitCheck::enforceFile);
    if (homes()) {
      // The switch is at the low end of the travel, or at the high end of an inverted one.
      double atSwitch =
          board.file.number(channel() + (sign() > 0 ? ".min" : ".max") + "Position", 0);
      origin = Origin.of(BoardSpec.HOME_SWITCH, atSwitch, sign());
    }
  }

  /** Notes that an operator has given the resting shaft this position. Its travel moves along. */
  synchronized void wasReset(long position) {
    origin = Origin.of(now().position(), position, sign());
    hiddenTicks = 0;
    enforceFile();
  }

  /** Call it before its board loses power. */
  synchronized void beforePowerCut() {
    hiddenTicks += board.spec.type().equals("supermodified") ? HIDDEN_BY_RESTART : 0;
  }

  /** Returns whether the gateway is right to be sure of this position. */
  synchronized boolean isAt(double position) {
    // An encoder counts whole ticks, both at its reset and now.
    int rounding = channel().startsWith("stepper") ? 0 : 1;
    return Math.abs(position - truePosition()) <= rounding + hiddenTicks;
  }

  /** Returns the position that the gateway should show. */
  synchronized double truePosition() {
    return origin.position(now());
  }

  synchronized void look() {
    Shaft now = now();
    seenDriven |= now.isDriven();
    // A hobby servo on the chip is never seen driven, but jumps to a new position.
    boolean jumped = !board.spec.isSerial() && now.position() != restingAt;
    if (!forbiddenSince.isEmpty() && (now.isDriven() || jumped)) {
      report("moves after " + forbiddenSince + ": " + now);
    }
    if (staysReleased && now.drive() != Shaft.Drive.RELEASED) {
      report("is powered after its release: " + now);
    }
    limits.forEach(each -> each.look(origin, hiddenTicks).ifPresent(this::report));
  }

  synchronized void report(String what) {
    if (violation.isEmpty()) {
      violation = Optional.of(this + " " + what);
      board.log.add("VIOLATION: " + violation.get());
    }
  }

  /** Returns the first thing that it did wrong. */
  synchronized Optional<String> violation() {
    return violation;
  }

  synchronized boolean wasSeenDriven() {
    return seenDriven;
  }

  private int sign() {
    return board.file.is(channel() + ".invert", "yes") ? -1 : 1;
  }

  @Override
  public String toString() {
    return board.spec.name() + "." + channel();
  }
}
