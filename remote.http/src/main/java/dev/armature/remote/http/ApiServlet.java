package dev.armature.remote.http;

import dev.armature.internal.json.Problem;
import dev.armature.internal.support.Threads;
import dev.armature.remote.http.access.Accounts;
import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.events.EventStreams;
import dev.armature.remote.http.routes.LoginRoutes;
import dev.armature.remote.http.routes.MotionRoutes;
import dev.armature.remote.http.routes.ReportRoutes;
import dev.armature.remote.http.routes.SetupRoutes;
import dev.armature.remote.http.routing.GatewayServices;
import dev.armature.remote.http.routing.Route;
import dev.armature.remote.http.routing.Router;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.servlet.whiteboard.propertytypes.HttpWhiteboardServletAsyncSupported;
import org.osgi.service.servlet.whiteboard.propertytypes.HttpWhiteboardServletPattern;

/** The servlet behind every route, and the threads that the routes need beyond the server's. */
@Component(service = Servlet.class, immediate = true)
@HttpWhiteboardServletPattern({Route.API + "/*", "/metrics", "/health"})
@HttpWhiteboardServletAsyncSupported
@SuppressWarnings("serial") // A whiteboard servlet is never serialized.
public final class ApiServlet extends HttpServlet {
  private static final int WORKERS = 4;
  private static final int WAITING_FOR_WORKERS = 64;

  private final GatewayServices services;
  private final Accounts accounts;
  private final EventStreams streams;
  private final Router router;

  /** Sends the answers to commands, so that no bus's thread does. Nothing on it may block. */
  private final ExecutorService answers =
      Executors.newSingleThreadExecutor(task -> Threads.daemon("armature-http-answers", task));

  private final ExecutorService workers = workers();
  private final ExecutorService stopWorkers = workers();

  @Activate
  public ApiServlet(
      @Reference GatewayServices services,
      @Reference Accounts accounts,
      @Reference EventStreams streams) {
    this.services = services;
    this.accounts = accounts;
    this.streams = streams;
    this.router = new Router(routes(), accounts, this::executor, this::dismiss);
  }

  List<Route> routes() {
    return Stream.of(
            new MotionRoutes(services, accounts, answers, workers).routes(),
            new SetupRoutes(services).routes(),
            new ReportRoutes(services, streams).routes(),
            new LoginRoutes(accounts, this::dismiss).routes())
        .flatMap(Function.identity())
        .toList();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response) {
    router.serve(request, response);
  }

  private Executor executor(Route.Kind kind) {
    return switch (kind) {
      case SLOW, UPLOAD -> workers;
      case SLOW_STOP -> stopWorkers;
      case QUICK, STREAM, COMMAND, BATCH, STOP, STOP_WITH_NOTE -> Runnable::run;
    };
  }

  private void dismiss(Login login) {
    services.gatewayIfUp().ifPresent(up -> up.revoke(login::owns, "its token was revoked"));
    streams.close(login);
  }

  /** Stops all motion that HTTP clients started, since they can no longer stop it themselves. */
  @Deactivate
  void deactivate() {
    services
        .gatewayIfUp()
        .ifPresent(
            up -> up.abandon(client -> client.origin().equals(Login.ORIGIN), "HTTP was shut down"));
    workers.shutdown();
    stopWorkers.shutdown();
    answers.shutdown();
  }

  private static ExecutorService workers() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            30,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(WAITING_FOR_WORKERS),
            task -> Threads.daemon("armature-http-worker", task),
            (task, full) -> {
              throw new Problem(429, "busy", "Too many slow requests are waiting. Try again.");
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
