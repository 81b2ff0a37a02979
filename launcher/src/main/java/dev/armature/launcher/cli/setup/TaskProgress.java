package dev.armature.launcher.cli.setup;

import dev.armature.launcher.cli.Interruption;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.nio.file.Path;
import java.time.Duration;

/** Runs a scan or a procedure to its end, and shows how it goes. Ctrl-C cancels it. */
final class TaskProgress {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int BAR = 20;

  private TaskProgress() {}

  /** Makes a relative path absolute, since the gateway has another current folder. */
  static String port(String typed) {
    return typed.startsWith("./") || typed.startsWith("../")
        ? Path.of(typed).toAbsolutePath().normalize().toString()
        : typed;
  }

  /** Returns the task once it is done, and fails if it ends in another way. */
  static JsonValue run(ApiClient api, Printer out, String path, JsonValue body) {
    var unused = Interruption.listen();
    if (Interruption.within(Duration.ZERO)) {
      throw Interruption.failure("Cancelled.");
    }
    JsonValue task = api.post(path, body);
    String address = ApiClient.path("/tasks/%s", task.text("id"));
    JsonValue shown = JsonValue.ABSENT;
    while (task.text("state").equals("running")) {
      show(out, shown, task);
      shown = task;
      if (Interruption.within(POLL)) {
        api.delete(address);
        throw Interruption.failure("Cancelled.");
      }
      task = api.get(address);
    }
    if (!task.text("state").equals("done")) {
      throw new Failure(Exit.FAILED, task.text("state"), task.text("message"));
    }
    return task;
  }

  private static void show(Printer out, JsonValue before, JsonValue task) {
    String message = task.text("message");
    if (task.whole("total") == 0) {
      if (!message.equals(before.text("message"))) {
        out.note(message);
      }
      return;
    }
    String count =
        "%d/%d, %d found. %s"
            .formatted(
                task.whole("done"), task.whole("total"), task.get("found").items().size(), message);
    if (out.isLive()) {
      int filled = share(task, BAR);
      out.progress("[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + count);
    } else if (before.whole("total") == 0 || share(task, 10) != share(before, 10)) {
      out.note(count);
    }
  }

  private static int share(JsonValue task, int parts) {
    return (int) Math.max(0, Math.min(parts, task.whole("done") * parts / task.whole("total")));
  }
}
