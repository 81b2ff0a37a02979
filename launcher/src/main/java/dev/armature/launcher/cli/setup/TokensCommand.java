package dev.armature.launcher.cli.setup;

import dev.armature.launcher.cli.ClientCommand;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.cli.output.TextTable;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    customSynopsis = "armature tokens [OPTIONS] [create NAME ROLE | revoke NAME]",
    description = {
      "Lists, creates or revokes tokens.",
      "A viewer may read and stop, an operator also drive, and an admin do anything."
    },
    footer = {
      "  armature tokens",
      "  armature tokens create laptop operator",
      "  armature tokens revoke laptop"
    })
public final class TokensCommand extends ClientCommand {
  @Parameters(hidden = true)
  List<String> words = new ArrayList<>();

  @Override
  protected void run(Printer out) {
    if (words.isEmpty()) {
      JsonValue tokens = gateway.open().get("/tokens");
      out.result(tokens, () -> table(tokens.items()));
    } else if (words.size() == 3 && words.get(0).equals("create")) {
      JsonValue request = JsonValue.object().with("name", words.get(1)).with("role", words.get(2));
      JsonValue made = gateway.open().post("/tokens", request);
      out.result(made, made.text("token"));
      out.note("Keep this token: it is not shown again.");
    } else if (words.size() == 2 && words.get(0).equals("revoke")) {
      JsonValue answer = gateway.open().delete(ApiClient.path("/tokens/%s", words.get(1)));
      out.result(answer, "Revoked " + words.get(1) + ", and stopped its motion.");
    } else {
      throw new Failure(
          Exit.INVALID,
          "Use 'armature tokens', 'armature tokens create NAME viewer|operator|admin'"
              + " or 'armature tokens revoke NAME'.");
    }
  }

  private static List<String> table(List<JsonValue> tokens) {
    TextTable table = new TextTable().row("NAME", "ROLE", "CREATED");
    tokens.forEach(each -> table.row(each.text("name"), each.text("role"), each.text("created")));
    return tokens.isEmpty() ? List.of("There are no tokens.") : table.lines();
  }
}
