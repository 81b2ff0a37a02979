package dev.armature.driver.supermodified;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Probe;
import dev.armature.api.driver.StopMode;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The SuperModified: one shaft under closed-loop control, seen as motor, servo and encoder. */
@Component
public final class SuperModifiedDriver implements Driver {
  static final String MOTOR = "motor";
  static final String SERVO = "servo";
  static final String ENCODER = "encoder";

  private static final String KEPT = " Unset, the node keeps what its EEPROM holds.";

  /** The settings of one node. */
  @ObjectClassDefinition(name = "SuperModified")
  public @interface Config {
    @AttributeDefinition(
        name = "Address",
        description = "The node's id. 0 is the broadcast, and 1 the host.",
        min = "2",
        max = "255")
    int address() default 4;

    @AttributeDefinition(
        name = "Baud rate",
        description = "The rate that the node is set to.",
        min = "600",
        max = "115200")
    int baud() default 115_200;

    @AttributeDefinition(
        name = "Top speed (rpm)",
        description = "What power 1 means.",
        min = "0.01",
        max = "100000")
    double maxRpm() default 60;

    @AttributeDefinition(
        name = "Profiled speed",
        description = "Whether power and speed change at the profile's acceleration, or at once.")
    boolean profiledSpeed() default false;

    @AttributeDefinition(
        name = "Profiled moves",
        description = "Whether moves follow the profile, or go as fast as the motor can.")
    boolean profiledMoves() default true;

    @AttributeDefinition(
        name = "Tolerance (ticks)",
        description = "How near its target a move must end. A turn has 32768 ticks.",
        min = "0",
        max = "32768")
    int toleranceTicks() default 32;

    @AttributeDefinition(
        name = "Absolute position",
        description =
            "Whether a position that is new or lost is taken from the absolute encoder. For shafts that stay within one turn.")
    boolean absolute() default false;

    @AttributeDefinition(
        name = "Group",
        description =
            "The ids of the nodes whose acceptance masks make them follow this one, such as 17, 18.",
        required = false)
    String group();

    @AttributeDefinition(
        name = "Allow start-all",
        description =
            "Whether another controller's start-all may energise this node, whoever has claimed it.")
    boolean allowStartAll() default false;

    @AttributeDefinition(
        name = "Gain P",
        description = "The proportional gain." + KEPT,
        min = "0",
        max = "65535",
        required = false)
    int gainP();

    @AttributeDefinition(
        name = "Gain I",
        description = "The integral gain." + KEPT,
        min = "0",
        max = "65535",
        required = false)
    int gainI();

    @AttributeDefinition(
        name = "Gain D",
        description = "The derivative gain." + KEPT,
        min = "0",
        max = "65535",
        required = false)
    int gainD();

    @AttributeDefinition(
        name = "Anti-windup",
        description = "The limit of the integral term." + KEPT,
        min = "0",
        max = "4294967295",
        required = false)
    long antiWindup();

    @AttributeDefinition(
        name = "Profile acceleration (ticks/s²)",
        description = "Also the deceleration." + KEPT,
        min = "1",
        max = "4294967295",
        required = false)
    long profileAcceleration();

    @AttributeDefinition(
        name = "Profile velocity (ticks/s)",
        description = "The fastest that a profiled move goes." + KEPT,
        min = "1",
        max = "4294967295",
        required = false)
    long profileVelocity();

    @AttributeDefinition(
        name = "Current limit (mA)",
        description = "The average current that the motor can take." + KEPT,
        min = "0",
        max = "65535",
        required = false)
    int currentLimitMa();

    @AttributeDefinition(
        name = "Current limit duration (ms)",
        description = "How long the current may stay over its limit." + KEPT,
        min = "0",
        max = "65535",
        required = false)
    int currentLimitMs();
  }

  @Override
  public DriverType type() {
    return DriverType.serial(
            "supermodified", "SuperModified", Config.class, SuperModifiedFrames.TURNAROUND)
        .channels(DeviceKind.MOTOR, MOTOR)
        .channels(DeviceKind.SERVO, NodeServoConfig.class, SERVO)
        .channels(DeviceKind.ENCODER, ENCODER);
  }

  @Override
  public Controller open(ControllerContext context) {
    return new SuperModifiedController(context, context.settings(Config.class));
  }

  /** Pads, since a node takes 200 ms to drop half a frame; then leaves room for an error frame. */
  @Override
  public List<Frame> resync() {
    return List.of(
        Frame.of(SuperModifiedFrames.padding(), SuperModifiedFrames.TURNAROUND.multipliedBy(4)));
  }

  @Override
  public List<Frame> broadcastStop(StopMode mode) {
    NodeCommand command = mode == StopMode.HOLD ? NodeCommand.GLOBAL_HALT : NodeCommand.GLOBAL_STOP;
    return List.of(
        Frame.of(SuperModifiedFrames.afterFiller(SuperModifiedFrames.broadcast(command))));
  }

  @Override
  public Optional<Probe> probe() {
    return Optional.of(
        Probe.of(
            List.of(115_200, 57_600, 9600),
            SuperModifiedFrames.FIRST_NODE,
            SuperModifiedFrames.LAST_NODE,
            SuperModifiedFrames::identify));
  }
}
