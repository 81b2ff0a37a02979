package dev.armature.remote.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.CommandRequest;
import dev.armature.internal.json.Json;
import dev.armature.internal.support.Labels;
import dev.armature.remote.http.events.EventStreams;
import dev.armature.remote.http.routes.OpenApiDocument;
import dev.armature.remote.http.routing.GatewayServices;
import dev.armature.remote.http.routing.Route;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the description against the table of routes. itest holds it against real answers. */
class OpenApiTest {
  private static JsonNode paths() throws IOException {
    return new ObjectMapper().readTree(Json.write(OpenApiDocument.generate())).path("paths");
  }

  @Test
  void swaggersParserFindsNothingWrongWithIt() throws IOException {
    String text = new String(Json.write(OpenApiDocument.generate()), StandardCharsets.UTF_8);

    assertThat(new OpenAPIV3Parser().readContents(text).getMessages()).isEmpty();
  }

  @Test
  void itHasEveryRouteWithItsRoleAndNoOther() throws IOException {
    List<String> described = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : paths().properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        String role = method.getValue().path("x-role").asText();
        described.add(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " " + role);
      }
    }

    // Listing the routes runs none of them, so they need no runtime and no accounts.
    GatewayServices backend = new GatewayServices();
    EventStreams streams = new EventStreams(backend);
    List<Route> routes = new ApiServlet(backend, null, streams).routes();
    streams.deactivate();

    assertThat(routes)
        .map(route -> route.method() + " " + route.path() + " " + Labels.of(route.role()))
        .containsExactlyInAnyOrderElementsOf(described);
  }

  @ParameterizedTest
  @EnumSource
  void itHasEachVerbsFields(Verb verb) throws IOException {
    JsonNode fields =
        paths()
            .path("/api/v1/devices/{id}/" + verb.label())
            .at("/post/requestBody/content/application~1json/schema/properties");

    assertThat(fields.properties())
        .map(Map.Entry::getKey)
        .containsExactlyInAnyOrderElementsOf(CommandRequest.fields(verb));
  }
}
