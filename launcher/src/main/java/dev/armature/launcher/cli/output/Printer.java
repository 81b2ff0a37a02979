package dev.armature.launcher.cli.output;

import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import dev.armature.launcher.log.LineFormatter;
import java.io.Console;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prints all text, and escapes it so that a gateway or a board cannot control the terminal. Results
 * go to standard output, and all else to standard error.
 */
public final class Printer {
  private static final String CSI = "\033[";
  private static final int PROGRESS_WIDTH = 79;

  /** Ends a command with no message, as when {@code head} has read enough. */
  private static final String CLOSED_PIPE = "closed-pipe";

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean json;
  private boolean inProgressLine;

  public Printer(PrintWriter out, PrintWriter err, boolean json) {
    this.out = out;
    this.err = err;
    this.json = json;
  }

  /** Returns a timestamp from the gateway as a local time of day. */
  public static String time(String instant) {
    try {
      return DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT)
          .format(Instant.parse(instant).atZone(ZoneId.systemDefault()));
    } catch (DateTimeParseException e) {
      return instant;
    }
  }

  /** Returns whether the output goes to a terminal that can be redrawn. */
  public boolean isLive() {
    return !json && !"dumb".equals(System.getenv("TERM")) && isTerminal(System.console());
  }

  /** From Java 22 on, a pipe may have a console too, and {@code isTerminal} tells them apart. */
  private static boolean isTerminal(@Nullable Console console) {
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  /** Prints a result: for {@code --json} its data, and otherwise its lines. */
  public void result(JsonValue data, Supplier<List<String>> lines) {
    endProgress();
    // The escapes are JSON's own, so the data stays the same.
    for (String line : json ? List.of(data.json()) : lines.get()) {
      out.println(LineFormatter.escape(line));
    }
    if (out.checkError()) {
      throw new Failure(Exit.FAILED, CLOSED_PIPE, "Standard output is closed.");
    }
  }

  public void result(JsonValue data, String line) {
    result(data, () -> List.of(line));
  }

  public void note(String line) {
    endProgress();
    err.println(LineFormatter.escape(line));
    err.flush();
  }

  public void failure(Failure failure) {
    if (failure.code().equals(CLOSED_PIPE)) {
      return;
    }
    note("armature: " + failure.detail());
    if (json) {
      JsonValue problem =
          JsonValue.object().with("code", failure.code()).with("detail", failure.detail());
      out.println(LineFormatter.escape(problem.json()));
      out.flush();
    }
  }

  /** Shows a line that the next output replaces. It is only for a live screen. */
  public void progress(String line) {
    String safe = LineFormatter.escape(line);
    err.print("\r" + safe.substring(0, Math.min(safe.length(), PROGRESS_WIDTH)) + CSI + "K");
    err.flush();
    inProgressLine = true;
  }

  private void endProgress() {
    if (inProgressLine) {
      err.print("\r" + CSI + "K");
      err.flush();
      inProgressLine = false;
    }
  }

  /** Switches to a screen of its own with no cursor and no wrapping, or back. */
  public void fullScreen(boolean on) {
    out.print(on ? CSI + "?1049h" + CSI + "?25;7l" : CSI + "?25;7h" + CSI + "?1049l");
    out.flush();
  }

  /** Replaces the full screen. Lines that do not fit overwrite each other on the last row. */
  public void redraw(List<String> lines) {
    StringBuilder screen = new StringBuilder();
    int row = 1;
    for (String line : lines) {
      screen.append(CSI).append(row++).append(";1H").append(CSI).append('K');
      screen.append(LineFormatter.escape(line));
    }
    out.print(screen.append(CSI).append('J'));
    out.flush();
  }
}
