package dev.armature.driver.gertbot;

import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotFrames.DirectBits;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import dev.armature.driver.gertbot.wire.GertbotReplies.MotorSetUp;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One channel, or a stepper's pair of channels, in the mode that the settings give it. */
abstract sealed class BoardOutput permits MotorOutput, ServoOutput, TrackOutput {
  final BoardLink board;
  final BoardHealth health;
  final int channel;
  final int id;

  BoardOutput(BoardLink board, int channel) {
    this.board = board;
    this.health = board.health();
    this.channel = channel;
    this.id = board.id(channel);
  }

  /** Returns the devices on this output. */
  abstract List<Channel> devices();

  /** Returns the mode that the board should report now. */
  abstract int mode();

  /** Returns whether anything is under way, so that the board needs watching. */
  abstract boolean active();

  /**
   * Returns frames that stop this output whatever it is doing, unless the board is in sync mode.
   */
  abstract byte[] stopFrames(StopMode mode);

  /** Returns frames that shorten this output's stop when the whole board is stopped. */
  byte[] hurry(StopMode mode) {
    return new byte[0];
  }

  /** Returns whether this stop depends on a state that {@link #readBeforeStop} has yet to read. */
  boolean mustReadBeforeStop(StopMode mode) {
    return false;
  }

  void readBeforeStop() throws IOException {}

  /** Gives up what is under way, and returns the frames that stop it. */
  abstract byte[] beginStop(StopMode mode);

  /** Reads back whether the stop has taken effect. */
  abstract boolean confirmStop(StopMode mode) throws IOException;

  /**
   * Checks the firmware and writes the settings.
   *
   * @param kept whether the board still has this output in its mode, which is then not set again
   */
  abstract void setUp(Firmware firmware, boolean kept) throws IOException;

  /** Reads whatever is under way, and adds a sample for each device. */
  abstract void poll(Map<String, Sample> samples) throws IOException;

  /** Stops this output alone. */
  void stop(StopMode mode) throws IOException {
    board.stop(List.of(this), mode);
  }

  /** Called when a broadcast or raw stop may have reached the board, at an unknown time. */
  void suspectStop() {}

  /** Called when the board has lost this output's set-up. */
  void lose() {}

  /** Returns whether the board may keep this mode through a stop. */
  boolean tolerates(int mode) {
    return mode == mode();
  }

  boolean covers(int other) {
    return other == channel;
  }

  /** Returns what the board does when this output's bridge is shorted or hot. */
  ShortReaction reaction() {
    return ShortReaction.CHANNEL;
  }

  /** Returns a mask of the header's pins that this output uses. */
  int pins() {
    return 0;
  }

  DirectBits noChange() {
    return GertbotFrames.directNoChange(channel, false);
  }

  boolean matches(MotorSetUp found) {
    return found.mode() == mode();
  }

  /** Checks for a lost set-up, and for motion that was not commanded. */
  void audit() throws IOException {
    checkSetUp();
  }

  /** Returns the frame that frees the pins of an encoder from earlier settings. */
  final byte[] noEncoder(Firmware firmware) {
    return firmware.has(5) ? GertbotFrames.encoder(id, false, false, 0) : new byte[0];
  }

  /** Reads the set-up back, which is the only way to notice a reset. */
  final MotorSetUp checkSetUp() throws IOException {
    MotorSetUp found = board.read(GertbotFrames.motorSetUp(id));
    if (!matches(found)) {
      found = board.readSurely(GertbotFrames.motorSetUp(id), found);
    }
    if (!matches(found)) {
      lose();
      board.loseSetUp("channel " + channel + " is no longer set up as it was");
    }
    return found;
  }
}
