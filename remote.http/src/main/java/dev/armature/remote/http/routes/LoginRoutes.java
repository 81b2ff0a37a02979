package dev.armature.remote.http.routes;

import static dev.armature.remote.http.access.Role.ADMIN;
import static dev.armature.remote.http.access.Role.VIEWER;
import static dev.armature.remote.http.routing.Route.Kind.QUICK;
import static dev.armature.remote.http.routing.Route.Kind.SLOW;
import static dev.armature.remote.http.routing.Route.Kind.SLOW_STOP;
import static dev.armature.remote.http.routing.Route.api;

import dev.armature.internal.json.Fields;
import dev.armature.internal.json.JsonObject;
import dev.armature.remote.http.access.Accounts;
import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.access.Role;
import dev.armature.remote.http.access.Tokens;
import dev.armature.remote.http.routing.ApiCall;
import dev.armature.remote.http.routing.Route;
import dev.armature.remote.http.web.HttpReply;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes for tokens, and for asking who one is. */
public final class LoginRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(LoginRoutes.class);

  private final Accounts accounts;
  private final Consumer<Login> dismiss;

  public LoginRoutes(Accounts accounts, Consumer<Login> dismiss) {
    this.accounts = accounts;
    this.dismiss = dismiss;
  }

  public Stream<Route> routes() {
    return Stream.of(
        api("GET /me", VIEWER, QUICK, LoginRoutes::me),
        api("GET /tokens", ADMIN, QUICK, call -> tokens()),
        api("POST /tokens", ADMIN, SLOW, this::issue),
        api("DELETE /tokens/{name}", ADMIN, SLOW_STOP, this::revoke));
  }

  private static Object me(ApiCall call) {
    return new JsonObject()
        .with("name", call.login().name())
        .with("role", call.login().role())
        .with("client", call.client());
  }

  private Object tokens() {
    return accounts.tokens().all().stream().map(Tokens.Token::json).toList();
  }

  private Object issue(ApiCall call) throws IOException {
    Fields given = call.fields("name", "role");
    String name = given.text("name");
    Tokens.Issued issued = accounts.tokens().issue(name, Role.named(given.text("role")));
    LOG.info("{} made the {} token {}.", call.client(), given.text("role"), name);
    return HttpReply.json(201, issued.token().json().with("token", issued.secret()));
  }

  private Object revoke(ApiCall call) {
    accounts.tokens().revoke(call.subject(), dismiss);
    LOG.info("{} revoked the token {}.", call.client(), call.subject());
    return HttpReply.NO_CONTENT;
  }
}
