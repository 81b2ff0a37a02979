package dev.armature.remote.http.routing;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import dev.armature.remote.http.access.Accounts;
import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.access.Role;
import dev.armature.remote.http.web.AsyncRequest;
import dev.armature.remote.http.web.HttpReply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Takes a request to its route: checks the role, reads the body, and sends the answer. */
public final class Router {
  private static final String CLIENT_HEADER = "Armature-Client";
  private static final byte[] NO_BODY = {};

  /** How long an emergency stop waits for a body that its own request announced. */
  private static final long NOTE_MILLIS = 250;

  private final List<Route> routes;
  private final Accounts accounts;
  private final Executor workers;
  private final Consumer<Login> dismiss;

  /**
   * Makes a router.
   *
   * @param dismiss ends whatever a revoked login has under way
   */
  public Router(List<Route> routes, Accounts accounts, Executor workers, Consumer<Login> dismiss) {
    this.routes = routes;
    this.accounts = accounts;
    this.workers = workers;
    this.dismiss = dismiss;
  }

  public void serve(HttpServletRequest request, HttpServletResponse response) {
    AsyncRequest exchange = new AsyncRequest(request, response);
    exchange.replyLater(answer(request, exchange));
  }

  /** Returns the reply to come, which is a problem if anything fails. */
  private CompletableFuture<HttpReply> answer(HttpServletRequest request, AsyncRequest exchange) {
    try {
      String path = AsyncRequest.path(request);
      List<String> segments = Route.segments(path);
      String method = request.getMethod();
      for (Route route : routes) {
        if (route.takes(method) && route.isAt(segments)) {
          return start(route, route.variables(segments), request, exchange)
              .handle((answer, failure) -> failure == null ? answer : HttpReply.failure(failure));
        }
      }
      Login.of(request).require(Role.VIEWER);
      return CompletableFuture.completedFuture(noRoute(path));
    } catch (RuntimeException e) {
      return CompletableFuture.completedFuture(HttpReply.failure(e));
    }
  }

  private HttpReply noRoute(String path) {
    List<String> segments = Route.segments(path);
    String allowed =
        routes.stream()
            .filter(route -> route.isAt(segments))
            .map(Route::method)
            .collect(Collectors.joining(", "));
    if (allowed.isEmpty()) {
      String detail =
          "There is no route %s. %s/openapi.json lists them."
              .formatted(Json.quote(path), Route.API);
      return HttpReply.of(new Problem(404, "no-route", detail));
    }
    return HttpReply.of(new Problem(405, "wrong-method", "This route takes " + allowed + "."))
        .with("Allow", allowed);
  }

  private CompletableFuture<HttpReply> start(
      Route route, List<String> variables, HttpServletRequest request, AsyncRequest exchange) {
    Login login = Login.of(request);
    login.require(route.role());
    Client client = client(request, login, route);
    String query = Objects.requireNonNullElse(request.getQueryString(), "");

    return body(route, exchange)
        .thenComposeAsync(
            body -> run(route, new ApiCall(exchange, login, client, variables, query, body)),
            route.needsWorker() ? workers : Runnable::run);
  }

  private static Client client(HttpServletRequest request, Login login, Route route) {
    String id = request.getHeader(CLIENT_HEADER);
    if (id == null || (route.stops() && !Login.isName(id))) {
      return login.client("");
    }
    Login.checkName("The " + CLIENT_HEADER + " header", id);
    return login.client(id);
  }

  private static CompletableFuture<byte[]> body(Route route, AsyncRequest exchange) {
    return switch (route.kind()) {
      case QUICK, STREAM, STOP, UPLOAD -> CompletableFuture.completedFuture(NO_BODY);
      case COMMAND, SLOW -> exchange.body();
      case STOP_WITH_NOTE ->
          exchange
              .body()
              .exceptionally(failure -> NO_BODY)
              .completeOnTimeout(NO_BODY, NOTE_MILLIS, TimeUnit.MILLISECONDS);
    };
  }

  private CompletableFuture<HttpReply> run(Route route, ApiCall call) {
    if (!route.stops()) {
      accounts.confirm(call.login());
    }
    try {
      Object answer = route.handler().answer(call);
      return answer instanceof CompletableFuture<?> later
          ? later.thenApply(Router::reply)
          : CompletableFuture.completedFuture(reply(answer));
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    } finally {
      // If the token was revoked during this call, the call may have started motion since.
      if (!accounts.isValid(call.login())) {
        dismiss.accept(call.login());
      }
    }
  }

  private static HttpReply reply(Object answer) {
    return answer instanceof HttpReply reply ? reply : HttpReply.json(200, answer);
  }
}
