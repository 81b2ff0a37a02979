package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.MIN_STEP_RATE;
import static dev.armature.driver.gertbot.wire.GertbotFrames.join;

import dev.armature.api.driver.SettingsException;
import dev.armature.driver.gertbot.MotorOutput.EndStops;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.settings.StepperConfig;
import dev.armature.driver.gertbot.settings.StepperConfig.Home;
import dev.armature.driver.gertbot.settings.StepperConfig.Waveform;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;

/** How a stepper's settings become its mode, and the frames that set its rate and ramp. */
record StepperSetUp(String name, int id, StepperConfig config) {
  /** Checks that the settings go together. */
  void check(EndStops endStops) {
    if (config.home() != Home.OFF && !endStops.has(config.home().direction())) {
      throw new SettingsException(
          name + ".home",
          "Homing needs its end-stop. Set %s.endStop%s to active-low or active-high."
              .formatted(name, config.home()));
    }
    if (config.onShort() == ShortReaction.CHANNEL) {
      throw new SettingsException(
          name + ".onShort", "The board cannot switch off half of a stepper. Use pair instead.");
    }
    if (config.rampStartRate() > 0 && config.rampStartRate() < MIN_STEP_RATE) {
      throw new SettingsException(
          name + ".rampStartRate",
          "The slowest rate is 0.0625 steps a second. Use that, or 0 for no ramp.");
    }
  }

  /** Checks that the firmware can do what they ask. */
  void require(Firmware firmware, int channel) {
    firmware.require(4, "channel" + channel, "A stepper that keeps its position");
    if (ramped()) {
      firmware.require(8, name + ".rampStartRate", "A stepper's ramp");
    }
  }

  int mode() {
    int waveform =
        config.waveform() == Waveform.GRAY ? GertbotFrames.MODE_GRAY : GertbotFrames.MODE_PULSE;
    return config.hold() ? waveform | GertbotFrames.MODE_HOLDS : waveform;
  }

  /** Returns the frames that follow the mode: the usual rate, and no ramp. */
  byte[] setUp(Firmware firmware) {
    return join(
        GertbotFrames.stepRate(id, config.rate()),
        firmware.has(8) ? GertbotFrames.stepRamp(id, 0, 0) : new byte[0]);
  }

  /** Returns the frames that slow the stepper to its lowest rate at once. */
  byte[] crawl() {
    return join(
        ramped() ? GertbotFrames.stepRamp(id, 0, 0) : new byte[0],
        GertbotFrames.stepRate(id, MIN_STEP_RATE));
  }

  /** Returns the frames for a rate, with the ramp if that is fast enough to need one. */
  byte[] at(double rate) {
    byte[] frame = GertbotFrames.stepRate(id, rate);
    if (!ramped()) {
      return frame;
    }
    double change = Math.min(config.rampPerStep(), rate / 10);
    boolean needed = rate > config.rampStartRate() && change >= MIN_STEP_RATE;
    return join(
        frame,
        GertbotFrames.stepRamp(id, needed ? config.rampStartRate() : 0, needed ? change : 0));
  }

  private boolean ramped() {
    return config.rampStartRate() > 0;
  }
}
