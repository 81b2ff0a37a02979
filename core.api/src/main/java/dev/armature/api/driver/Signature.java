package dev.armature.api.driver;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The name, arguments and results of an {@link Operation} or a {@link Procedure}. Immutable. */
public final class Signature {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]*");

  private final String name;
  private final String description;
  private final List<Parameter> arguments;
  private final List<Parameter> results;

  private Signature(
      String name, String description, List<Parameter> arguments, List<Parameter> results) {
    this.name = name;
    this.description = description;
    this.arguments = arguments;
    this.results = results;
  }

  /** Starts a signature. The name is lower case with hyphens, such as {@code read-adc}. */
  public static Signature named(String name, String description) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "An operation's name is lower-case letters, digits and hyphens: " + name);
    }
    return new Signature(name, description, List.of(), List.of());
  }

  /** Adds arguments. None may be called {@code timeoutMs} or {@code untilStopped}. */
  public Signature takes(Parameter... more) {
    return new Signature(name, description, join(arguments, more), results);
  }

  /** Adds results. */
  public Signature gives(Parameter... more) {
    return new Signature(name, description, arguments, join(results, more));
  }

  /** Returns the operation of this signature that runs this code. */
  public Operation does(Operation.Body body) {
    return new Operation(this, body);
  }

  /** Returns the procedure of this signature that runs this code. */
  public Procedure guides(Procedure.Body body) {
    return new Procedure(this, body);
  }

  private static List<Parameter> join(List<Parameter> first, Parameter... more) {
    return Stream.concat(first.stream(), Stream.of(more)).toList();
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  public List<Parameter> arguments() {
    return arguments;
  }

  public List<Parameter> results() {
    return results;
  }
}
