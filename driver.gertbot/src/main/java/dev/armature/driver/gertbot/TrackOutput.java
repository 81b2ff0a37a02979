package dev.armature.driver.gertbot;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A channel with no device: off, unless it feeds a DCC track and that has been switched on. DCC
 * mode is what powers the track.
 */
final class TrackOutput extends BoardOutput {
  /** How long a track that the board does not switch off may be shorted, as by an inrush. */
  private static final long LONGEST_SHORT_NANOS = 1_000_000_000;

  private final ShortReaction reaction;
  private @Nullable Long shortedSince;
  private boolean powered;
  private int tripsBefore;

  TrackOutput(BoardLink board, int channel, ShortReaction reaction) {
    super(board, channel);
    this.reaction = reaction;
    if (reaction == ShortReaction.NOTHING) {
      health.tolerateShort(channel);
    }
  }

  @Override
  ShortReaction reaction() {
    return reaction;
  }

  @Override
  List<Channel> devices() {
    return List.of();
  }

  @Override
  int mode() {
    return powered ? GertbotFrames.MODE_DCC : GertbotFrames.MODE_OFF;
  }

  @Override
  boolean active() {
    return powered;
  }

  @Override
  void setUp(Firmware firmware, boolean kept) throws IOException {
    if (firmware.has(4)) {
      // Frees the pins that earlier settings gave this channel.
      board.write(
          GertbotFrames.endStops(id, 0, 0, 0),
          noEncoder(firmware),
          GertbotFrames.shortHotReaction(id, reaction.code()));
    }
  }

  void powerOn() throws IOException {
    if (!powered) {
      health.clear(channel);
      tripsBefore = health.trips();
      board.write(GertbotFrames.mode(id, GertbotFrames.MODE_DCC), () -> powered = true);
    }
    if (!matches(board.readSurely(GertbotFrames.motorSetUp(id)))) {
      stop(StopMode.RELEASE);
      throw new BadReplyException("it did not power the track on channel " + channel);
    }
  }

  @Override
  byte[] stopFrames(StopMode mode) {
    return GertbotFrames.mode(id, GertbotFrames.MODE_OFF);
  }

  @Override
  byte[] beginStop(StopMode mode) {
    powered = false;
    return stopFrames(mode);
  }

  @Override
  boolean confirmStop(StopMode mode) throws IOException {
    return matches(board.read(GertbotFrames.motorSetUp(id)));
  }

  /** A track has no device to show a fault on, so it is switched off with a notice. */
  @Override
  void poll(Map<String, Sample> samples) throws IOException {
    boolean tripped = tripsBefore != health.trips();
    boolean shorted = staysShorted() || (tripped && health.has(channel, "over-current"));
    if (powered && (shorted || (tripped && health.has(channel, "halt")))) {
      stop(StopMode.RELEASE);
      board
          .context()
          .notice(
              "The track on channel %d was switched off: %s."
                  .formatted(
                      channel,
                      shorted
                          ? "it is shorted, or its bridge too hot"
                          : "the HALT line was pulled low"));
    }
  }

  private boolean staysShorted() {
    if (!powered || !health.status().bridgeError(channel)) {
      shortedSince = null;
      return false;
    }
    if (shortedSince == null) {
      shortedSince = board.now();
    }
    return board.now() - shortedSince >= LONGEST_SHORT_NANOS;
  }
}
