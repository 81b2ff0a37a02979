package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.RAMP_SECONDS;

import dev.armature.api.driver.SettingsException;
import dev.armature.driver.gertbot.settings.MotorConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames.Ramps;
import java.util.Optional;

/** A brushed motor's ramps, and for how long one may keep it turning after a stop or reversal. */
final class MotorRamps {
  private static final long MARGIN_NANOS = 100_000_000;

  private final Ramps codes;
  private long endsAt;

  MotorRamps(String name, MotorConfig config, long now) {
    codes =
        new Ramps(
            code(name + ".rampUpSeconds", config.rampUpSeconds()),
            code(name + ".rampDownSeconds", config.rampDownSeconds()),
            code(name + ".rampHaltSeconds", config.rampHaltSeconds()));
    endsAt = now;
  }

  Ramps codes() {
    return codes;
  }

  /** Returns the ramps with which a plain stop takes no longer than a halt, if they differ. */
  Optional<Ramps> hurried() {
    return codes.halt() < codes.down()
        ? Optional.of(new Ramps(codes.up(), codes.halt(), codes.halt()))
        : Optional.empty();
  }

  /** Notes that the board has begun to ramp the motor down, along either ramp. */
  void begin(long now) {
    double seconds = RAMP_SECONDS.get(Math.max(codes.down(), codes.halt()));
    endsAt = now + (seconds == 0 ? 0 : (long) (seconds * 1e9) + MARGIN_NANOS);
  }

  boolean isUnderWay(long now) {
    return now - endsAt < 0;
  }

  private static int code(String key, double seconds) {
    int code = RAMP_SECONDS.indexOf(Math.abs(seconds));
    if (code < 0) {
      throw new SettingsException(
          key,
          "The board has no ramp of %s seconds. Use one of %s.".formatted(seconds, RAMP_SECONDS));
    }
    return code;
  }
}
