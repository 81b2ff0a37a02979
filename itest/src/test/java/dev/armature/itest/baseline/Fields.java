package dev.armature.itest.baseline;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lists the fields of a JSON value that a gateway really sent. */
final class Fields {
  private Fields() {}

  /** One line for the subject, and one for each field, down to this many levels of objects. */
  static List<String> of(String subject, JsonNode json, int levels) {
    List<String> lines = new ArrayList<>();
    lines.add(subject + " is " + json.getNodeType().name().toLowerCase(Locale.ROOT));
    if (json.isArray() && levels > 0) {
      json.forEach(element -> lines.addAll(of(subject + "[]", element, levels)));
    } else if (levels > 0) {
      for (var field : json.properties()) {
        lines.addAll(of(subject + "." + field.getKey(), field.getValue(), levels - 1));
      }
    }
    return lines;
  }
}
