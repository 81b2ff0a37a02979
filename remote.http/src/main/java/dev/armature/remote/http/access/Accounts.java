package dev.armature.remote.http.access;

import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.settings.HttpSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The admin's password and the tokens. */
@Component(
    service = {Accounts.class, Safeguard.class},
    property = Safeguard.NAME + "=http")
public final class Accounts implements Safeguard {
  private static final Logger LOG = LoggerFactory.getLogger(Accounts.class);

  private final Optional<String> passwordHash;
  private final Tokens tokens;

  /** Reads the files in the home folder's {@code data}. */
  @Activate
  public Accounts(BundleContext context) {
    this(Path.of(context.getProperty("armature.home"), "data"));
  }

  Accounts(Path data) {
    this.passwordHash = password(data.resolve("admin.password")).map(Credentials::hash);
    this.tokens = new Tokens(data.resolve("tokens.json"));
  }

  private static Optional<String> password(Path file) {
    String cause;
    try {
      String password = Files.readString(file).replace("\uFEFF", "").strip();
      if (password.length() >= HttpSettings.SHORTEST_PASSWORD) {
        return Optional.of(password);
      }
      cause = "has fewer than " + HttpSettings.SHORTEST_PASSWORD + " characters";
    } catch (IOException e) {
      cause = "cannot be read (" + e + ")";
    }
    LOG.error("{} {}, so admin cannot log in. Delete it and restart for a new one.", file, cause);
    return Optional.empty();
  }

  @Override
  public List<Concern> concerns() {
    return tokens.concerns();
  }

  public Tokens tokens() {
    return tokens;
  }

  /** Throws a 401 if a login's token has been revoked since its request began. */
  public void confirm(Login login) {
    if (!isValid(login)) {
      throw Login.unauthorized("The token has been revoked.");
    }
  }

  /** Returns false once a login's token has been revoked. */
  public boolean isValid(Login login) {
    return login.role() == Role.ANYONE
        || login.equals(Login.ADMIN)
        || tokens.all().stream().anyMatch(token -> token.login().equals(login));
  }

  /** Returns the login for an Authorization header. A token also works as a Basic password. */
  Optional<Login> authenticate(String header) {
    return Credentials.parse(header)
        .flatMap(given -> isAdmin(given) ? Optional.of(Login.ADMIN) : tokens.find(given.hash()));
  }

  private boolean isAdmin(Credentials given) {
    return given.user().equals(Login.ADMIN.name())
        && passwordHash.equals(Optional.of(given.hash()));
  }
}
