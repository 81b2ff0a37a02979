package dev.armature.remote.http.access;

import dev.armature.internal.json.Problem;
import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.HttpSettings;
import dev.armature.remote.http.web.AsyncRequest;
import dev.armature.remote.http.web.HttpReply;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.servlet.whiteboard.Preprocessor;

/**
 * Sees every request to the server first: turns away other sites and wrong logins, and attaches the
 * {@link Login}. If this component is missing, nobody is logged in.
 */
@Component(service = Preprocessor.class)
public final class LoginFilter implements Preprocessor {
  private final Accounts accounts;
  private final OriginCheck sites;
  private final FailedLogins failures = new FailedLogins(System::nanoTime);

  /** Each failed login that waits keeps a connection open. */
  private final Semaphore waiting = new Semaphore(64);

  /** Reads {@code http.hostNames}. */
  @Activate
  public LoginFilter(BundleContext context, @Reference Accounts accounts) {
    this.accounts = accounts;
    HttpSettings settings = GatewayFile.section(HttpSettings.class, context::getProperty);
    List<String> names = new ArrayList<>(List.of(settings.hostNames()));
    names.add(settings.host());
    machineName().ifPresent(name -> names.addAll(List.of(name, name + ".local")));
    this.sites = new OriginCheck(names);
  }

  /** Avoids a name server, since a look-up may take seconds on a machine with no network. */
  private static Optional<String> machineName() {
    try {
      return Optional.of(Files.readString(Path.of("/proc/sys/kernel/hostname")).strip());
    } catch (IOException notLinux) {
      return Optional.ofNullable(System.getenv("COMPUTERNAME"));
    }
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest request = (HttpServletRequest) in;
    HttpServletResponse response = (HttpServletResponse) out;
    // The console's Licenses page frames its own texts.
    response.setHeader("Content-Security-Policy", "frame-ancestors 'self'");
    response.setHeader("X-Frame-Options", "SAMEORIGIN");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    try {
      sites.check(visit(request));
    } catch (Problem problem) {
      new AsyncRequest(request, response).reply(HttpReply.of(problem));
      return;
    }
    String authorization = header(request, "Authorization");
    if (!authorization.isEmpty()) {
      Optional<Login> login = accounts.authenticate(authorization);
      if (login.isEmpty()) {
        refuseSlowly(request.getRemoteAddr(), new AsyncRequest(request, response));
        return;
      }
      login.get().attachTo(request);
    }
    chain.doFilter(request, response);
  }

  private static OriginCheck.Visit visit(HttpServletRequest request) {
    return new OriginCheck.Visit(
        header(request, "Host"),
        request.isSecure(),
        header(request, "Origin"),
        header(request, "Sec-Fetch-Site"),
        header(request, "Sec-Fetch-Dest"),
        request.getMethod().equals("GET") && request.getQueryString() == null);
  }

  static String header(HttpServletRequest request, String name) {
    return Objects.requireNonNullElse(request.getHeader(name), "");
  }

  /** Delays only wrong logins. Delaying every login from the address would delay its stops too. */
  private void refuseSlowly(String address, AsyncRequest exchange) {
    Optional<Duration> turn = failures.add(address);
    if (turn.isEmpty() || !waiting.tryAcquire()) {
      Problem problem =
          new Problem(
              429,
              "busy",
              "Too many logins have failed, this one too. Check the password or token.");
      exchange.reply(
          HttpReply.of(problem)
              .with("Retry-After", Long.toString(FailedLogins.LONGEST_WAIT.toSeconds()))
              .with("Connection", "close"));
      return;
    }
    exchange.replyLater(
        CompletableFuture.supplyAsync(
            () -> {
              waiting.release();
              return HttpReply.of(Login.unauthorized("The password or token is wrong."));
            },
            CompletableFuture.delayedExecutor(
                turn.get().toNanos(), TimeUnit.NANOSECONDS, Runnable::run)));
  }
}
