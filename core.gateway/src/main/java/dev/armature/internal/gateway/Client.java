package dev.armature.internal.gateway;

/**
 * Who asks, and so who owns the motion and the claims that follow.
 *
 * @param origin the way in: {@code http}, {@code mqtt}, {@code bundle} or {@code gateway}
 * @param name who came that way
 */
public record Client(String origin, String name) {
  /** The gateway itself. */
  public static final Client GATEWAY = new Client("gateway", "armature");

  @Override
  public String toString() {
    return origin + ":" + name;
  }
}
