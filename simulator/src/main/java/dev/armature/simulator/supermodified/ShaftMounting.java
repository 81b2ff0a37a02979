package dev.armature.simulator.supermodified;

import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.Shaft;

/**
 * The motor that a node drives, and the sweep over which its shaft counts as a servo. In ticks.
 *
 * @param topSpeed in ticks per second: half as much again as is asked of it, and at least 120 rpm
 */
record ShaftMounting(double topSpeed, double sweepStart, double sweep) {
  static final int TURN = 32_768;

  static ShaftMounting of(BoardSettings settings) {
    double min = settings.number("servo.minDegrees", 0);
    double max = settings.number("servo.maxDegrees", 180);
    return new ShaftMounting(
        Math.max(120, 1.5 * settings.number("maxRpm", 60)) * TURN / 60,
        (min + settings.number("servo.offsetDegrees", 0)) * TURN / 360,
        (max - min) * TURN / 360);
  }

  Shaft asServo(Shaft shaft) {
    double fromMiddle = Math.IEEEremainder(shaft.position() - sweepStart - sweep / 2, TURN);
    return new Shaft(shaft.drive(), 0.5 + fromMiddle / sweep, shaft.speed() / sweep);
  }
}
