package dev.armature.simulator.gertbot;

import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import dev.armature.simulator.gertbot.GertbotReceiver.Request;

/** A servo that follows its pulses at once, and the firmware that slows them down. */
final class ServoDrive {
  private boolean pulsing;
  private double position = 0.5;
  private double from = 0.5;
  private double to = 0.5;
  private long startedAt;
  private double topSpeed;
  private double rampSeconds;
  private double seconds;
  private int sweepTenths;
  private int rampTenths;
  private int minMicros = 1000;
  private int maxMicros = 2000;

  /** Switching the pulses on takes the arm to the middle. */
  void setPulsing(boolean on, long now) {
    position = shaft(now).position();
    pulsing = on;
    from = 0.5;
    to = 0.5;
    seconds = 0;
  }

  void forgetAll(long now) {
    setPulsing(false, now);
    sweepTenths = 0;
    rampTenths = 0;
    minMicros = 1000;
    maxMicros = 2000;
  }

  /** Returns whether the values were in range. */
  boolean configure(Request request) {
    int min = request.u16(5);
    int max = request.u16(7);
    if (request.u16(1) > 1023
        || request.u8(3) > 128
        || min < 250
        || min > 1499
        || max < 1501
        || max > 3000) {
      return false;
    }
    sweepTenths = request.u16(1);
    rampTenths = request.u8(3);
    minMicros = min;
    maxMicros = max;
    return true;
  }

  void goTo(int thousandths, long now) {
    from = shaft(now).position();
    to = thousandths / 1000.0;
    startedAt = now;
    double distance = Math.abs(to - from);
    seconds = 0;
    if (sweepTenths > 0 && distance > 0) {
      double limit = 10.0 / sweepTenths;
      double acceleration = limit / (rampTenths / 10.0);
      topSpeed = Math.min(limit, Math.sqrt(distance * acceleration));
      rampSeconds = topSpeed / acceleration;
      seconds = distance / topSpeed + rampSeconds;
    }
  }

  double pulseMicros(long now) {
    return pulsing ? minMicros + shaft(now).position() * (maxMicros - minMicros) : 0;
  }

  Shaft shaft(long now) {
    if (!pulsing) {
      return new Shaft(Drive.RELEASED, position, 0);
    }
    double elapsed = (now - startedAt) / 1e9;
    if (seconds == 0 || elapsed >= seconds) {
      return new Shaft(Drive.HOLDING, to, 0);
    }
    double sign = Math.signum(to - from);
    double toEnd = Math.min(elapsed, seconds - elapsed);
    double speed = toEnd < rampSeconds ? topSpeed * toEnd / rampSeconds : topSpeed;
    double covered = toEnd < rampSeconds ? speed * toEnd / 2 : topSpeed * (toEnd - rampSeconds / 2);
    return new Shaft(
        Drive.DRIVEN,
        elapsed < seconds / 2 ? from + sign * covered : to - sign * covered,
        sign * speed);
  }
}
