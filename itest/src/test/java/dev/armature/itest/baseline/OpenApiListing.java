package dev.armature.itest.baseline;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Lists the routes, parameters and fields of an OpenAPI description. */
final class OpenApiListing {
  private final JsonNode description;
  private final List<String> lines = new ArrayList<>();
  private final Set<String> listedSchemas = new HashSet<>();

  record Route(String method, String path, JsonNode operation) {
    @Override
    public String toString() {
      return method + " " + path;
    }
  }

  private OpenApiListing(JsonNode description) {
    this.description = description;
  }

  static List<String> of(JsonNode description) {
    OpenApiListing listing = new OpenApiListing(description);
    routes(description).forEach(listing::add);
    return listing.lines;
  }

  static List<Route> routes(JsonNode description) {
    List<Route> routes = new ArrayList<>();
    for (var path : description.path("paths").properties()) {
      for (var method : path.getValue().properties()) {
        routes.add(
            new Route(method.getKey().toUpperCase(Locale.ROOT), path.getKey(), method.getValue()));
      }
    }
    return routes;
  }

  private void add(Route route) {
    lines.add(route.toString());
    for (JsonNode reference : route.operation().path("parameters")) {
      JsonNode parameter = resolve(reference);
      String place = parameter.path("in").asText();
      if (!place.equals("path")) {
        lines.add(route + " " + place + " " + parameter.path("name").asText());
        if (parameter.path("required").asBoolean()) {
          lines.add(route + Baseline.REQUIRES + parameter.path("name").asText());
        }
      }
    }
    JsonNode body = resolve(route.operation().path("requestBody"));
    if (body.path("required").asBoolean()) {
      lines.add(route + Baseline.REQUIRES + "a body");
    }
    addContent(route + " takes", body, true);
    for (var response : route.operation().path("responses").properties()) {
      String subject = route + " gives " + response.getKey();
      lines.add(subject);
      addContent(subject, resolve(response.getValue()), false);
    }
  }

  private void addContent(String subject, JsonNode message, boolean request) {
    for (var content : message.path("content").properties()) {
      String type = content.getKey().replace("application/", "");
      addSchema(subject + " " + type, content.getValue().path("schema"), request);
    }
  }

  /** Many routes answer with the same objects, so those are listed once, under their names. */
  private void addSchema(String subject, JsonNode reference, boolean request) {
    lines.add(subject);
    JsonNode schema = resolve(reference);
    if (!request && reference.has("$ref") && schema.has("properties")) {
      String name = reference.path("$ref").asText().replaceFirst(".*/", "");
      lines.add(subject + " is " + name);
      if (listedSchemas.add(name)) {
        addSchema(name, schema, false);
      }
      return;
    }
    String verb = request ? Baseline.REQUIRES : " always has ";
    schema.path("required").forEach(field -> lines.add(subject + verb + field.asText()));
    addValues(subject, schema, request);
  }

  private void addValues(String subject, JsonNode schema, boolean request) {
    if (schema.has("type")) {
      lines.add(subject + " is " + schema.path("type").asText());
    }
    schema.path("enum").forEach(value -> lines.add(subject + " may be " + value.asText()));
    for (var field : schema.path("properties").properties()) {
      addSchema(subject + "." + field.getKey(), field.getValue(), request);
    }
    if (schema.has("items")) {
      addSchema(subject + "[]", schema.path("items"), request);
    }
    if (schema.path("additionalProperties").isObject()) {
      addSchema(subject + ".*", schema.path("additionalProperties"), request);
    }
    schema.path("allOf").forEach(part -> addSchema(subject, part, request));
    for (String alternatives : List.of("oneOf", "anyOf")) {
      schema.path(alternatives).forEach(one -> addValues(subject, resolve(one), request));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? description.at(node.path("$ref").asText().substring(1)) : node;
  }
}
