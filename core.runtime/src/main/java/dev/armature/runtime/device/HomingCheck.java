package dev.armature.runtime.device;

import dev.armature.api.Fault;
import dev.armature.api.Measurement;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.Sample;
import dev.armature.internal.gateway.Client;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.util.Optional;

/** Compares the polls of one homing run with the limits, for a driver that does not know them. */
final class HomingCheck {
  /** Allows for a switch just outside the travel, and for the error of a measured rate. */
  private static final double MARGIN = 1.1;

  /** Over less time, a late poll would look like too high a rate. */
  private static final double SHORTEST_AVERAGE_SECONDS = 0.5;

  private final RuntimeContext runtime;
  private final ChannelDevice device;
  private boolean polled;
  private long position;
  private long polledAt;
  private double seconds;
  private double displacement;

  HomingCheck(RuntimeContext runtime, ChannelDevice device) {
    this.runtime = runtime;
    this.device = device;
  }

  /** Takes a poll's sample, and returns a fault if the run has passed a limit. */
  Optional<Fault> follow(Sample sample) {
    if (!sample.isMoving() || device.channel.odometer().isEmpty()) {
      if (seconds > 0 && displacement == 0) {
        String warning =
            "Its driver reports no progress while homing, so its limits were not checked.";
        runtime.journal.add(Client.GATEWAY, device.id, warning);
        runtime.events.warn(device.id + ": " + warning);
      }
      return Optional.empty();
    }
    Measurement reported = sample.values().get(Quantity.VELOCITY);
    double velocity = reported == null ? 0 : reported.value();
    advance(velocity);
    double average = seconds < SHORTEST_AVERAGE_SECONDS ? 0 : Math.abs(displacement) / seconds;
    if (device.channel.moves().isPresent()
        && Math.max(Math.abs(velocity), average) > MARGIN * device.limits.rate().max()) {
      return failed("went faster than its limit. Lower the driver's homing rate.");
    }
    if (Math.abs(displacement) > MARGIN * (device.limits.end(1) - device.limits.end(-1))) {
      return failed("went farther than its travel. Check the end-stop.");
    }
    return Optional.empty();
  }

  private void advance(double velocity) {
    long now = System.nanoTime();
    long next = device.channel.odometer().orElseThrow().position();
    if (polled) {
      double elapsed = (now - polledAt) / 1e9;
      double counted = (double) (next - position);
      double fastest =
          device.channel.moves().map(moves -> moves.rates().max()).orElse(Double.MAX_VALUE);
      // A jump is the driver setting its odometer at the switch.
      boolean jumped = Math.abs(counted) > 2 * fastest * elapsed + 1;
      displacement += jumped || (counted == 0 && velocity != 0) ? velocity * elapsed : counted;
      seconds += elapsed;
    }
    polled = true;
    position = next;
    polledAt = now;
  }

  private Optional<Fault> failed(String how) {
    device.channel.odometer().ifPresent(Odometer::doubt);
    return Optional.of(Fault.blocking("homing-failed", "Homing " + device.id + " " + how));
  }
}
