package dev.armature.remote.http.access;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import dev.armature.internal.support.Labels;
import jakarta.servlet.ServletRequest;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Who sent a request.
 *
 * @param name {@code admin}, or a token's name
 */
public record Login(String name, Role role) {
  /** The origin of every {@link Client} that comes this way. */
  public static final String ORIGIN = "http";

  /** Whoever has the password. */
  public static final Login ADMIN = new Login("admin", Role.ADMIN);

  private static final Login NOBODY = new Login("", Role.ANYONE);
  private static final String ATTRIBUTE = Login.class.getName();
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /** Returns the login that {@link LoginFilter} found. A request that did not pass it has none. */
  public static Login of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Login login ? login : NOBODY;
  }

  void attachTo(ServletRequest request) {
    request.setAttribute(ATTRIBUTE, this);
  }

  /** Returns the refusal of text that cannot name a token or a client. */
  public static Optional<RuntimeException> refusalOfName(String what, String text) {
    if (NAME.matcher(text).matches()) {
      return Optional.empty();
    }
    return Optional.of(
        Json.invalid(
            "%s cannot be %s. Use up to 64 letters, digits, dots, hyphens and underscores, beginning with a letter or digit."
                .formatted(what, Json.quote(text))));
  }

  /** Throws a 401 or a 403 unless this login has a role. */
  public void require(Role needed) {
    if (role.compareTo(needed) >= 0) {
      return;
    }
    if (role == Role.ANYONE) {
      throw unauthorized("This needs a login.");
    }
    throw new Problem(
        403,
        "forbidden",
        "This needs the role %s, and the token %s has the role %s. Use another token."
            .formatted(Labels.of(needed), name, Labels.of(role)));
  }

  static Problem unauthorized(String cause) {
    return new Problem(
        401,
        "unauthorized",
        cause + " Log in as admin with the password in data/admin.password, or send a token.");
  }

  /** Returns one of this login's clients; the id is empty for one that gave none. */
  public Client client(String id) {
    return new Client(ORIGIN, id.isEmpty() ? name : name + "/" + id);
  }

  /** Returns whether a client is one of this login's. */
  public boolean owns(Client client) {
    return client.origin().equals(ORIGIN)
        && (client.name().equals(name) || client.name().startsWith(name + "/"));
  }
}
