package dev.armature.remote.http.routes;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.CommandRequest;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Completes {@code openapi.json} with a path for each verb, and with the verbs of a batch. */
public final class OpenApiDocument {
  private static final int MAX_DEPTH = 32;
  private static final String TEMPLATE = "/api/v1/devices/{id}/{verb}";

  private OpenApiDocument() {}

  public static Object generate() throws IOException {
    Object document;
    try (InputStream in = OpenApiDocument.class.getResourceAsStream("openapi.json")) {
      document = Json.read(Objects.requireNonNull(in).readAllBytes(), MAX_DEPTH);
    }
    Map<String, Object> paths = at(document, "paths");
    for (Verb verb : Verb.values()) {
      JsonObject post = operation(verb);
      at(paths, TEMPLATE, "post").forEach(post::with);
      paths.put(TEMPLATE.replace("{verb}", verb.label()), Map.of("post", post));
    }
    paths.remove(TEMPLATE);
    Map<String, Object> command = at(document, "components", "schemas", "Command");
    at(command, "properties").put("verb", Map.of("enum", List.of(Verb.values())));
    command.put("oneOf", Stream.of(Verb.values()).map(verb -> schema(verb, true)).toList());
    return document;
  }

  @SuppressWarnings("unchecked") // Json.read gives each object as such a map.
  private static Map<String, Object> at(Object tree, String... names) {
    for (String name : names) {
      tree = Objects.requireNonNull(((Map<?, ?>) tree).get(name), name);
    }
    return (Map<String, Object>) tree;
  }

  private static JsonObject operation(Verb verb) {
    JsonObject body =
        new JsonObject()
            .with("required", verb.signature().arguments().stream().anyMatch(Parameter::isRequired))
            .with("content", Map.of("application/json", Map.of("schema", schema(verb, false))));
    return new JsonObject()
        .with("operationId", camelCase(verb.label()))
        .with("summary", verb.signature().description())
        .with("x-role", MotionRoutes.roleFor(verb))
        .with(
            "requestBody", Optional.of(body).filter(it -> !CommandRequest.fields(verb).isEmpty()));
  }

  private static JsonObject schema(Verb verb, boolean inBatch) {
    JsonObject fields = new JsonObject();
    if (inBatch) {
      fields.with("device", Map.of("type", "string")).with("verb", Map.of("const", verb));
    }
    // A field that is not one of the verb's arguments, such as timeoutMs, has a shared schema.
    for (String name : CommandRequest.fields(verb)) {
      fields.with(name, Map.of("$ref", "#/components/schemas/" + camelCase("-" + name)));
    }
    verb.signature().arguments().forEach(each -> fields.with(each.name(), schema(each)));
    List<String> required = verb.required().stream().map(Parameter::name).toList();
    List<?> choices =
        verb.amounts().stream().map(each -> Map.of("required", List.of(each.name()))).toList();
    return new JsonObject()
        .with("type", "object")
        .with("required", Optional.of(required).filter(all -> !all.isEmpty()))
        .with("properties", fields)
        .with("additionalProperties", verb.stops())
        .with("oneOf", Optional.of(choices).filter(all -> all.size() > 1));
  }

  private static JsonObject schema(Parameter argument) {
    return new JsonObject()
        .with("type", argument.type())
        .with("description", argument.description())
        .with("minimum", argument.min().stream().boxed().findAny())
        .with("maximum", argument.max().stream().boxed().findAny())
        .with("default", argument.defaultValue());
  }

  private static String camelCase(String label) {
    return Pattern.compile("-(.)")
        .matcher(label)
        .replaceAll(it -> it.group(1).toUpperCase(Locale.ROOT));
  }
}
