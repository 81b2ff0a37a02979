package dev.armature.internal.json;

import java.lang.reflect.RecordComponent;
import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** An object to be written, whose fields keep their order. */
public final class JsonObject extends AbstractMap<String, Object> {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Returns a record's components by name. */
  static JsonObject of(Record data) {
    JsonObject object = new JsonObject();
    for (RecordComponent component : data.getClass().getRecordComponents()) {
      try {
        object.with(component.getName(), component.getAccessor().invoke(data));
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException(data.getClass() + " must be public to be written", e);
      }
    }
    return object;
  }

  /** Adds a field, and returns this. An empty {@link Optional} adds nothing. */
  public JsonObject with(String name, Object value) {
    if (value instanceof Optional<?> optional) {
      optional.ifPresent(present -> fields.put(name, present));
    } else {
      fields.put(name, value);
    }
    return this;
  }

  @Override
  public Set<Map.Entry<String, Object>> entrySet() {
    return fields.entrySet();
  }
}
