package dev.armature.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What all commands that use a gateway share: its choice, {@code --json} and the exit status. */
@Command(abbreviateSynopsis = true, sortOptions = false, footerHeading = "%nExamples:%n")
public abstract class ClientCommand implements Callable<Integer> {
  @ArgGroup(validate = false, heading = "%nWhich gateway:%n")
  protected GatewayChoice gateway = new GatewayChoice();

  @Option(names = "--json", description = "Print JSON, as the HTTP API gives it.")
  boolean json;

  /** Set by a command that did its work, but found a problem. */
  protected Exit exit = Exit.OK;

  /** Does the work, and throws a {@link Failure} unless it succeeds. */
  protected abstract void run(Printer out);

  /** Makes a call for each device at once. One that fails does not keep the others from theirs. */
  protected static void forEach(
      Printer out, List<String> ids, String done, Function<String, JsonValue> call) {
    List<Failure> failures = new ArrayList<>();
    List<JsonValue> devices = BackgroundCalls.each(ids, call, failures::add);
    List<String> names = devices.stream().map(device -> device.text("id")).toList();
    String summary = done + " " + (names.isEmpty() ? "nothing" : String.join(", ", names)) + ".";
    if (!failures.isEmpty() && !names.isEmpty()) {
      out.note(summary);
    }
    BackgroundCalls.throwAll(failures);
    out.result(JsonValue.array(devices), summary);
  }

  @Override
  public final Integer call() {
    // A writer notices a closed pipe only if it is made directly from the stream.
    Printer out =
        new Printer(
            new PrintWriter(System.out, false, UTF_8),
            new PrintWriter(System.err, false, UTF_8),
            json);
    try {
      run(out);
      return exit.status();
    } catch (Failure failure) {
      out.failure(failure);
      return failure.exit().status();
    } finally {
      Interruption.passOn();
    }
  }
}
