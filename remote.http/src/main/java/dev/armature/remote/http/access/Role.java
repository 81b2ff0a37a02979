package dev.armature.remote.http.access;

import dev.armature.internal.json.Json;
import dev.armature.internal.support.Labels;

/** What a login may do. Each role includes those before it. */
public enum Role {
  /** No login at all. */
  ANYONE,
  /** Reads, and stops. */
  VIEWER,
  /** Drives. */
  OPERATOR,
  /** Changes settings, installs code and manages tokens. */
  ADMIN;

  /** Returns the role of this name that a token can have, or refuses it. */
  public static Role named(String label) {
    for (Role role : values()) {
      if (role != ANYONE && Labels.of(role).equals(label)) {
        return role;
      }
    }
    throw Json.invalid(
        "There is no role " + Json.quote(label) + ". Use viewer, operator or admin.");
  }
}
