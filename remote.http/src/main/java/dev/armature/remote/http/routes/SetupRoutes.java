package dev.armature.remote.http.routes;

import static dev.armature.remote.http.access.Role.ADMIN;
import static dev.armature.remote.http.access.Role.OPERATOR;
import static dev.armature.remote.http.access.Role.VIEWER;
import static dev.armature.remote.http.routing.Route.Kind.QUICK;
import static dev.armature.remote.http.routing.Route.Kind.SLOW;
import static dev.armature.remote.http.routing.Route.Kind.SLOW_STOP;
import static dev.armature.remote.http.routing.Route.Kind.UPLOAD;
import static dev.armature.remote.http.routing.Route.api;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Commissioning.Task;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.Secrets;
import dev.armature.internal.json.Views;
import dev.armature.remote.http.routing.ApiCall;
import dev.armature.remote.http.routing.GatewayServices;
import dev.armature.remote.http.routing.Route;
import dev.armature.remote.http.web.HttpReply;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The routes for drivers, controllers, the deploy folder, scans and procedures. */
public final class SetupRoutes {
  private final GatewayServices services;

  public SetupRoutes(GatewayServices services) {
    this.services = services;
  }

  public Stream<Route> routes() {
    return Stream.of(
        api("GET /drivers", VIEWER, QUICK, call -> drivers()),
        api("GET /controllers", VIEWER, QUICK, call -> controllers()),
        api("GET /controllers/{name}", VIEWER, QUICK, this::controller),
        api("PUT /controllers/{name}", ADMIN, SLOW, this::save),
        api("DELETE /controllers/{name}", ADMIN, SLOW_STOP, this::delete),
        api("GET /rejections", VIEWER, QUICK, call -> services.deployment().rejections()),
        api("PUT /deploy/{file}", ADMIN, UPLOAD, this::install),
        api("GET /jars", VIEWER, QUICK, call -> services.deployment().jars()),
        api("POST /jars/remove", ADMIN, SLOW, this::removeJar),
        api("POST /jars/rollback", ADMIN, SLOW, this::rollBack),
        api("POST /drivers/{type}/scan", ADMIN, SLOW, this::scan),
        api("POST /drivers/{type}/procedures/{procedure}", ADMIN, SLOW, this::procedure),
        api("GET /tasks/{id}", VIEWER, QUICK, this::task),
        api("DELETE /tasks/{id}", OPERATOR, QUICK, this::cancel));
  }

  private Object drivers() {
    return services.gateway().drivers().stream().map(Views::driver).toList();
  }

  private Object controllers() {
    List<DriverView> drivers = services.gateway().drivers();
    return services.gateway().controllers().stream()
        .map(each -> Views.controller(each, drivers))
        .toList();
  }

  private Object controller(ApiCall call) {
    return Views.controller(
        services.gateway().controller(call.subject()), services.gateway().drivers());
  }

  private Object save(ApiCall call) throws IOException {
    Fields given = call.fields("type", "settings");
    Map<String, String> settings =
        Secrets.restored(given.object("settings").settings(), stored(call.subject()));
    services.deployment().save(given.text("type"), call.subject(), settings);
    return controller(call);
  }

  private Map<String, String> stored(String name) {
    return services.gateway().controllers().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .map(ControllerView::settings)
        .orElse(Map.of());
  }

  private Object delete(ApiCall call) throws IOException {
    services.deployment().delete(call.subject());
    return HttpReply.NO_CONTENT;
  }

  private Object install(ApiCall call) throws IOException {
    services.deployment().install(call.subject(), call.exchange().upload());
    return HttpReply.NO_CONTENT;
  }

  private Object removeJar(ApiCall call) throws IOException {
    services.deployment().removeJar(call.fields("file").text("file"));
    return services.deployment().jars();
  }

  private Object rollBack(ApiCall call) throws IOException {
    services.deployment().rollBack(call.fields("file").text("file"));
    return services.deployment().jars();
  }

  private Object scan(ApiCall call) {
    Fields given = call.fields("port", "baud", "everyAddress");
    OptionalInt baud =
        given.has("baud")
            ? OptionalInt.of((int) given.whole("baud", 1, Integer.MAX_VALUE))
            : OptionalInt.empty();
    boolean everyAddress = given.flag("everyAddress");
    return started(
        services
            .commissioning()
            .scan(call.client(), call.subject(), given.text("port"), baud, everyAddress));
  }

  private Object procedure(ApiCall call) {
    Fields given = call.fields("port", "arguments");
    Map<String, Object> arguments =
        given.optional("arguments", given::object).map(Fields::scalars).orElse(Map.of());
    String name = call.variables().get(1);
    return started(
        services
            .commissioning()
            .start(call.client(), call.subject(), given.text("port"), name, arguments));
  }

  private static HttpReply started(Task task) {
    return HttpReply.json(202, task).with("Location", Route.API + "/tasks/" + task.id());
  }

  private Object task(ApiCall call) {
    return services.commissioning().task(taskId(call));
  }

  private Object cancel(ApiCall call) {
    services.commissioning().cancel(taskId(call));
    return task(call);
  }

  private static long taskId(ApiCall call) {
    try {
      return Long.parseLong(call.subject());
    } catch (NumberFormatException e) {
      throw new DeviceException(
          DeviceException.Reason.UNKNOWN,
          "There is no task " + Json.quote(call.subject()) + ". Use the id that its start gave.");
    }
  }
}
