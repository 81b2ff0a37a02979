package dev.armature.driver.gertbot;

import static dev.armature.driver.gertbot.wire.GertbotFrames.MODE_OFF;
import static dev.armature.driver.gertbot.wire.GertbotFrames.join;

import dev.armature.api.Fault;
import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.SettingsException;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.GertbotDriver.Config;
import dev.armature.driver.gertbot.GertbotDriver.Mode;
import dev.armature.driver.gertbot.settings.GertbotServoConfig;
import dev.armature.driver.gertbot.settings.MotorConfig;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.settings.StepperConfig;
import dev.armature.driver.gertbot.wire.GertbotError;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import dev.armature.driver.gertbot.wire.GertbotReplies.Firmware;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One Gertbot. Each of its {@link BoardOutput}s keeps its own state. */
final class GertbotController implements Controller {
  /** How often one output, in turn, is checked for a reset and for motion that nobody asked for. */
  private static final long AUDIT_NANOS = 250_000_000;

  private static final int SET_UP_TRIES = 3;

  private final BoardLink board;
  private final BoardHealth health;
  private final DccOperations dcc;
  private final List<BoardOutput> outputs = new ArrayList<>();
  private final List<BoardOutput> used = new ArrayList<>();
  private final List<Channel> channels = new ArrayList<>();
  private final Map<String, BoardOutput> byDevice = new HashMap<>();
  private int audits;
  private long auditedAt;
  private int auditedErrors;

  GertbotController(ControllerContext context, Config config) {
    board = new BoardLink(context, config.address(), config.together());
    health = board.health();
    List<Mode> modes =
        List.of(config.channel0(), config.channel1(), config.channel2(), config.channel3());
    List<TrackOutput> tracks = new ArrayList<>();
    for (int channel = 0; channel < 4; channel++) {
      Mode mode = modes.get(channel);
      if (channel % 2 == 1 && isPaired(channel, modes.get(channel - 1), mode)) {
        board.setReaction(channel, outputs.get(outputs.size() - 1).reaction());
        continue;
      }
      BoardOutput output = output(channel, mode);
      board.setReaction(channel, output.reaction());
      outputs.add(output);
      if (mode != Mode.OFF) {
        used.add(output);
      }
      if (mode == Mode.DCC && output instanceof TrackOutput track) {
        tracks.add(track);
      }
      for (Channel device : output.devices()) {
        channels.add(device);
        byDevice.put(device.name(), output);
      }
    }
    dcc = new DccOperations(board, tracks);
  }

  @Override
  public List<Channel> channels() {
    return List.copyOf(channels);
  }

  @Override
  public List<Operation> operations() {
    return new GertbotOperations(board, outputs, dcc).all();
  }

  @Override
  public void stopAll(StopMode mode) throws IOException {
    dcc.cancel();
    for (BoardOutput output : outputs) {
      board.unstage(output.channel);
      output.suspectStop();
    }
    // The stops go out before any read, so that no output waits for another's reply.
    List<byte[]> stops = new ArrayList<>();
    List<BoardOutput> unknown = new ArrayList<>();
    for (BoardOutput output : outputs) {
      if (output.mustReadBeforeStop(mode)) {
        unknown.add(output);
      } else {
        stops.add(join(output.hurry(mode), output.beginStop(mode)));
      }
    }
    stops.add(GertbotFrames.openDrains(board.id(0), 0));
    board.cascade().padNext();
    board.write(board.despiteSync(join(stops)));
    readAndStop(unknown, mode);
    for (int channel = 0; channel < 4; channel++) {
      switchOffIfForeign(channel);
    }
    board.stop(outputs, mode);
    if (board.read(GertbotFrames.ioSetUp(board.id(0))).openDrains() != 0) {
      board.write(GertbotFrames.openDrains(board.id(0), 0));
      if (board.readSurely(GertbotFrames.ioSetUp(board.id(0))).openDrains() != 0) {
        throw new BadReplyException("it still reports an open drain on");
      }
    }
  }

  @Override
  public void stop(String channel, StopMode mode) throws IOException {
    BoardOutput output = byDevice.get(channel);
    if (output != null) {
      board.unstage(output.channel);
      output.stop(mode);
    }
  }

  @Override
  public List<Frame> stopFrames(StopMode mode) {
    byte[] stops =
        join(
            outputs.stream()
                .map(output -> join(output.hurry(mode), output.stopFrames(mode)))
                .toList());
    byte[] all = board.despiteSync(join(stops, GertbotFrames.openDrains(board.id(0), 0)));
    return List.of(Frame.of(join(GertbotFrames.padding(), all)));
  }

  @Override
  public void setUp() throws IOException {
    board.cascade().leave(board.address());
    health.watch(false);
    Firmware firmware = board.firmware();
    for (int attempt = 1; ; attempt++) {
      health.drain();
      int lineErrors = board.cascade().lineErrors();
      board.regainSetUp();
      for (BoardOutput output : outputs) {
        output.setUp(
            firmware,
            output.tolerates(board.readSurely(GertbotFrames.motorSetUp(output.id)).mode()));
      }
      board.write(board.configuration(false));
      boolean readsBack = readsBack();
      List<Fault> refusals =
          health.drain().stream()
              .map(GertbotError::fault)
              .filter(each -> !each.blocking())
              .toList();
      if (readsBack && refusals.isEmpty() && lineErrors == board.cascade().lineErrors()) {
        break;
      }
      if (attempt == SET_UP_TRIES) {
        if (!readsBack) {
          throw new BadReplyException("its set-up does not read back as it was written");
        }
        refusals.forEach(each -> board.context().notice("While setting up: " + each.message()));
        break;
      }
    }
    health.watch(true);
    int noChange = outputs.stream().mapToInt(output -> output.noChange().value()).sum();
    board
        .cascade()
        .join(board.address(), noChange, () -> outputs.stream().anyMatch(BoardOutput::active));
    auditedAt = board.now();
    auditedErrors = errorCount();
  }

  /** An idle board costs one exchange, one more for each encoder, and an audit now and then. */
  @Override
  public Map<String, Sample> poll() throws IOException {
    board.requireSetUp();
    health.readStatus();
    boolean due = board.now() - auditedAt >= AUDIT_NANOS;
    if (due || outputs.stream().anyMatch(BoardOutput::active)) {
      health.drain();
    }
    if (auditedErrors != errorCount()) {
      int seen = errorCount();
      for (BoardOutput output : used) {
        output.audit();
      }
      auditedErrors = seen;
    } else if (due && !used.isEmpty()) {
      used.get(Math.floorMod(audits++, used.size())).audit();
    }
    if (due) {
      auditedAt = board.now();
    }
    board.requireSetUp();
    Map<String, Sample> samples = new HashMap<>();
    for (BoardOutput output : used) {
      output.poll(samples);
    }
    board.requireSetUp();
    dcc.pump();
    return samples;
  }

  @Override
  public void clearFault(String channel) throws IOException {
    BoardOutput output = byDevice.get(channel);
    if (output != null) {
      health.drain();
      IntStream.range(0, 4).filter(output::covers).forEach(health::clear);
    }
  }

  @Override
  public void stage() {
    board.stage();
  }

  @Override
  public void fire() throws IOException {
    board.fire();
  }

  private static ShortReaction trackReaction(Config config, int channel) {
    return List.of(
            config.track0_onShort(),
            config.track1_onShort(),
            config.track2_onShort(),
            config.track3_onShort())
        .get(channel);
  }

  /** Returns whether an odd channel belongs to the stepper before it. */
  private static boolean isPaired(int channel, Mode before, Mode mode) {
    String key = "channel" + channel;
    if (mode == Mode.STEPPER) {
      throw new SettingsException(
          key,
          "A stepper takes a pair of channels, and is set on the even one. Use channel%d = stepper, and leave %s off."
              .formatted(channel - 1, key));
    }
    if (before == Mode.STEPPER && mode != Mode.OFF) {
      throw new SettingsException(
          key,
          "The stepper on channel %d uses channel %d too. Leave %s off."
              .formatted(channel - 1, channel, key));
    }
    return before == Mode.STEPPER;
  }

  private BoardOutput output(int channel, Mode mode) {
    ControllerContext context = board.context();
    return switch (mode) {
      case OFF -> new TrackOutput(board, channel, ShortReaction.CHANNEL);
      case DCC ->
          new TrackOutput(board, channel, trackReaction(context.settings(Config.class), channel));
      case BRUSHED, BRUSHED_ENCODER ->
          new BrushedOutput(
              board,
              channel,
              context.settings("motor" + channel, MotorConfig.class),
              mode == Mode.BRUSHED_ENCODER);
      case STEPPER ->
          new StepperOutput(
              board,
              channel,
              context.settings("stepper" + channel, StepperConfig.class),
              () -> context.replaceHoldFrames(stopFrames(StopMode.HOLD)));
      case SERVO ->
          new ServoOutput(
              board, channel, context.settings("servo" + channel, GertbotServoConfig.class));
    };
  }

  /** A board that does not answer may still be running, so the stops go out in any case. */
  private void readAndStop(List<BoardOutput> unknown, StopMode mode) throws IOException {
    if (unknown.isEmpty()) {
      return;
    }
    try {
      for (BoardOutput output : unknown) {
        output.readBeforeStop();
      }
    } finally {
      board.write(
          board.despiteSync(join(unknown.stream().map(output -> output.beginStop(mode)).toList())));
    }
  }

  /** A channel that another program left in another mode may ignore the stop meant for ours. */
  private void switchOffIfForeign(int channel) throws IOException {
    BoardOutput owner =
        outputs.stream().filter(output -> output.covers(channel)).findFirst().orElseThrow();
    int id = board.id(channel);
    int mode = board.readSurely(GertbotFrames.motorSetUp(id)).mode();
    boolean ours =
        owner.channel == channel ? owner.tolerates(mode) : mode >= GertbotFrames.MODE_GRAY;
    if (mode != MODE_OFF && !ours) {
      board.write(GertbotFrames.mode(id, MODE_OFF));
    }
    if (owner.channel == channel && !ours && owner.mode() != MODE_OFF) {
      health.watch(false); // Stops for a mode that the board is not in fill its queue with errors.
      owner.lose();
      board.loseSetUp("channel " + channel + " is no longer in its mode");
    }
  }

  private boolean readsBack() throws IOException {
    for (BoardOutput output : used) {
      if (!output.matches(board.readSurely(GertbotFrames.motorSetUp(output.id)))) {
        return false;
      }
    }
    return true;
  }

  /** Counts line errors and board errors. After either, every output is checked. */
  private int errorCount() {
    return board.cascade().lineErrors() + health.errors();
  }
}
