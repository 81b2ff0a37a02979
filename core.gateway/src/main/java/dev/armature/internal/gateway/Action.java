package dev.armature.internal.gateway;

import dev.armature.api.driver.Parameter;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A verb with its arguments, in the user's direction and units.
 *
 * @param arguments by the names in the verb's signature: a {@code Long} for an integer, else a
 *     {@code Double}
 */
public record Action(Verb verb, Map<String, Number> arguments) {
  public static final Action STOP = new Action(Verb.STOP, Map.of());
  public static final Action RELEASE = new Action(Verb.RELEASE, Map.of());
  public static final Action KEEP_ALIVE = new Action(Verb.KEEPALIVE, Map.of());
  public static final Action HOME = new Action(Verb.HOME, Map.of());
  public static final Action CLEAR_FAULT = new Action(Verb.CLEAR_FAULT, Map.of());

  public static Action power(double value) {
    return new Action(Verb.POWER, Map.of("value", value));
  }

  public static Action rpm(double rpm) {
    return new Action(Verb.SPEED, Map.of("rpm", rpm));
  }

  public static Action run(double rate) {
    return new Action(Verb.SPEED, Map.of("rate", rate));
  }

  public static Action moveBy(long steps, OptionalDouble rate) {
    return move(Verb.MOVE, "steps", steps, rate);
  }

  public static Action moveTo(long position, OptionalDouble rate) {
    return move(Verb.MOVE_TO, "position", position, rate);
  }

  public static Action position(double value) {
    return new Action(Verb.POSITION, Map.of("value", value));
  }

  public static Action degrees(double degrees) {
    return new Action(Verb.POSITION, Map.of("degrees", degrees));
  }

  public static Action reset(long position) {
    return new Action(Verb.RESET, Map.of("position", position));
  }

  private static Action move(Verb verb, String name, long amount, OptionalDouble rate) {
    return new Action(
        verb,
        rate.isEmpty() ? Map.of(name, amount) : Map.of(name, amount, "rate", rate.getAsDouble()));
  }

  public boolean has(String name) {
    return arguments.containsKey(name);
  }

  public double number(String name) {
    return Objects.requireNonNull(arguments.get(name), name).doubleValue();
  }

  public long whole(String name) {
    return Objects.requireNonNull(arguments.get(name), name).longValue();
  }

  /** Returns which of its verb's {@link Verb#amounts()} this gives. */
  public Optional<Parameter> amount() {
    return verb.amounts().stream().filter(each -> has(each.name())).findFirst();
  }

  /** Returns a number as people write it: a whole one has no decimal point. */
  public static String plain(double value) {
    return value == Math.rint(value) && Math.abs(value) <= 1L << 53
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Returns the verb and its amount, such as {@code speed 60 rpm}. */
  @Override
  public String toString() {
    return amount()
        .map(each -> "%s %s %s".formatted(verb.label(), plain(number(each.name())), each.unit()))
        .orElse(verb.label())
        .strip();
  }
}
