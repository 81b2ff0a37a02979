package dev.armature.driver.servo8;

import static dev.armature.driver.servo8.Servo8Driver.CHANNELS;

import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Sample;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.servo8.Servo8Driver.Config;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** One chip and its eight servos. */
final class Servo8Controller implements Controller {
  /** The silence that ends a burst of words. */
  private static final Duration BURST_GAP = Duration.ofSeconds(1);

  private final ControllerContext context;
  private final Config config;
  private final ServoStates servos;
  private final Handshake handshake;
  private long lastWordAt;

  Servo8Controller(ControllerContext context, Config config) {
    this.context = context;
    this.config = config;
    this.servos = new ServoStates(context.memory());
    this.handshake = new Handshake(context, config, servos);
    this.lastWordAt = context.nanoTime();
  }

  @Override
  public List<Channel> channels() {
    return CHANNELS.stream()
        .map(name -> Channel.servo(name, to -> send(Servo8Frames.on(CHANNELS.indexOf(name), to))))
        .toList();
  }

  @Override
  public List<Operation> operations() {
    return new Servo8Operations(this, handshake, servos, !config.reset().isEmpty()).all();
  }

  @Override
  public void stopAll(StopMode mode) throws IOException {
    if (mode == StopMode.RELEASE) {
      send(Servo8Frames.allOff());
    } else if (!endSweep()) {
      checkPresence();
    }
    // This may be the last call before the gateway ends.
    handshake.endBurst();
  }

  @Override
  public void stop(String channel, StopMode mode) throws IOException {
    if (!endSweep() && mode == StopMode.RELEASE) {
      send(Servo8Frames.off(CHANNELS.indexOf(channel)));
    }
  }

  @Override
  public List<Frame> stopFrames(StopMode mode) {
    return List.of();
  }

  @Override
  public Map<String, Sample> poll() throws IOException {
    handshake.catchUp();
    Duration idle = Duration.ofNanos(context.nanoTime() - lastWordAt);
    if (config.idleCheckMs() > 0 && idle.toMillis() >= config.idleCheckMs()) {
      checkPresence();
      handshake.endBurst();
    } else if (idle.compareTo(BURST_GAP) >= 0) {
      handshake.endBurst();
    }
    Map<String, Sample> samples = new HashMap<>();
    CHANNELS.forEach(name -> samples.put(name, servos.sample(CHANNELS.indexOf(name))));
    return samples;
  }

  /**
   * Turns all servos off if they sweep, since they then have no position to hold.
   *
   * @return whether they did
   */
  private boolean endSweep() throws IOException {
    handshake.catchUp();
    boolean sweeping = servos.sweeping();
    if (sweeping) {
      send(Servo8Frames.allOff());
    }
    return sweeping;
  }

  private void checkPresence() throws IOException {
    OptionalInt word = servos.idleWord();
    if (word.isPresent()) {
      send(word.getAsInt());
    }
  }

  void send(int word) throws IOException {
    handshake.send(word);
    lastWordAt = context.nanoTime();
  }
}
