package dev.armature.driver.servo8;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.SettingsException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The 68HC705 eight-servo controller. */
@Component
public final class Servo8Driver implements Driver {
  /** In the order of their addresses. */
  static final List<String> CHANNELS =
      IntStream.range(0, Servo8Frames.SERVOS).mapToObj(servo -> "servo" + servo).toList();

  private static final String TITLE = "68HC705 eight-servo controller";

  /** The settings of one chip. */
  @ObjectClassDefinition(name = TITLE)
  public @interface Config {
    @AttributeDefinition(
        name = "YGM line",
        description = "The offset or name of the output that goes to the chip's /IRQ pin.")
    String ygm() default "17";

    @AttributeDefinition(
        name = "DAT line",
        description = "The offset or name of the output that goes to the chip's PB0.")
    String dat() default "27";

    @AttributeDefinition(
        name = "ACK line",
        description = "The offset or name of the input that comes from the chip's PB1.")
    String ack() default "22";

    @AttributeDefinition(
        name = "Reset line",
        description =
            "The offset or name of an output that goes to the chip's /RESET. Without one, a crash"
                + " while sending calls for a power cycle by hand.",
        required = false)
    String reset();

    @AttributeDefinition(
        name = "ACK time-out (ms)",
        description = "How long the chip may take over each half of a bit's handshake.",
        min = "70",
        max = "10000")
    int replyTimeoutMs() default 500;

    @AttributeDefinition(
        name = "Idle check (ms)",
        description =
            "After so long with no command, a word that changes nothing checks that the chip is"
                + " there. Each check writes to disk twice. 0 never checks.",
        min = "0",
        max = "86400000")
    int idleCheckMs() default 60_000;
  }

  @Override
  public DriverType type() {
    return DriverType.gpio("servo8", TITLE, Config.class)
        .knownByLine("ygm")
        .channels(DeviceKind.SERVO, CHANNELS.toArray(String[]::new));
  }

  @Override
  public Controller open(ControllerContext context) {
    Config config = context.settings(Config.class);
    Map<String, String> users = new HashMap<>();
    claim(users, "ygm", config.ygm());
    claim(users, "dat", config.dat());
    claim(users, "ack", config.ack());
    claim(users, "reset", config.reset());
    return new Servo8Controller(context, config);
  }

  private static void claim(Map<String, String> users, String key, String line) {
    String other = users.put(line, key);
    if (other != null) {
      throw new SettingsException(
          key,
          "%s and %s are both line %s. Give each a line of its own.".formatted(other, key, line));
    }
  }
}
