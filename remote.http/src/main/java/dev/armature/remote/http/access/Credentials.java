package dev.armature.remote.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;

/**
 * What an Authorization header holds.
 *
 * @param user empty for a bearer token
 * @param hash the secret's hash. Only hashes are kept and compared, so the time that a comparison
 *     takes says nothing of a secret.
 */
record Credentials(String user, String hash) {
  /** Reads a Basic or Bearer header. Anything else gives nothing. */
  static Optional<Credentials> parse(String header) {
    String[] parts = header.strip().split(" ", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
      return Optional.of(new Credentials("", hash(parts[1].strip())));
    }
    if (parts.length != 2 || !parts[0].equalsIgnoreCase("Basic")) {
      return Optional.empty();
    }
    try {
      String[] pair = new String(Base64.getDecoder().decode(parts[1].strip()), UTF_8).split(":", 2);
      return pair.length == 2
          ? Optional.of(new Credentials(pair[0], hash(pair[1])))
          : Optional.empty();
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  /** Needs no salt or slow hash, because a token is 256 random bits. */
  static String hash(String secret) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8));
      return HexFormat.of().formatHex(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
