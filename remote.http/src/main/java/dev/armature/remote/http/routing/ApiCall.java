package dev.armature.remote.http.routing;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.Json;
import dev.armature.remote.http.access.Login;
import dev.armature.remote.http.web.AsyncRequest;
import java.util.List;
import java.util.Optional;

/**
 * A request that has found its route and is allowed.
 *
 * @param variables the values in its path, in order
 * @param query as it was sent; empty if there is none
 * @param refusal what is wrong with the client id or the body, on a route that may carry stops
 */
public record ApiCall(
    AsyncRequest exchange,
    Login login,
    Client client,
    List<String> variables,
    String query,
    byte[] body,
    Optional<RuntimeException> refusal) {
  /** Returns the path's first variable: what the request is about. */
  public String subject() {
    return variables.get(0);
  }

  /** Reads the body as JSON, whatever its Content-Type says: {@code curl -d} calls it a form. */
  public Object json() {
    return Json.read(body);
  }

  /** Reads the body as an object that has no fields but these. */
  public Fields fields(String... names) {
    return Fields.of(json()).only(names);
  }

  /** Returns the query's {@code after}: the last sequence number that the client has seen. */
  public long after() {
    if (query.isEmpty()) {
      return 0;
    }
    if (!query.matches("after=\\d{1,18}")) {
      throw Json.invalid(
          "The query " + Json.quote(query) + " is not understood. Give after=N, or none.");
    }
    return Long.parseLong(query.substring("after=".length()));
  }
}
