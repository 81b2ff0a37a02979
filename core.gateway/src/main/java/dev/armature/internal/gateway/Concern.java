package dev.armature.internal.gateway;

/**
 * Something that is wrong with a safeguard.
 *
 * @param safeguard a short stable name, such as {@code broker}
 * @param failing false for what is only unproven, which is shown while the health stays ok
 */
public record Concern(String safeguard, boolean failing, String message) {
  /** For a bundle whose code blocks or has thrown. */
  public static Concern ofBundle(String symbolicName, String message) {
    return new Concern("bundle " + symbolicName, true, message);
  }
}
