package dev.armature.remote.http.routes;

import static dev.armature.remote.http.access.Role.ADMIN;
import static dev.armature.remote.http.access.Role.OPERATOR;
import static dev.armature.remote.http.access.Role.VIEWER;
import static dev.armature.remote.http.routing.Route.Kind.BATCH;
import static dev.armature.remote.http.routing.Route.Kind.COMMAND;
import static dev.armature.remote.http.routing.Route.Kind.QUICK;
import static dev.armature.remote.http.routing.Route.Kind.STOP;
import static dev.armature.remote.http.routing.Route.Kind.STOP_WITH_NOTE;
import static dev.armature.remote.http.routing.Route.api;

import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.CommandRequest;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.JsonCommands;
import dev.armature.internal.json.Views;
import dev.armature.remote.http.access.Accounts;
import dev.armature.remote.http.access.Role;
import dev.armature.remote.http.routing.ApiCall;
import dev.armature.remote.http.routing.GatewayServices;
import dev.armature.remote.http.routing.Route;
import dev.armature.remote.http.web.HttpReply;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** The routes for devices, operations, claims and the emergency stop. */
@SuppressWarnings("FutureReturnValueIgnored") // The router waits for a future that a route returns.
public final class MotionRoutes {
  private static final Duration DEFAULT_LEASE = Duration.ofSeconds(30);

  private final GatewayServices services;
  private final Executor answers;
  private final Executor workers;
  private final Accounts accounts;

  public MotionRoutes(
      GatewayServices services, Accounts accounts, Executor answers, Executor workers) {
    this.answers = answers;
    this.services = services;
    this.accounts = accounts;
    this.workers = workers;
  }

  public Stream<Route> routes() {
    return Stream.concat(
        Stream.of(Verb.values()).map(this::verb),
        Stream.of(
            api("GET /devices", VIEWER, QUICK, call -> devices()),
            api("GET /devices/{id}", VIEWER, QUICK, this::device),
            api("GET /devices/{id}/verbs", VIEWER, QUICK, this::verbs),
            api("PUT /devices/{id}/claim", OPERATOR, COMMAND, this::claim),
            api("DELETE /devices/{id}/claim", OPERATOR, QUICK, this::unclaim),
            api("POST /commands", VIEWER, BATCH, this::several),
            api(
                "POST /controllers/{name}/operations/{operation}",
                OPERATOR,
                COMMAND,
                this::operate),
            api("GET /estop", VIEWER, QUICK, call -> emergencyStop()),
            api("PUT /estop", VIEWER, STOP_WITH_NOTE, this::trip),
            api("DELETE /estop", OPERATOR, QUICK, this::reset),
            api("GET /stops", VIEWER, QUICK, call -> services.gateway().owedStops()),
            api("DELETE /stops/{name}", ADMIN, QUICK, this::waive)));
  }

  /** A viewer may stop a device, but not release it, since a held load may then fall. */
  static Role roleFor(Verb verb) {
    return verb == Verb.STOP ? VIEWER : OPERATOR;
  }

  private Route verb(Verb verb) {
    return api(
        "POST /devices/{id}/" + verb.label(),
        roleFor(verb),
        verb.stops() ? STOP : COMMAND,
        call -> commands(call).one(call.subject(), verb, call.json()));
  }

  private List<?> devices() {
    return services.gateway().devices().stream().map(Views::device).toList();
  }

  private Object device(ApiCall call) {
    return Views.device(services.gateway().device(call.subject()));
  }

  private Object verbs(ApiCall call) {
    return services.gateway().device(call.subject()).verbs().stream().map(Views::verb).toList();
  }

  private Object claim(ApiCall call) {
    Fields given = call.fields("leaseMs");
    Duration lease = given.optional("leaseMs", given::millis).orElse(DEFAULT_LEASE);
    services.gateway().claim(call.client(), call.subject(), lease);
    return device(call);
  }

  private Object unclaim(ApiCall call) {
    services.gateway().unclaim(call.client(), call.subject());
    return HttpReply.NO_CONTENT;
  }

  private CompletableFuture<?> several(ApiCall call) {
    try {
      return commands(call)
          .several(
              CommandRequest.parseAll(call.body()),
              it -> permit(call, it.command().action().verb()));
    } catch (RuntimeException e) {
      // A body that was cut short is refused for that, and not for its syntax.
      throw call.refusal().orElse(e);
    }
  }

  private void permit(ApiCall call, Verb verb) {
    call.login().require(roleFor(verb));
    if (!verb.stops()) {
      accounts.confirm(call.login());
      if (call.refusal().isPresent()) {
        throw call.refusal().get();
      }
    }
  }

  private CompletableFuture<?> operate(ApiCall call) {
    return commands(call)
        .operate(
            call.subject(),
            call.variables().get(1),
            call.json(),
            () -> call.login().require(ADMIN));
  }

  /** A board that may be running and has not confirmed its stop makes the answer a 202. */
  private CompletableFuture<?> trip(ApiCall call) {
    Gateway gateway = services.gateway();
    return commands(call)
        .trip(call.body())
        .thenApply(answer -> HttpReply.json(gateway.owedStops().isEmpty() ? 200 : 202, answer));
  }

  private Object waive(ApiCall call) {
    services.gateway().waiveStop(call.client(), call.subject());
    return HttpReply.NO_CONTENT;
  }

  private Object emergencyStop() {
    return Views.emergencyStop(services.gateway().emergencyStop());
  }

  /** A reset may wait for a worker, and must not undo a trip that comes in the meantime. */
  private CompletableFuture<?> reset(ApiCall call) {
    long trips = services.gateway().emergencyStop().trips();

    return CompletableFuture.supplyAsync(
        () -> {
          accounts.confirm(call.login());
          services.gateway().resetEmergencyStop(call.client(), trips);
          return emergencyStop();
        },
        workers);
  }

  private JsonCommands commands(ApiCall call) {
    return new JsonCommands(services.gateway(), call.client(), answers, call.exchange().arrived());
  }
}
