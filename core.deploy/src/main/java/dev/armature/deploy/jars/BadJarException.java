package dev.armature.deploy.jars;

/** A jar cannot be used. The message is for people: the cause and the remedy. */
final class BadJarException extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean waiting;
  private final boolean codeFailed;

  BadJarException(String message) {
    this(message, false, false);
  }

  private BadJarException(String message, boolean waiting, boolean codeFailed) {
    super(message);
    this.waiting = waiting;
    this.codeFailed = codeFailed;
  }

  /** For a jar that may become usable when another is added or removed. */
  static BadJarException forNow(String message) {
    return new BadJarException(message, true, false);
  }

  /** For a jar whose own code failed. */
  static BadJarException ofCode(String message) {
    return new BadJarException(message, false, true);
  }

  static BadJarException failed(String what, String cause) {
    return ofCode(
        what + ": " + cause.replaceFirst("\\.$", "") + ". Ask its author for a mended jar.");
  }

  /**
   * Returns the root cause on one line. Holding the failure itself would hold the jar's classes.
   */
  static String describe(Throwable failure) {
    Throwable root = failure;
    for (int depth = 0; depth < 20 && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    return root.toString().lines().findFirst().orElse("");
  }

  boolean isWaiting() {
    return waiting;
  }

  boolean codeFailed() {
    return codeFailed;
  }

  String why() {
    return String.valueOf(getMessage());
  }
}
