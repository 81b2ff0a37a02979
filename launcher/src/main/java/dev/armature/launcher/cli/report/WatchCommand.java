package dev.armature.launcher.cli.report;

import dev.armature.launcher.cli.BackgroundCalls;
import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.Interruption;
import dev.armature.launcher.cli.output.Overview;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.ReadingText;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.JsonValue;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Shows the devices live, until Ctrl-C.",
      "In a pipe it prints a line for each change, and with --json for each event."
    },
    footer = {"  armature watch left right", "  armature watch --json > session.jsonl"})
public final class WatchCommand extends ClientCommand {
  private static final Duration FRAME = Duration.ofMillis(250);
  private static final Duration STALE = Duration.ofSeconds(2);

  @Parameters(paramLabel = "NAME", description = "Only these devices or controllers.")
  List<String> names = new ArrayList<>();

  @Override
  protected void run(Printer out) {
    ApiClient api = gateway.open();
    Overview first = Overview.of(api).knowing(names).only(names);
    if (out.isLive()) {
      draw(api, out);
    } else {
      stream(api, first, out);
    }
  }

  private void draw(ApiClient api, Printer out) {
    CompletableFuture<?> signal = Interruption.listen();
    out.fullScreen(true);
    try {
      do {
        CompletableFuture<Overview> next =
            BackgroundCalls.start(() -> Overview.of(api).only(names));
        while (!BackgroundCalls.await(CompletableFuture.anyOf(next, signal), STALE)) {
          out.redraw(List.of("The gateway does not answer. Ctrl-C ends."));
        }
        if (next.isDone()) {
          Overview now = BackgroundCalls.result(next);
          String footer = "Ctrl-C ends, and stops no motor. Name devices to see only those.";
          out.redraw(
              TextTable.paragraphs(
                  List.of(now.troubles(), ReadingText.table(now.devices()), List.of(footer))));
        }
      } while (!Interruption.within(FRAME));
    } finally {
      out.fullScreen(false);
    }
  }

  private void stream(ApiClient api, Overview first, Printer out) {
    Set<String> devices = new HashSet<>();
    first.devices().forEach(device -> devices.add(device.text("id")));
    Set<String> controllers = new HashSet<>();
    first.controllers().forEach(controller -> controllers.add(controller.text("name")));
    Map<String, String> shown = new HashMap<>();
    api.events(
        (event, data) -> {
          String controller = data.has("name") ? data.text("name") : data.text("controller");
          boolean wanted =
              data.has("device")
                  ? devices.contains(data.text("device"))
                  : controller.isEmpty() || controllers.contains(controller);
          if (names.isEmpty() || wanted) {
            out.result(
                JsonValue.object().with("event", event).with("data", data),
                () -> news(event, data, shown));
          }
        });
  }

  /** A reading comes every second, changed or not, so the last line of each device is kept. */
  private static List<String> news(String event, JsonValue data, Map<String, String> shown) {
    String device = data.text("device");
    String line =
        switch (event) {
          case "reading" -> ReadingText.line(device, data.get("reading"));
          case "state" -> Overview.state(data);
          case "removed" -> data.text("name") + " was removed.";
          case "fault" -> Overview.fault(device, data);
          case "alarm" -> "ALARM from " + data.text("controller") + ": " + data.text("message");
          case "estop" -> Overview.latch(data);
          default -> "";
        };
    boolean repeat = event.equals("reading") && line.equals(shown.put(device, line));
    return line.isEmpty() || repeat
        ? List.of()
        : List.of(Printer.time(Instant.now().toString()) + "  " + line);
  }
}
