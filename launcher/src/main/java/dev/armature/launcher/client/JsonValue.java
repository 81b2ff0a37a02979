package dev.armature.launcher.client;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A piece of JSON. What is absent reads as empty, since the gateway may be of another release. */
public record JsonValue(@Nullable Object value) {
  public static final JsonValue ABSENT = new JsonValue(null);

  static JsonValue parse(String json) throws IOException {
    return json.isBlank() ? ABSENT : new JsonValue(JSON.std.anyFrom(json));
  }

  public static JsonValue object() {
    return new JsonValue(Map.of());
  }

  public static JsonValue array(List<JsonValue> items) {
    return new JsonValue(items.stream().map(JsonValue::value).toList());
  }

  /** Returns a copy of this object with one more field. A null adds nothing. */
  public JsonValue with(String name, @Nullable Object added) {
    Map<Object, Object> copy = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> fields) {
      copy.putAll(fields);
    }
    Object plain = added instanceof JsonValue node ? node.value : added;
    if (plain != null) {
      copy.put(name, plain);
    }
    return new JsonValue(copy);
  }

  public JsonValue get(String name) {
    return value instanceof Map<?, ?> fields ? new JsonValue(fields.get(name)) : ABSENT;
  }

  public boolean has(String name) {
    return get(name).value != null;
  }

  public boolean is(String name) {
    return Boolean.TRUE.equals(get(name).value);
  }

  public long whole(String name) {
    return get(name).value instanceof Number number ? number.longValue() : 0;
  }

  public String text(String name) {
    return get(name).text();
  }

  public String text() {
    return value == null ? "" : Values.text(value);
  }

  public List<JsonValue> items() {
    return value instanceof List<?> items ? items.stream().map(JsonValue::new).toList() : List.of();
  }

  public Map<String, JsonValue> fields() {
    Map<String, JsonValue> nodes = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> fields) {
      fields.forEach((name, field) -> nodes.put(name.toString(), new JsonValue(field)));
    }
    return nodes;
  }

  /** Returns this as JSON, on one line. */
  public String json() {
    try {
      return JSON.std.asString(value == null ? Map.of() : value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
