package dev.armature.remote.http;

import static dev.armature.remote.http.Route.Kind.COMMAND;
import static dev.armature.remote.http.Route.Kind.QUICK;
import static dev.armature.remote.http.Route.Kind.STOP;
import static dev.armature.remote.http.Route.Kind.STOP_WITH_NOTE;
import static dev.armature.remote.http.Route.api;
import static dev.armature.remote.http.Route.later;
import static dev.armature.remote.http.access.Role.OPERATOR;
import static dev.armature.remote.http.access.Role.VIEWER;

import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.CommandRequest;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.JsonCommands;
import dev.armature.internal.json.Views;
import dev.armature.remote.http.access.Accounts;
import dev.armature.remote.http.web.Reply;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** The routes for devices, operations, claims and the emergency stop. */
final class MotionRoutes {
  private static final Duration DEFAULT_LEASE = Duration.ofSeconds(30);

  private final Backend backend;
  private final Executor workers;
  private final Accounts accounts;

  MotionRoutes(Backend backend, Accounts accounts, Executor workers) {
    this.backend = backend;
    this.accounts = accounts;
    this.workers = workers;
  }

  Stream<Route> routes() {
    return Stream.concat(
        Stream.of(Verb.values()).map(this::verb),
        Stream.of(
            api("GET /devices", VIEWER, QUICK, call -> devices()),
            api("GET /devices/{id}", VIEWER, QUICK, this::device),
            api("PUT /devices/{id}/claim", OPERATOR, COMMAND, this::claim),
            api("DELETE /devices/{id}/claim", OPERATOR, QUICK, this::unclaim),
            later("POST /commands", VIEWER, COMMAND, this::several),
            later(
                "POST /controllers/{name}/operations/{operation}",
                OPERATOR,
                COMMAND,
                this::operate),
            api("GET /estop", VIEWER, QUICK, call -> emergencyStop()),
            later("PUT /estop", VIEWER, STOP_WITH_NOTE, call -> commands(call).trip(call.body())),
            later("DELETE /estop", OPERATOR, QUICK, this::reset)));
  }

  /** A release lets a held load fall, so of the two ways to stop, a viewer has only the stop. */
  private Route verb(Verb verb) {
    return later(
        "POST /devices/{id}/" + verb.label(),
        verb == Verb.STOP ? VIEWER : OPERATOR,
        verb.stops() ? STOP : COMMAND,
        call -> commands(call).one(call.subject(), verb, call.json()));
  }

  private List<?> devices() {
    return backend.gateway().devices().stream().map(Views::device).toList();
  }

  private Object device(Call call) {
    return Views.device(backend.gateway().device(call.subject()));
  }

  private Object claim(Call call) {
    Fields given = call.fields("leaseMs");
    Duration lease = given.optional("leaseMs", given::millis).orElse(DEFAULT_LEASE);
    backend.gateway().claim(call.client(), call.subject(), lease);
    return device(call);
  }

  private Object unclaim(Call call) {
    backend.gateway().unclaim(call.client(), call.subject());
    return Reply.NO_CONTENT;
  }

  private CompletableFuture<?> several(Call call) {
    return commands(call)
        .several(
            CommandRequest.parseAll(call.body()),
            order -> call.login().require(order.isStop() ? VIEWER : OPERATOR));
  }

  private CompletableFuture<?> operate(Call call) {
    return commands(call).operate(call.subject(), call.variables().get(1), call.json());
  }

  private Object emergencyStop() {
    return Views.emergencyStop(backend.gateway().emergencyStop());
  }

  /** A reset may wait for a worker, and must not undo a trip that comes in the meantime. */
  private CompletableFuture<?> reset(Call call) {
    long trips = backend.gateway().emergencyStop().trips();
    call.exchange().detach();
    return CompletableFuture.supplyAsync(
        () -> {
          accounts.confirm(call.login());
          backend.gateway().resetEmergencyStop(call.client(), trips);
          return emergencyStop();
        },
        workers);
  }

  private JsonCommands commands(Call call) {
    return new JsonCommands(backend.gateway(), call.client(), call.answerer());
  }
}
