package dev.armature.launcher.client;

import dev.armature.internal.support.Labels;

/** A command cannot go on. The message gives the cause and the remedy. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Exit exit;
  private final String code;

  public Failure(Exit exit, String message) {
    this(exit, Labels.of(exit), message);
  }

  public Failure(Exit exit, String code, String message) {
    super(message);
    this.exit = exit;
    this.code = code;
  }

  public Exit exit() {
    return exit;
  }

  /** The code of the gateway's problem, such as {@code latched}, or else the name of the exit. */
  public String code() {
    return code;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  /** The same failure, with a further sentence. */
  public Failure and(String sentence) {
    return new Failure(exit, code, detail() + " " + sentence);
  }
}
