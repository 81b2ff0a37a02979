package dev.armature.launcher.cli.report;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.Interruption;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that show what has happened. */
public final class HistoryCommands {
  private HistoryCommands() {}

  /** Prints numbered entries, one to a line. */
  abstract static class History extends ClientCommand {
    private static final Duration POLL = Duration.ofMillis(200);

    @Option(names = "--last", paramLabel = "N", description = "How many to show. Default: 40.")
    int last = 40;

    @Option(
        names = {"-f", "--follow"},
        description = "Go on with new ones, until Ctrl-C.")
    boolean follow;

    abstract String path();

    abstract String line(JsonValue entry);

    @Override
    protected final void run(Printer out) {
      if (last < 0) {
        throw new Failure(Exit.INVALID, "--last must be 0 or more.");
      }
      ApiClient api = gateway.open();
      List<JsonValue> kept = api.get(path()).items();
      List<JsonValue> newest = kept.subList(Math.max(0, kept.size() - last), kept.size());
      if (!follow) {
        out.result(JsonValue.array(newest), () -> newest.stream().map(this::timed).toList());
        return;
      }
      newest.forEach(entry -> out.result(entry, timed(entry)));
      long seen = kept.isEmpty() ? 0 : kept.get(kept.size() - 1).whole("sequence");
      while (!Interruption.within(POLL)) {
        for (JsonValue entry : api.get(path() + "?after=" + seen).items()) {
          if (seen > 0 && entry.whole("sequence") > seen + 1) {
            out.note("Some came too quickly to be shown.");
          }
          out.result(entry, timed(entry));
          seen = entry.whole("sequence");
        }
      }
    }

    private String timed(JsonValue entry) {
      return Printer.time(entry.text("at")) + "  " + line(entry);
    }
  }

  @Command(
      description = "Shows who started and stopped what, and why.",
      footer = {"  armature record", "  armature record --last 1000 --json"})
  public static final class Journal extends History {
    @Override
    String path() {
      return "/record";
    }

    @Override
    String line(JsonValue entry) {
      String repeats = entry.whole("repeats") > 1 ? " (" + entry.whole("repeats") + " times)" : "";
      return "%-23s  %-12s  %s%s"
          .formatted(entry.text("client"), entry.text("subject"), entry.text("text"), repeats);
    }
  }

  @Command(
      description = "Shows the bytes on a controller's bus.",
      footer = "  armature trace rover --follow")
  public static final class Trace extends History {
    @Parameters(paramLabel = "CONTROLLER", description = "A controller on a serial port.")
    String controller = "";

    @Override
    String path() {
      return ApiClient.path("/controllers/%s/trace", controller);
    }

    @Override
    String line(JsonValue entry) {
      return "%-12s  %-9s  %s"
          .formatted(entry.text("controller"), entry.text("direction"), entry.text("hex"));
    }
  }
}
