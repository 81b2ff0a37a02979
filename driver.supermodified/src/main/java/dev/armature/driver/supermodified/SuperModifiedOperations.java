package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.SuperModifiedDriver.MOTOR;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Operation.Effect;
import dev.armature.api.driver.Operation.Output;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.Step;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All of a node's operations, of which those that energise and commission it are here. */
final class SuperModifiedOperations {
  private static final String NEXT = "next";

  private final ControllerContext context;
  private final NodeBus bus;
  private final PowerStage stage;
  private final NodeMotion motion;
  private final NodeLink node;
  private final TuningOperations tuning;

  /** The last values written with the two commands that cannot be read back. */
  private final Map<NodeCommand, Integer> written = new EnumMap<>(NodeCommand.class);

  SuperModifiedOperations(
      ControllerContext context,
      NodeBus bus,
      PowerStage stage,
      NodeMotion motion,
      Step afterTuning) {
    this.context = context;
    this.bus = bus;
    this.stage = stage;
    this.motion = motion;
    this.node = stage.node();
    this.tuning = new TuningOperations(bus, stage, motion, afterTuning);
  }

  List<Operation> all() {
    return Stream.of(
            tuning.all(),
            shaftOperations(),
            commissioningOperations(),
            new NodePinOperations(node).all())
        .flatMap(List::stream)
        .toList();
  }

  private List<Operation> shaftOperations() {
    return List.of(
        Signature.named("read-position", "Reads both encoders as the node has them.")
            .gives(
                Parameter.integer("incremental", "The count since the node was last started.")
                    .in("ticks"),
                Parameter.integer("absolute", "The place within one turn.").in("ticks"),
                Parameter.number("degrees", "The same as an angle.").in("°"))
            .does(arguments -> readPosition()),
        Signature.named("zero-count", "Zeroes the node's own count. The encoder's position stays.")
            .does(arguments -> zeroCount()),
        Signature.named("start", "Energises a released motor, which then holds its position.")
            .does(arguments -> start())
            .affects(Effect.POWERS, MOTOR)
            .switches(arguments -> Optional.of(new Output("start", true, motion::undoStart))),
        Signature.named("start-all", "Energises every node on the bus, by a broadcast.")
            .does(arguments -> startAll())
            .affects(Effect.POWERS, MOTOR)
            .switches(arguments -> Optional.of(new Output("start-all", true, this::undoStartAll))));
  }

  private List<Operation> commissioningOperations() {
    Parameter next = Parameter.text(NEXT, "What to do now.");
    return List.of(
        Signature.named("set-address", "Gives the node another id, from its next power cycle.")
            .takes(
                Parameter.integer("address", "The new id.")
                    .range(SuperModifiedFrames.FIRST_NODE, SuperModifiedFrames.LAST_NODE))
            .gives(next)
            .does(arguments -> setAddress(arguments.integer("address")))
            .configures(),
        Signature.named("set-baud", "Gives the node another baud rate, from its next power cycle.")
            .takes(Parameter.integer("baud", "The new rate.").range(600, 115_200))
            .gives(next)
            .does(
                arguments ->
                    commission(
                        NodeCommand.SET_BAUD,
                        "baud",
                        context.serial().baud(),
                        arguments.integer("baud")))
            .configures(),
        Signature.named("set-acceptance-mask", "Makes the node act on commands for other ids too.")
            .takes(TuningOperations.MASK.range(0, 255))
            .gives(next)
            .does(arguments -> setMask(arguments.integer("mask")))
            .configures());
  }

  private Map<String, ?> readPosition() throws IOException {
    long absolute = node.get(NodeCommand.GET_ABSOLUTE_POSITION);
    return Map.of(
        "incremental",
        node.get(NodeCommand.GET_POSITION),
        "absolute",
        absolute,
        "degrees",
        absolute * 360.0 / PositionCounter.TURN);
  }

  private Map<String, ?> zeroCount() throws IOException {
    motion.requireRest();
    motion.emptyBuffer();
    return Map.of();
  }

  private Map<String, ?> start() throws IOException {
    motion.requireRest();
    stage.startToHold();
    return Map.of();
  }

  /** The runtime checks this controller's claim alone, so the others must agree beforehand. */
  private Map<String, ?> startAll() throws IOException {
    List<Integer> refusing = bus.refusingStartAll(node.id());
    refuseUnless(
        refusing.isEmpty(),
        ("This would also energise nodes %s, whoever has claimed them. Set allowStartAll = true in"
                + " their settings, or run start on each.")
            .formatted(refusing));
    refuseUnless(
        bus.isStill() && bus.isFaultless(),
        "A motor on this bus is moving or has a fault. Stop it, and clear its fault, first.");
    bus.startAll(context.serial());
    return Map.of();
  }

  /** Releases this node now. The others follow at their next poll. */
  private void undoStartAll() throws IOException {
    bus.undoStartAll();
    motion.undoStart();
  }

  private Map<String, ?> setAddress(int id) throws IOException {
    refuseUnless(
        stage.group().isAlone(),
        "Other nodes would take the same id, through their acceptance masks. Set those to 255 first.");
    refuseUnless(
        id == node.id() || !bus.knows(id), "Node " + id + " is on this bus. Choose another id.");
    return commission(NodeCommand.SET_NODE_ID, "address", node.id(), id);
  }

  private Map<String, ?> commission(NodeCommand command, String setting, int present, int value)
      throws IOException {
    motion.requireRest();
    if (written.getOrDefault(command, present) != value) {
      written.put(command, -1);
      node.call(command, value);
      written.put(command, value);
    }
    return Map.of(
        NEXT,
        value == present
            ? "Nothing: the node has that already."
            : "Switch the node off and on, and set %s = %d in its settings."
                .formatted(setting, value));
  }

  private Map<String, ?> setMask(int mask) throws IOException {
    // Some firmware may use the mask at once, and follow the next command for another node.
    bus.requireRest();
    return Map.of(
        NEXT,
        stage.group().writeMask(mask)
            ? "Switch the node off and on."
            : "Nothing: the node has that mask.");
  }

  private static void refuseUnless(boolean allowed, String message) {
    if (!allowed) {
      throw new DeviceException(DeviceException.Reason.REFUSED, message);
    }
  }
}
