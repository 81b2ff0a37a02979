package dev.armature.launcher.cli.output;

import dev.armature.internal.settings.Values;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;

/** Devices and their readings, in words. */
public final class ReadingText {
  private ReadingText() {}

  /** Returns a line for a device, such as {@code left: moving, power 0.5, 0.42 A}. */
  public static String line(String id, JsonValue reading) {
    List<String> parts = new ArrayList<>(List.of(state(reading)));
    parts.addAll(values(reading));
    parts.addAll(remarks(reading));
    return id + ": " + String.join(", ", parts);
  }

  public static List<String> table(List<JsonValue> devices) {
    TextTable table = new TextTable().row("DEVICE", "KIND", "CONTROLLER", "STATE", "READING");
    for (JsonValue device : devices) {
      JsonValue reading = device.get("reading");
      List<String> parts = values(reading);
      parts.addAll(remarks(reading));
      if (device.has("owner")) {
        parts.add("run by " + device.text("owner"));
      }
      if (device.has("claimedBy")) {
        parts.add("claimed by " + device.text("claimedBy"));
      }
      table.row(
          device.text("id"),
          device.text("kind"),
          device.text("controller"),
          state(reading),
          String.join(", ", parts));
    }
    return devices.isEmpty() ? List.of() : table.lines();
  }

  private static String state(JsonValue reading) {
    if (reading.is("stopUnconfirmed")) {
      return "STOP UNCONFIRMED";
    }
    if (reading.is("stale")) {
      return "stale";
    }
    if (reading.get("faults").items().stream().anyMatch(fault -> fault.is("blocking"))) {
      return "FAULT";
    }
    return reading.is("moving") ? "moving" : "still";
  }

  private static List<String> values(JsonValue reading) {
    List<String> values = new ArrayList<>();
    reading
        .get("units")
        .fields()
        .forEach(
            (name, unit) -> {
              String about = reading.get("quality").text(name).equals("inexact") ? "~" : "";
              String number = about + rounded(reading.get(name));
              boolean bare = unit.text().equals("fraction");
              values.add(bare ? name + " " + number : number + " " + unit.text());
            });
    return values;
  }

  private static String rounded(JsonValue number) {
    return number.value() instanceof Double value
        ? Values.text(Math.rint(value * 1000) / 1000)
        : number.text();
  }

  private static List<String> remarks(JsonValue reading) {
    List<String> remarks = new ArrayList<>();
    reading.get("faults").items().forEach(fault -> remarks.add("fault " + fault.text("code")));
    return remarks;
  }
}
