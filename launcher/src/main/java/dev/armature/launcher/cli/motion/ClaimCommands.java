package dev.armature.launcher.cli.motion;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.TypedValues;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that take and give up claims. */
public final class ClaimCommands {
  private ClaimCommands() {}

  /** What both commands share. */
  abstract static class ClaimCommand extends ClientCommand {
    @Parameters(paramLabel = "DEVICE", arity = "1..*", description = "A device's id.")
    List<String> devices = new ArrayList<>();

    ApiClient asNamedClient() {
      if (gateway.client().isEmpty()) {
        throw new Failure(
            Exit.INVALID,
            "A claim belongs to a client. Choose an id, and give it to this and the later commands"
                + " with --client or ARMATURE_CLIENT.");
      }
      return gateway.open();
    }
  }

  @Command(
      description = {
        "Takes devices for one client, or renews its claim.",
        "Others can then stop them, but not move them. When the claim lapses, they stop."
      },
      footer = {
        "  export ARMATURE_CLIENT=calibration",
        "  armature claim left right --for 5m",
        "  armature power left 0.2 --for 3s"
      })
  public static final class Claim extends ClaimCommand {
    @Option(
        names = "--for",
        paramLabel = "TIME",
        converter = TypedValues.Time.class,
        description = "How long the claim lasts, up to 1h. Default: 30s.")
    Duration lease = Duration.ofSeconds(30);

    @Override
    protected void run(Printer out) {
      ApiClient api = asNamedClient();
      JsonValue body = JsonValue.object().with("leaseMs", lease.toMillis());
      forEach(
          out, devices, "Claimed", id -> api.put(ApiClient.path("/devices/%s/claim", id), body));
    }
  }

  @Command(
      description = "Gives up a claim.",
      footer = "  armature unclaim left --client calibration")
  public static final class Unclaim extends ClaimCommand {
    @Override
    protected void run(Printer out) {
      ApiClient api = asNamedClient();
      forEach(
          out,
          devices,
          "Gave up",
          id -> {
            api.delete(ApiClient.path("/devices/%s/claim", id));
            return api.device(id);
          });
    }
  }
}
