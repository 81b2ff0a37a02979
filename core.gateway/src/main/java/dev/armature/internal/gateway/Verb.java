package dev.armature.internal.gateway;

import static dev.armature.api.driver.Parameter.integer;
import static dev.armature.api.driver.Parameter.number;

import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.internal.support.Labels;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What can be asked of a device. This is the only description of the verbs: every front end derives
 * from it, and the runtime does not compile until it handles each one.
 */
public enum Verb {
  POWER(
      Effect.RUNS,
      "Drives a motor.",
      List.of(number("value", "The fraction of full power, from -1 to 1.").range(-1, 1))),
  SPEED(
      Effect.RUNS,
      "Turns a motor or a stepper at a signed speed.",
      List.of(
          number("rpm", "A motor's speed.").in("rpm"),
          number("rate", "A stepper's speed.").in("steps/s"))),
  MOVE(
      Effect.MOVES,
      "Moves by a signed distance.",
      List.of(integer("steps", "The distance, in steps or ticks.")),
      rate()),
  MOVE_TO(
      Effect.MOVES,
      "Moves to a position.",
      List.of(integer("position", "The target, in steps or ticks.")),
      rate()),
  POSITION(
      Effect.MOVES,
      "Turns a servo.",
      List.of(
          number("value", "The position, from 0 to 1.").range(0, 1),
          number("degrees", "The angle.").in("degrees"))),
  RESET(
      Effect.NONE,
      "Declares where the shaft is.",
      List.of(integer("position", "The position, in steps or ticks.").orElse(0L))),
  STOP(Effect.STOPS, "Ends motion, and holds the shaft where the hardware can.", List.of()),
  RELEASE(Effect.STOPS, "Ends motion, and removes drive.", List.of()),
  KEEPALIVE(Effect.NONE, "Renews the time-out of the caller's motion.", List.of()),
  HOME(Effect.MOVES, "Finds the position by running to an end-stop.", List.of()),
  CLEAR_FAULT(Effect.NONE, "Forgets the faults that block motion.", List.of());

  /** What a verb does to the shaft. */
  public enum Effect {
    /** Nothing. */
    NONE,
    /** It starts motion that goes on until it is stopped. It takes a {@link Lifetime}. */
    RUNS,
    /** It starts motion that ends by itself. It takes a lifetime, and can be waited for. */
    MOVES,
    /** It ends motion, and is never refused. */
    STOPS
  }

  private final Effect effect;
  private final List<Parameter> amounts;
  private final List<Parameter> options;
  private final Signature signature;

  Verb(Effect effect, String description, List<Parameter> amounts, Parameter... options) {
    this.effect = effect;
    this.amounts = amounts;
    this.options = List.of(options);
    this.signature =
        Signature.named(label(), description)
            .takes(amounts.toArray(Parameter[]::new))
            .takes(options);
  }

  private static Parameter rate() {
    return number("rate", "Steps or ticks per second, above 0.").optional();
  }

  /** Returns the verb that users call this, such as {@code move-to}. */
  public static Optional<Verb> named(String label) {
    return Stream.of(values()).filter(verb -> verb.label().equals(label)).findFirst();
  }

  /** Returns the verb that stops and that users call this, in any letter case. */
  public static Optional<Verb> stopNamed(String label) {
    return named(label.strip().toLowerCase(Locale.ROOT)).filter(Verb::stops);
  }

  public String label() {
    return Labels.of(this);
  }

  public Effect effect() {
    return effect;
  }

  /** Returns the ways to say how much. If there are any, a command has exactly one of them. */
  public List<Parameter> amounts() {
    return amounts;
  }

  /** Returns the arguments that a command may add. */
  public List<Parameter> options() {
    return options;
  }

  /** Returns the arguments that every command has. A choice of amounts is not among them. */
  public List<Parameter> required() {
    return (amounts.size() > 1 ? options : signature.arguments())
        .stream().filter(Parameter::isRequired).toList();
  }

  /** Returns the name, the description and all the arguments. */
  public Signature signature() {
    return signature;
  }

  public boolean stops() {
    return effect == Effect.STOPS;
  }

  /** Returns whether sending it twice does the same as sending it once. */
  public boolean isRepeatable() {
    return this != MOVE;
  }
}
