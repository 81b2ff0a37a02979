package dev.armature.driver.supermodified;

import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.Step;
import dev.armature.driver.supermodified.NodeError.Reaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The operations on a node's gains, profile, current limit and reactions to errors. */
final class TuningOperations {
  static final Parameter MASK =
      Parameter.integer("mask", "The bits of an id that must match; 255 for all.");

  private static final long U16 = 0xFFFF;
  private static final long U32 = 0xFFFF_FFFFL;

  private final NodeBus bus;
  private final PowerStage stage;
  private final NodeMotion motion;
  private final NodeLink node;
  private final Step afterTuning;
  private final Map<EepromValue, Parameter> tuning = new EnumMap<>(EepromValue.class);

  TuningOperations(NodeBus bus, PowerStage stage, NodeMotion motion, Step afterTuning) {
    this.bus = bus;
    this.stage = stage;
    this.motion = motion;
    this.node = stage.node();
    this.afterTuning = afterTuning;
    tunable(EepromValue.GAIN_P, "The proportional gain.", 0, U16, "");
    tunable(EepromValue.GAIN_I, "The integral gain.", 0, U16, "");
    tunable(EepromValue.GAIN_D, "The derivative gain.", 0, U16, "");
    tunable(EepromValue.ANTI_WINDUP, "The limit of the integral term.", 0, U32, "");
    tunable(EepromValue.PROFILE_ACCELERATION, "Also the deceleration.", 1, U32, "ticks/s²");
    tunable(
        EepromValue.PROFILE_VELOCITY, "The fastest that a profiled move goes.", 1, U32, "ticks/s");
    tunable(
        EepromValue.CURRENT_LIMIT, "The average current that the motor can take.", 0, U16, "mA");
    tunable(EepromValue.CURRENT_LIMIT_DURATION, "How long it may be exceeded.", 0, U16, "ms");
  }

  private void tunable(EepromValue value, String description, long min, long max, String unit) {
    tuning.put(
        value,
        Parameter.integer(value.key(), description).range((double) min, (double) max).in(unit));
  }

  List<Operation> all() {
    List<String> reactions = Arrays.stream(Reaction.values()).map(Reaction::label).toList();
    List<String> errors = Arrays.stream(NodeError.values()).map(NodeError::label).toList();
    return List.of(
        Signature.named("read-settings", "Reads the gains, profile, current limit and mask.")
            .gives(tuning.values().toArray(Parameter[]::new))
            .gives(MASK)
            .does(arguments -> readSettings()),
        tuner(
            "set-gains",
            "the PID loop",
            EepromValue.GAIN_P,
            EepromValue.GAIN_I,
            EepromValue.GAIN_D,
            EepromValue.ANTI_WINDUP),
        tuner(
            "set-profile",
            "the motion profile",
            EepromValue.PROFILE_ACCELERATION,
            EepromValue.PROFILE_VELOCITY),
        tuner(
            "set-current-limit",
            "the current limit",
            EepromValue.CURRENT_LIMIT,
            EepromValue.CURRENT_LIMIT_DURATION),
        Signature.named("read-error-reactions", "Reads what the node does by itself on each error.")
            .gives(
                errors.stream()
                    .map(error -> Parameter.choice(error, "Its reaction.", reactions))
                    .toArray(Parameter[]::new))
            .does(arguments -> readReactions()),
        Signature.named(
                "set-error-reaction",
                "Sets what the node does by itself on an error, in the EEPROM.")
            .takes(
                Parameter.choice("error", "Which error.", errors),
                Parameter.choice("reaction", "What to do.", reactions))
            .does(this::setReaction)
            .configures());
  }

  private Operation tuner(String name, String what, EepromValue... values) {
    List<EepromValue> which = List.of(values);
    List<Parameter> parameters =
        tuning.entrySet().stream()
            .filter(entry -> which.contains(entry.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    return Signature.named(name, "Changes " + what + " in the EEPROM. What is left out stays.")
        .takes(parameters.stream().map(Parameter::optional).toArray(Parameter[]::new))
        .gives(parameters.toArray(Parameter[]::new))
        .does(arguments -> tune(which, arguments))
        .configures();
  }

  private Map<String, ?> tune(List<EepromValue> values, Arguments arguments) throws IOException {
    boolean profile = values.contains(EepromValue.PROFILE_VELOCITY);
    if (profile) {
      motion.requireRest();
    }
    for (EepromValue value : values) {
      if (arguments.has(value.key())) {
        value.write(node, arguments.longInteger(value.key()));
      }
    }
    if (profile) {
      afterTuning.run();
    }
    return read(values);
  }

  private Map<String, ?> readSettings() throws IOException {
    List<EepromValue> values = new ArrayList<>(tuning.keySet());
    values.add(EepromValue.ACCEPTANCE_MASK);
    return read(values);
  }

  private Map<String, ?> read(List<EepromValue> values) throws IOException {
    Map<String, Long> results = new HashMap<>();
    for (EepromValue value : values) {
      results.put(value.key(), value.read(node));
    }
    return results;
  }

  private Map<String, ?> readReactions() throws IOException {
    List<Long> table = stage.readReactions();
    Map<String, String> results = new HashMap<>();
    for (NodeError error : NodeError.values()) {
      results.put(error.label(), Reaction.of(table.get(error.reactionIndex())).label());
    }
    return results;
  }

  private Map<String, ?> setReaction(Arguments arguments) throws IOException {
    // The reply may take seconds, for which no stop could be sent to any node.
    bus.requireRest();
    NodeError error = NodeError.valueOf(constant(arguments.text("error")));
    List<Long> table = new ArrayList<>(stage.readReactions());
    table.set(
        error.reactionIndex(), Reaction.valueOf(constant(arguments.text("reaction"))).value());
    EepromValue.ERROR_REACTIONS.write(node, table);
    stage.readReactions();
    return Map.of();
  }

  private static String constant(String label) {
    return label.toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
