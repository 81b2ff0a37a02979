package dev.armature.launcher.cli.output;

import dev.armature.internal.settings.Suggestions;
import dev.armature.internal.settings.Values;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How a gateway is at one moment. */
public record Overview(
    JsonValue estop,
    List<JsonValue> controllers,
    List<JsonValue> devices,
    List<JsonValue> rejections,
    List<JsonValue> safeguards) {
  public static Overview of(ApiClient api) {
    return new Overview(
        api.get("/estop"),
        api.get("/controllers").items(),
        api.devices(),
        api.get("/rejections").items(),
        api.get("/safeguards").items());
  }

  /** Fails unless each name is a device's or a controller's, and returns this. */
  public Overview knowing(List<String> names) {
    List<String> known =
        Stream.concat(
                devices.stream().map(device -> device.text("id")),
                controllers.stream().map(controller -> controller.text("name")))
            .toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new Failure(
            Exit.INVALID,
            "unknown",
            "There is no device or controller %s.%s 'armature status' lists them."
                .formatted(Values.quote(name), Suggestions.didYouMean(name, known)));
      }
    }
    return this;
  }

  /** Keeps what concerns these devices and controllers. With no names, that is everything. */
  public Overview only(List<String> names) {
    if (names.isEmpty()) {
      return this;
    }
    List<JsonValue> chosen =
        devices.stream()
            .filter(
                each -> names.contains(each.text("id")) || names.contains(each.text("controller")))
            .toList();
    List<String> owners = new ArrayList<>(names);
    chosen.forEach(device -> owners.add(device.text("controller")));
    List<JsonValue> theirs =
        controllers.stream().filter(each -> owners.contains(each.text("name"))).toList();
    return new Overview(estop, theirs, chosen, List.of(), safeguards);
  }

  public JsonValue json() {
    return JsonValue.object()
        .with("estop", estop)
        .with("controllers", JsonValue.array(controllers))
        .with("devices", JsonValue.array(devices))
        .with("rejections", JsonValue.array(rejections))
        .with("safeguards", JsonValue.array(safeguards));
  }

  public List<String> controllerTable() {
    if (controllers.isEmpty()) {
      return List.of("No controllers yet. Find a board with 'armature ports' and 'armature scan'.");
    }
    TextTable table = new TextTable().row("CONTROLLER", "TYPE", "STATE", "PORT");
    for (JsonValue each : controllers) {
      table.row(each.text("name"), each.text("type"), each.text("state"), each.text("port"));
    }
    return table.lines();
  }

  /** Returns a line for each thing that is wrong, with the gateway's advice. */
  public List<String> troubles() {
    List<String> lines = new ArrayList<>();
    if (estop.is("latched")) {
      lines.add(latch(estop));
    }
    safeguards.forEach(
        each ->
            lines.add((each.is("failing") ? "SAFEGUARD: " : "Unproven: ") + each.text("message")));
    for (JsonValue controller : controllers) {
      if (!controller.text("state").equals("online")) {
        lines.add(state(controller));
      }
    }
    for (JsonValue device : devices) {
      for (JsonValue fault : device.get("reading").get("faults").items()) {
        lines.add(fault(device.text("id"), fault));
      }
    }
    rejections.forEach(
        each -> lines.add(each.text("file") + " is not in use: " + each.text("message")));
    return lines;
  }

  public static String latch(JsonValue estop) {
    return estop.is("latched")
        ? "EMERGENCY STOP (%s)%s. Reset it with 'armature estop --reset'."
            .formatted(
                estop.text("reason"), estop.text("by").isEmpty() ? "" : ", by " + estop.text("by"))
        : "The emergency stop is not latched.";
  }

  public static String state(JsonValue controller) {
    return "%s is %s. %s"
        .formatted(controller.text("name"), controller.text("state"), controller.text("message"))
        .strip();
  }

  public static String fault(String device, JsonValue fault) {
    return "%s has the fault %s: %s".formatted(device, fault.text("code"), fault.text("message"));
  }
}
