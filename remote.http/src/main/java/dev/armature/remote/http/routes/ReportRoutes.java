package dev.armature.remote.http.routes;

import static dev.armature.remote.http.access.Role.ADMIN;
import static dev.armature.remote.http.access.Role.ANYONE;
import static dev.armature.remote.http.access.Role.VIEWER;
import static dev.armature.remote.http.routing.Route.Kind.QUICK;
import static dev.armature.remote.http.routing.Route.Kind.SLOW;
import static dev.armature.remote.http.routing.Route.Kind.STREAM;
import static dev.armature.remote.http.routing.Route.api;
import static dev.armature.remote.http.routing.Route.root;

import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.JsonObject;
import dev.armature.remote.http.events.EventStreams;
import dev.armature.remote.http.metrics.PrometheusMetrics;
import dev.armature.remote.http.routing.ApiCall;
import dev.armature.remote.http.routing.GatewayServices;
import dev.armature.remote.http.routing.Route;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The routes that say how the gateway is, and what has happened. */
public final class ReportRoutes {
  private final GatewayServices services;
  private final EventStreams streams;

  public ReportRoutes(GatewayServices services, EventStreams streams) {
    this.services = services;
    this.streams = streams;
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // The router waits for a future that a route returns.
  public Stream<Route> routes() {
    return Stream.of(
        api("GET /events", VIEWER, STREAM, streams::open),
        api("GET /safeguards", VIEWER, QUICK, call -> services.gateway().concerns()),
        api("GET /record", VIEWER, QUICK, this::entries),
        api("GET /controllers/{name}/trace", VIEWER, QUICK, this::trace),
        api("GET /ports", VIEWER, SLOW, call -> services.diagnostics().ports()),
        api("GET /chips", VIEWER, SLOW, call -> services.diagnostics().chips()),
        api("GET /openapi.json", VIEWER, QUICK, call -> OpenApiDocument.generate()),
        root(
            "/metrics",
            VIEWER,
            call -> PrometheusMetrics.scrape(services.gateway(), services.diagnostics())),
        root("/health", ANYONE, call -> health()));
  }

  private Object entries(ApiCall call) {
    long after = call.after();
    return services.diagnostics().journal().stream()
        .filter(entry -> entry.sequence() > after)
        .toList();
  }

  /**
   * Needs an admin if the driver has a secret setting, because the bytes may contain the secret.
   */
  private Object trace(ApiCall call) {
    String type = services.gateway().controller(call.subject()).type();
    if (services.gateway().drivers().stream()
        .anyMatch(driver -> driver.type().equals(type) && !driver.secrets().isEmpty())) {
      call.login().require(ADMIN);
    }
    long after = call.after();
    return services.diagnostics().trace(call.subject()).stream()
        .filter(traffic -> traffic.sequence() > after)
        .toList();
  }

  /**
   * Answers 200 even with a lost board or a latch. A restart would fix neither, and would stop the
   * other motors.
   */
  private Object health() {
    Gateway gateway = services.gateway();
    List<String> failing =
        gateway.concerns().stream()
            .filter(Concern::failing)
            .map(Concern::safeguard)
            .distinct()
            .toList();
    boolean well =
        failing.isEmpty()
            && !gateway.emergencyStop().latched()
            && gateway.controllers().stream().allMatch(c -> c.state() == ControllerState.ONLINE);
    return new JsonObject()
        .with("status", well ? "ok" : "degraded")
        .with("failing", Optional.of(failing).filter(all -> !all.isEmpty()));
  }
}
