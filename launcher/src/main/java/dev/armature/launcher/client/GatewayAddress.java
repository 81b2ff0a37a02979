package dev.armature.launcher.client;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A gateway, and how to log in to it.
 *
 * @param secret the password of admin, or a token
 * @param home its home folder, if it was found through that
 * @param certificate a file of certificates to trust in place of the system's
 */
public record GatewayAddress(
    URI address, String secret, Optional<Path> home, Optional<Path> certificate) {
  /** A gateway that the user named by its address. */
  public static GatewayAddress at(String url, String secret, Optional<Path> certificate) {
    return new GatewayAddress(parse(url), secret, Optional.empty(), certificate);
  }

  static URI parse(String url) {
    URI address;
    try {
      address = new URI(url.endsWith("/") ? url : url + "/");
    } catch (URISyntaxException e) {
      throw notAnAddress();
    }
    boolean web = "http".equals(address.getScheme()) || "https".equals(address.getScheme());
    if (!web
        || address.getHost() == null
        || address.getPort() > 65535
        || address.getUserInfo() != null
        || address.getQuery() != null
        || address.getFragment() != null) {
      throw notAnAddress();
    }
    return address;
  }

  /** Does not repeat the address, which may hold a password. */
  private static Failure notAnAddress() {
    return new Failure(
        Exit.INVALID,
        "The gateway's address must be like https://rover.local:8080, with no login in it.");
  }

  public GatewayAddress withSecret(String other) {
    return new GatewayAddress(address, other, home, certificate);
  }

  @Override
  public String toString() {
    return address + home.map(folder -> " (home: " + folder + ")").orElse("");
  }
}
