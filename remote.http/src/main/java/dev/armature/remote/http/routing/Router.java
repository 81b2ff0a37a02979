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
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Takes a request to its route: checks the role, reads the body, and sends the answer. */
public final class Router {
  private static final String CLIENT_HEADER = "Armature-Client";
  private static final byte[] NO_BODY = {};

  /** How long a stop waits for the rest of a body that its own request announced. */
  private static final long GRACE_MILLIS = 250;

  private final List<Route> routes;
  private final Accounts accounts;
  private final Function<Route.Kind, Executor> executors;
  private final Consumer<Login> dismiss;

  /**
   * Makes a router.
   *
   * @param executors gives the threads on which each kind of route runs
   * @param dismiss ends whatever a revoked login has under way
   */
  public Router(
      List<Route> routes,
      Accounts accounts,
      Function<Route.Kind, Executor> executors,
      Consumer<Login> dismiss) {
    this.routes = routes;
    this.accounts = accounts;
    this.executors = executors;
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
        if ((route.takes(method) && route.isAt(segments))
            || route.isMisspeltStop(method, segments)) {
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
    Optional<String> id = Optional.ofNullable(request.getHeader(CLIENT_HEADER));
    Optional<RuntimeException> badId =
        id.flatMap(it -> Login.refusalOfName("The " + CLIENT_HEADER + " header", it));
    if (badId.isPresent() && !route.mayCarryStops()) {
      throw badId.get();
    }
    Client client = login.client(badId.isPresent() ? "" : id.orElse(""));
    String query = Objects.requireNonNullElse(request.getQueryString(), "");
    BiFunction<byte[], Optional<RuntimeException>, CompletableFuture<HttpReply>> run =
        (body, refusal) ->
            run(
                route,
                new ApiCall(
                    exchange, login, client, variables, query, body, refusal.or(() -> badId)));

    CompletableFuture<byte[]> body = body(route, exchange);
    if (route.kind() == Route.Kind.BATCH) {
      return runBatch(body, exchange, run);
    }
    return body.thenComposeAsync(
        whole -> run.apply(whole, Optional.empty()), executors.apply(route.kind()));
  }

  /** Carries out the stops in what has arrived of a batch, if the rest is late or never comes. */
  private static CompletableFuture<HttpReply> runBatch(
      CompletableFuture<byte[]> body,
      AsyncRequest exchange,
      BiFunction<byte[], Optional<RuntimeException>, CompletableFuture<HttpReply>> run) {
    if (!body.isDone()) {
      Optional<RuntimeException> late = Optional.of(AsyncRequest.bodyIncomplete());
      var unused =
          body.copy()
              .orTimeout(GRACE_MILLIS, TimeUnit.MILLISECONDS)
              .exceptionally(
                  failure -> {
                    if (!body.isDone()) {
                      var unusedAnswer = run.apply(exchange.received(), late);
                    }
                    return NO_BODY;
                  });
    }
    return body.handle(
            (whole, failure) -> Optional.ofNullable(failure).<RuntimeException>map(Problem::of))
        .thenCompose(
            refusal -> run.apply(refusal.isEmpty() ? body.join() : exchange.received(), refusal));
  }

  private static CompletableFuture<byte[]> body(Route route, AsyncRequest exchange) {
    return switch (route.kind()) {
      case QUICK, STREAM, STOP, UPLOAD -> CompletableFuture.completedFuture(NO_BODY);
      case COMMAND, SLOW, SLOW_STOP -> exchange.body();
      case BATCH -> exchange.bodyUpToLimit();
      case STOP_WITH_NOTE ->
          exchange
              .body()
              .exceptionally(failure -> NO_BODY)
              .completeOnTimeout(NO_BODY, GRACE_MILLIS, TimeUnit.MILLISECONDS);
    };
  }

  private CompletableFuture<HttpReply> run(Route route, ApiCall call) {
    if (!route.mayCarryStops()) {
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
