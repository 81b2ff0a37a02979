package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.FULL_SCALE;
import static dev.armature.driver.gertbot.wire.GertbotFrames.MODE_OFF;
import static dev.armature.driver.gertbot.wire.GertbotFrames.MODE_SERVO;
import static dev.armature.driver.gertbot.wire.GertbotFrames.join;

import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.GertbotCascade.Start;
import dev.armature.driver.gertbot.settings.GertbotServoConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A servo. Its pulses begin with its first command, since any pulse moves it. The board can neither
 * report nor stop a slow sweep, so a stop sends the place that the clock says it has reached.
 */
final class ServoOutput extends BoardOutput {
  /**
   * A sweep between two positions from 0 to 1000, of which {@code ramp} seconds are at each end.
   */
  private record Sweep(int from, int to, long startedAt, double seconds, double ramp) {
    boolean over(long now) {
      return (now - startedAt) / 1e9 >= seconds;
    }

    int at(long now) {
      if (over(now)) {
        return to;
      }
      double t = (now - startedAt) / 1e9;
      double early = Math.max(0, ramp - t);
      double late = Math.max(0, t - (seconds - ramp));
      double atFullSpeed =
          t - ramp / 2 + (ramp == 0 ? 0 : (early * early - late * late) / (2 * ramp));
      return from + (int) Math.round((to - from) * atFullSpeed / (seconds - ramp));
    }
  }

  private final String name;
  private final GertbotServoConfig config;
  private final int sweepTenths;
  private final int rampTenths;
  private @Nullable Sweep sweep;
  private boolean pulsing;

  ServoOutput(BoardLink board, int channel, GertbotServoConfig config) {
    super(board, channel);
    this.name = "servo" + channel;
    this.config = config;
    sweepTenths = tenths("sweepSeconds", config.sweepSeconds());
    rampTenths = tenths("rampSeconds", config.rampSeconds());
    if (rampTenths > 0 && sweepTenths == 0) {
      throw new SettingsException(
          name + ".rampSeconds",
          "A ramp needs a speed to ramp up to. Set " + name + ".sweepSeconds too.");
    }
  }

  private int tenths(String key, double seconds) {
    if (Math.abs(seconds * 10 - Math.rint(seconds * 10)) > 1e-6) {
      throw new SettingsException(
          name + "." + key,
          "The board counts in tenths of a second. Round " + seconds + " to one decimal.");
    }
    return (int) Math.round(seconds * 10);
  }

  @Override
  List<Channel> devices() {
    return List.of(Channel.servo(name, this::setPosition));
  }

  @Override
  int mode() {
    return pulsing ? MODE_SERVO : MODE_OFF;
  }

  @Override
  boolean tolerates(int mode) {
    return mode == MODE_SERVO;
  }

  /** A servo that an earlier controller left holding may go on holding. */
  @Override
  boolean matches(MotorSetUp found) {
    return found.mode() == MODE_SERVO || super.matches(found);
  }

  @Override
  boolean active() {
    return sweep != null && !sweep.over(board.now());
  }

  @Override
  void setUp(Firmware firmware, boolean kept) {
    firmware.require(7, "channel" + channel, "A servo");
    pulsing &= kept;
  }

  private void setPosition(double position) throws IOException {
    int target = (int) Math.round(position * FULL_SCALE);
    long now = board.now();
    int from = sweep == null || sweepTenths == 0 ? target : sweep.at(now);
    byte[] wake = pulsing ? new byte[0] : join(GertbotFrames.mode(id, MODE_SERVO), jump(from));
    byte[] frames = join(wake, GertbotFrames.servoPosition(id, target));
    double cruise = Math.abs(target - from) * sweepTenths / 10.0 / FULL_SCALE;
    double ramp = Math.min(rampTenths / 10.0, Math.sqrt(cruise * rampTenths / 10.0));
    Sweep next =
        new Sweep(from, target, now, ramp < rampTenths / 10.0 ? 2 * ramp : cruise + ramp, ramp);
    int lineErrors = board.cascade().lineErrors();
    Runnable sent =
        () -> {
          pulsing = true;
          sweep = next;
        };
    board.start(
        Start.immediate(
            board,
            channel,
            frames,
            sent,
            () -> {
              int mode = board.read(GertbotFrames.motorSetUp(id)).mode();
              if (lineErrors != board.cascade().lineErrors() || mode != MODE_SERVO) {
                board.write(frames);
                checkSetUp();
                board.requireSetUp();
              }
            }));
  }

  /** Returns the frames that put the pulse at a position at once. */
  private byte[] jump(int position) {
    byte[] now = join(timing(0, 0), GertbotFrames.servoPosition(id, position));
    return sweepTenths == 0 ? now : join(now, timing(sweepTenths, rampTenths));
  }

  private byte[] timing(int sweepTime, int rampTime) {
    return GertbotFrames.servoSetUp(
        id, sweepTime, rampTime, config.minPulseMicros(), config.maxPulseMicros());
  }

  /** Raw frames cannot know where a slow servo is, so they end its pulses. */
  @Override
  byte[] stopFrames(StopMode mode) {
    return mode == StopMode.HOLD && sweepTenths == 0
        ? new byte[0]
        : GertbotFrames.mode(id, MODE_OFF);
  }

  @Override
  byte[] beginStop(StopMode mode) {
    long now = board.now();
    int here = sweep == null ? -1 : sweep.at(now);
    if (here >= 0) {
      sweep = new Sweep(here, here, now, 0, 0);
    }
    if (mode == StopMode.HOLD && pulsing) {
      // The target goes first, or one pulse could reach the old one with no speed limit.
      return sweepTenths == 0
          ? new byte[0]
          : join(GertbotFrames.servoPosition(id, here), jump(here));
    }
    pulsing = false;
    return stopFrames(mode);
  }

  @Override
  boolean confirmStop(StopMode mode) throws IOException {
    int found = board.read(GertbotFrames.motorSetUp(id)).mode();
    return found == MODE_OFF || pulsing || stopFrames(mode).length == 0;
  }

  @Override
  void lose() {
    pulsing = false;
  }

  @Override
  void poll(Map<String, Sample> samples) {
    Sample sample = Sample.moving(active()).flag("pulsing", pulsing);
    if (sweep != null) {
      Quality quality = pulsing && !active() ? Quality.COMMANDED : Quality.INEXACT;
      sample.value(Quantity.POSITION, (double) sweep.at(board.now()) / FULL_SCALE, quality);
    }
    samples.put(name, health.describe(sample, this));
  }
}
