package dev.armature.itest.baseline;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Http;
import dev.armature.itest.baseline.OpenApiListing.Route;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists what the HTTP API describes, and what it does when it is called. */
final class HttpListing {
  private HttpListing() {}

  static List<String> of(BaselineGateway running) throws IOException, InterruptedException {
    Http api = running.api();
    JsonNode description = api.get("/openapi.json").ok().json();
    List<String> lines = new ArrayList<>(OpenApiListing.of(description));
    for (String device : List.of("left", "slide", "shoulder", "pan.encoder")) {
      awaitTwoPolls(running, device);
      lines.addAll(Fields.of("device " + device, api.get("/devices/" + device).ok().json(), 3));
    }
    for (SampleCommand command : SampleCommand.ALL) {
      int status = api.post(command.path(), command.body()).status();
      lines.add("sent " + command.path() + " " + command.body() + " and got " + status);
    }
    lines.add("sent a batch and got " + api.post("/commands", SampleCommand.BATCH).status());
    running
        .gateway()
        .http()
        .get("/metrics")
        .ok()
        .body()
        .lines()
        .filter(line -> line.startsWith("# TYPE armature_"))
        .forEach(line -> lines.add(line.replace("# TYPE", "metric")));

    Http anyone = Http.at(running.gateway().address());
    for (Route route : OpenApiListing.routes(description)) {
      lines.add(route + " " + access(anyone, route) + " no login");
      for (String role : BaselineGateway.ROLES) {
        lines.add(route + " " + access(anyone.bearer(running.token(role)), route) + " " + role);
      }
    }
    return lines;
  }

  /** A speed may be worked out from two counts, and is absent until then. */
  private static void awaitTwoPolls(BaselineGateway running, String device) {
    Set<JsonNode> times = new HashSet<>();
    running
        .gateway()
        .awaitReading(device, reading -> times.add(reading.path("at")) && times.size() > 2);
  }

  /** Calls a route with no body, for a thing that does not exist. */
  private static String access(Http client, Route route) throws IOException, InterruptedException {
    String path = route.path().replaceAll("\\{\\w+}", "999");
    HttpResponse<InputStream> response =
        client
            .client()
            .send(
                client.request(path).method(route.method(), BodyPublishers.noBody()).build(),
                BodyHandlers.ofInputStream());
    // Only a 404 is read, since the stream of events has no end.
    try (InputStream body = response.body()) {
      return switch (response.statusCode()) {
        case 401, 403 -> "refuses";
        case 404 ->
            new String(body.readAllBytes(), StandardCharsets.UTF_8).contains("\"unknown\"")
                ? "allows"
                : "is missing for";
        case 405, 500 -> "fails for";
        default -> "allows";
      };
    }
  }
}
