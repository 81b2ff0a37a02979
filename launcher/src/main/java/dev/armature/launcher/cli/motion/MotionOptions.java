package dev.armature.launcher.cli.motion;

import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How long motion lasts. */
class MotionOptions {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(2);

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = TypedValues.Time.class,
      description = "How soon the gateway stops it if this command dies. Default: 2s.")
  @Nullable Duration timeout;

  /** Returns a command with the field that gives its lifetime. */
  JsonValue limit(JsonValue command) {
    return command.with("timeoutMs", timeout().toMillis());
  }

  /** Runs a plan, and returns its answer once the command has no more to do. */
  JsonValue run(ApiClient api, Printer out, MotionRun.Plan plan) {
    return new MotionRun(api, out, plan, timeout(), Optional.empty()).run();
  }

  final Duration timeout() {
    return timeout == null ? USUAL_TIMEOUT : timeout;
  }

  /** The same, for motion that has no end of its own. */
  static final class OpenEnded extends MotionOptions {
    @Option(
        names = "--for",
        paramLabel = "TIME",
        converter = TypedValues.Time.class,
        description = "Stop after this long, such as 500ms, 3s or 10m.")
    @Nullable Duration duration;

    @Option(
        names = "--until-stopped",
        description = "Return at once, and leave it running with no time-out.")
    boolean untilStopped;

    boolean isGiven() {
      return untilStopped || duration != null;
    }

    @Override
    JsonValue limit(JsonValue command) {
      if (untilStopped && (duration != null || timeout != null)) {
        throw new Failure(
            Exit.INVALID, "--until-stopped contradicts --for and --timeout. Keep one.");
      }
      return untilStopped ? command.with("untilStopped", true) : super.limit(command);
    }

    @Override
    JsonValue run(ApiClient api, Printer out, MotionRun.Plan plan) {
      if (!untilStopped) {
        return new MotionRun(api, out, plan, timeout(), Optional.ofNullable(duration)).run();
      }
      JsonValue answer = MotionRun.leaveRunning(api, out, plan);
      out.note("It runs on until 'armature stop'.");
      return answer;
    }
  }
}
