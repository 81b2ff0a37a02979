package dev.armature.driver.gertbot;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.settings.EncoderConfig;
import dev.armature.driver.gertbot.settings.GertbotServoConfig;
import dev.armature.driver.gertbot.settings.MotorConfig;
import dev.armature.driver.gertbot.settings.ShortReaction;
import dev.armature.driver.gertbot.settings.StepperConfig;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The Gertbot: four channels, each for a brushed motor, half a stepper, a servo or a track. */
@Component
public final class GertbotDriver implements Driver {
  private static final String MODE =
      "What is connected. A stepper goes on channel 0 or 2, and uses the next too.";

  /** What a channel drives. */
  public enum Mode {
    OFF,
    BRUSHED,
    BRUSHED_ENCODER,
    STEPPER,
    SERVO,
    DCC
  }

  /** How commands that are given together start together. */
  public enum Together {
    SYNC,
    DIRECT
  }

  /** The settings of one board. Each kind of channel has a file of its own. */
  @ObjectClassDefinition(name = "Gertbot")
  public @interface Config {
    @AttributeDefinition(
        name = "Address",
        description = "The board's number. Boards leave the factory as 3.",
        min = "0",
        max = "3")
    int address() default 3;

    @AttributeDefinition(
        name = "Baud rate",
        description = "The speed that the boards are at: 57600 unless set-baud has changed it.",
        options = {
          @Option(value = "19200"),
          @Option(value = "38400"),
          @Option(value = "57600"),
          @Option(value = "115200"),
          @Option(value = "230400")
        })
    int baud() default 57600;

    @AttributeDefinition(name = "Channel 0 (A)", description = MODE)
    Mode channel0() default Mode.OFF;

    @AttributeDefinition(name = "Channel 1 (B)", description = MODE)
    Mode channel1() default Mode.OFF;

    @AttributeDefinition(name = "Channel 2 (C)", description = MODE)
    Mode channel2() default Mode.OFF;

    @AttributeDefinition(name = "Channel 3 (D)", description = MODE)
    Mode channel3() default Mode.OFF;

    @AttributeDefinition(
        name = "Start together by",
        description = "Sync mode, or a direct command wherever one can say what is asked.")
    Together together() default Together.SYNC;

    @AttributeDefinition(name = "track0: On a short", description = ShortReaction.HELP)
    ShortReaction track0_onShort() default ShortReaction.CHANNEL;

    @AttributeDefinition(name = "track1: On a short", description = ShortReaction.HELP)
    ShortReaction track1_onShort() default ShortReaction.CHANNEL;

    @AttributeDefinition(name = "track2: On a short", description = ShortReaction.HELP)
    ShortReaction track2_onShort() default ShortReaction.CHANNEL;

    @AttributeDefinition(name = "track3: On a short", description = ShortReaction.HELP)
    ShortReaction track3_onShort() default ShortReaction.CHANNEL;
  }

  @Override
  public DriverType type() {
    return DriverType.serial("gertbot", "Gertbot", Config.class, GertbotFrames.TURNAROUND)
        .channels(DeviceKind.MOTOR, MotorConfig.class, "motor0", "motor1", "motor2", "motor3")
        .channels(DeviceKind.STEPPER, StepperConfig.class, "stepper0", "stepper2")
        .channels(
            DeviceKind.SERVO, GertbotServoConfig.class, "servo0", "servo1", "servo2", "servo3")
        .channels(
            DeviceKind.ENCODER,
            EncoderConfig.class,
            "encoder0",
            "encoder1",
            "encoder2",
            "encoder3");
  }

  @Override
  public Controller open(ControllerContext context) {
    return new GertbotController(context, context.settings(Config.class));
  }

  @Override
  public List<Frame> resync() {
    return List.of(Frame.of(GertbotFrames.padding()));
  }

  /** Padding comes first: inside a half-sent step command, a stop's bytes are six million steps. */
  @Override
  public List<Frame> broadcastStop(StopMode mode) {
    byte[] stop = mode == StopMode.HOLD ? GertbotFrames.stopAll() : GertbotFrames.powerOff();
    return List.of(Frame.of(GertbotFrames.join(GertbotFrames.padding(), stop, stop)));
  }

  @Override
  public Optional<Probe> probe() {
    List<Integer> bauds = List.of(57600, 115200, 38400, 19200, 230400);
    return Optional.of(Probe.of(bauds, 0, 3, GertbotFrames::identify).needing(0xA0));
  }
}
