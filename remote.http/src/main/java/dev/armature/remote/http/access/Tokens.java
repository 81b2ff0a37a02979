package dev.armature.remote.http.access;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import dev.armature.internal.json.Problem;
import dev.armature.internal.settings.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The bearer tokens and their file. Changes are made one at a time. A look-up never waits for the
 * disk.
 */
public final class Tokens {
  private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);
  private static final long FORMAT = 1;
  private static final int MAX_TOKENS = 256;

  /** One token, without its secret. */
  public record Token(Login login, Instant created, String hash) {
    /** Returns what may be shown of it. */
    public JsonObject json() {
      return new JsonObject()
          .with("name", login.name())
          .with("role", login.role())
          .with("created", created);
    }
  }

  /** A new token, with its secret, which is shown only once. */
  public record Issued(Token token, String secret) {}

  private final Path file;
  private volatile List<Token> tokens = List.of();

  /** Why a revocation is not on disk yet; empty if all are. */
  private volatile String unsaved = "";

  /** Why the file could not be read, if so. It is then left as it is. */
  private final Optional<String> damage;

  Tokens(Path file) {
    this.file = file;
    this.damage = load();
    damage.ifPresent(LOG::error);
  }

  private Optional<String> load() {
    try {
      if (Files.exists(file)) {
        Fields content = Fields.of(Json.read(Files.readAllBytes(file)));
        if (content.whole("version") != FORMAT) {
          return Optional.of(
              file + " is from a later release, so no token works. Upgrade, or delete the file.");
        }
        tokens = content.objects("tokens").stream().map(Tokens::token).toList();
      }
      return Optional.empty();
    } catch (IOException | DeviceException | DateTimeParseException e) {
      String cause = e instanceof IOException ? "cannot be read (" + e + ")" : "is damaged";
      return Optional.of(
          file + " " + cause + ", so no token works. Restore or delete it, and restart.");
    }
  }

  private static Token token(Fields fields) {
    return new Token(
        new Login(fields.text("name"), Role.named(fields.text("role"))),
        Instant.parse(fields.text("created")),
        fields.text("sha256"));
  }

  public List<Token> all() {
    return tokens;
  }

  Optional<Login> find(String hash) {
    return tokens.stream().filter(token -> token.hash().equals(hash)).map(Token::login).findAny();
  }

  /** Makes a token, and returns once it is on disk. */
  public synchronized Issued issue(String name, Role role) throws IOException {
    Optional<RuntimeException> badName = Login.refusalOfName("A token's name", name);
    if (badName.isPresent()) {
      throw badName.get();
    }
    if (name.equalsIgnoreCase(Login.ADMIN.name()) || named(name).isPresent()) {
      throw new DeviceException(
          Reason.REFUSED, "The name " + name + " is taken. Choose another, or revoke that token.");
    }
    if (tokens.size() >= MAX_TOKENS) {
      throw new DeviceException(
          Reason.REFUSED, "There are " + MAX_TOKENS + " tokens already. Revoke one first.");
    }
    byte[] random = new byte[32];
    new SecureRandom().nextBytes(random);
    String secret = "arm_" + Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    Token token = new Token(new Login(name, role), now, Credentials.hash(secret));
    save(Stream.concat(tokens.stream(), Stream.of(token)).toList());
    return new Issued(token, secret);
  }

  /** Removes a token at once, tells of its login, and then writes the file until that works. */
  public synchronized void revoke(String name, Consumer<Login> revoked) {
    Token token =
        named(name)
            .orElseThrow(
                () ->
                    new DeviceException(
                        Reason.UNKNOWN,
                        "There is no token " + Json.quote(name) + ". GET /tokens lists them."));
    tokens = tokens.stream().filter(other -> !other.equals(token)).toList();
    revoked.accept(token.login());
    if (unsaved.isEmpty()) {
      saveRevocations();
    }
    if (!unsaved.isEmpty()) {
      throw new Problem(Problem.INTERNAL, "unsaved", unsaved);
    }
  }

  private synchronized void saveRevocations() {
    try {
      save(tokens);
      unsaved = "";
    } catch (IOException e) {
      unsaved =
          "A token is revoked, but would work again after a restart: %s cannot be written (%s). Make room on its disk, and make it writable."
              .formatted(file, e.getClass().getSimpleName());
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(this::saveRevocations);
    }
  }

  List<Concern> concerns() {
    return Stream.of(unsaved)
        .filter(why -> !why.isEmpty())
        .map(why -> new Concern("tokens", true, why))
        .toList();
  }

  private Optional<Token> named(String name) {
    return tokens.stream().filter(token -> token.login().name().equals(name)).findAny();
  }

  private void save(List<Token> changed) throws IOException {
    if (damage.isPresent()) {
      throw new DeviceException(Reason.REFUSED, damage.get());
    }
    List<JsonObject> entries =
        changed.stream().map(token -> token.json().with("sha256", token.hash())).toList();
    AtomicFile.writePrivate(
        file, Json.write(new JsonObject().with("version", FORMAT).with("tokens", entries)));
    tokens = changed;
  }
}
