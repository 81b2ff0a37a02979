package dev.armature.launcher.cli;

import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.GatewayAddress;
import dev.armature.launcher.client.LocalGateways;
import dev.armature.launcher.gateway.Installation;
import dev.armature.launcher.gateway.Refusal;
import dev.armature.launcher.gateway.ScratchGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a gateway and a login, and the choice that follows from them. */
public final class GatewayChoice {
  /** Tests give a tree of their own, and so see none of the machine's gateways or devices. */
  public static final Path ROOT = Path.of(System.getProperty("armature.root", "/"));

  private static final Path HERE = Path.of("");
  private static final String CLIENT_ID = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";

  @Option(
      names = "--home",
      paramLabel = "DIR",
      description = "A local gateway's home. Default: ARMATURE_HOME, else the one that runs.")
  @Nullable String home;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "Another gateway's address. Default: ARMATURE_URL.")
  @Nullable String url;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "A file with the token. Default: the token in ARMATURE_TOKEN.")
  @Nullable Path tokenFile;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "The PEM certificate to trust at --url. Default: ARMATURE_CERTIFICATE.")
  @Nullable String certificate;

  @Option(
      names = "--client",
      paramLabel = "ID",
      description = "Who owns motion and claims. Default: ARMATURE_CLIENT, else a new id.")
  @Nullable String client;

  private final LocalGateways local = new LocalGateways(ROOT);
  private final List<Failure> unusableHomes = new ArrayList<>();
  private boolean stopping;
  private @Nullable ApiClient opened;

  private static Optional<String> given(@Nullable String option, String variable) {
    return Optional.ofNullable(option)
        .or(() -> Optional.ofNullable(System.getenv(variable)).filter(text -> !text.isBlank()));
  }

  /** Returns the client id that the user chose. */
  public Optional<String> client() {
    return given(client, "ARMATURE_CLIENT");
  }

  /** Returns the home that {@code armature run} would take. */
  public Path home() {
    return given(home, "ARMATURE_HOME").map(Path::of).orElse(HERE).toAbsolutePath().normalize();
  }

  /** Returns the gateway that is meant, or fails. */
  public ApiClient open() {
    if (opened == null) {
      opened = find().orElseThrow(this::notFound);
    }
    return opened;
  }

  /** Returns the gateway that is meant, if any runs. It never guesses between several. */
  public Optional<ApiClient> find() {
    List<GatewayAddress> targets = targets();
    Optional<Path> here = Optional.of(HERE.toAbsolutePath());
    if (!targets.isEmpty() && targets.get(0).home().equals(here)) {
      unusableHomes.clear();
    } else if (targets.size() > 1) {
      throw new Failure(
          Exit.INVALID,
          targets.stream()
              .map(target -> "--home " + target.home().orElseThrow())
              .collect(
                  Collectors.joining(
                      " or ",
                      "Several gateways run. Choose with ",
                      ". 'armature estop' stops them all.")));
    }
    return targets.stream().findFirst().map(this::open);
  }

  public ApiClient open(GatewayAddress target) {
    String id =
        client()
            .filter(given -> !stopping || given.matches(CLIENT_ID))
            .orElseGet(GatewayChoice::newClient);
    if (!id.matches(CLIENT_ID)) {
      throw new Failure(
          Exit.INVALID,
          "A client id has up to 64 letters, digits, dots, hyphens and underscores, and begins with a letter or a digit.");
    }
    return new ApiClient(target, id);
  }

  /**
   * Each command gets its own id, so that it keeps only its own motion alive and sees a takeover.
   */
  private static String newClient() {
    return "cli-" + Integer.toHexString(ThreadLocalRandom.current().nextInt());
  }

  /**
   * Keeps a stale environment variable from hindering a stop. A bad client id is replaced. A local
   * gateway gets its home's password, because it delays its answer to a wrong token.
   */
  public GatewayChoice forStop() {
    stopping = true;
    return this;
  }

  /** Returns the gateway that the user named, or else all that run on this machine. */
  public List<GatewayAddress> targets() {
    if (url != null && home != null) {
      throw new Failure(Exit.INVALID, "--url and --home each choose a gateway. Give one.");
    }
    Optional<String> address = home == null ? given(url, "ARMATURE_URL") : Optional.empty();
    if (address.isPresent()) {
      String secret =
          token()
              .orElseThrow(
                  () ->
                      new Failure(
                          Exit.DENIED,
                          "An address needs a token: set ARMATURE_TOKEN, or give --token-file."
                              + " Make one on the gateway's machine with 'armature tokens create'."));
      Optional<Path> trusted = given(certificate, "ARMATURE_CERTIFICATE").map(Path::of);
      return List.of(GatewayAddress.at(address.get(), secret, trusted));
    }
    Optional<String> token = stopping ? Optional.empty() : token();
    List<GatewayAddress> found =
        namesHome() ? local.in(home()).stream().toList() : local.all(HERE, unusableHomes::add);
    return found.stream().map(target -> token.map(target::withSecret).orElse(target)).toList();
  }

  private boolean namesHome() {
    return given(home, "ARMATURE_HOME").isPresent();
  }

  private Optional<String> token() {
    if (tokenFile == null) {
      return given(null, "ARMATURE_TOKEN").map(String::strip);
    }
    try {
      return Optional.of(Files.readString(tokenFile).strip());
    } catch (IOException e) {
      throw new Failure(Exit.INVALID, "The token file cannot be read: " + e);
    }
  }

  /** Returns a failure for each home that the search left out, where a gateway may be running. */
  public List<Failure> notStopped() {
    return unusableHomes.stream()
        .map(failure -> failure.and("If a gateway runs there, it was NOT STOPPED."))
        .toList();
  }

  public Failure notFound() {
    if (!unusableHomes.isEmpty()) {
      return unusableHomes.get(0);
    }
    return new Failure(
        Exit.NO_GATEWAY,
        namesHome()
            ? "No gateway runs in " + home() + ". Start it with 'armature run', or name another."
            : "No gateway runs here. Start 'armature run' or 'armature demo', or give --url.");
  }

  /** Does work that needs only the drivers, whether or not a gateway runs. */
  public void findOrBorrow(Printer out, Consumer<ApiClient> work) {
    find().ifPresentOrElse(work, () -> borrow(out, work));
  }

  /** Does such work with a temporary gateway in this process. */
  public void borrow(Printer out, Consumer<ApiClient> work) {
    unusableHomes.forEach(failure -> out.note(failure.detail()));
    out.note("No gateway was found, so this command runs its own for a moment.");
    var unused = Interruption.listen();
    try {
      ScratchGateway.lend(
          Installation.locate(),
          (address, password) ->
              work.accept(open(GatewayAddress.at(address.toString(), password, Optional.empty()))));
    } catch (Refusal | IOException | InterruptedException e) {
      throw new Failure(Exit.FAILED, "That gateway did not start: " + e.getMessage());
    }
  }
}
