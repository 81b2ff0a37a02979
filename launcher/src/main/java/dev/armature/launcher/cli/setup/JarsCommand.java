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
    customSynopsis = "armature jars [OPTIONS] [remove FILE | rollback FILE]",
    description = {
      "Lists the jars, removes one, or rolls one back.",
      "A change stops the motors that depend on that jar."
    },
    footer = {
      "  armature jars",
      "  armature jars remove acme.jar",
      "  armature jars rollback acme.jar"
    })
public final class JarsCommand extends ClientCommand {
  @Parameters(hidden = true)
  List<String> words = new ArrayList<>();

  @Override
  protected void run(Printer out) {
    boolean changes = words.size() == 2 && List.of("remove", "rollback").contains(words.get(0));
    if (!changes && !words.isEmpty()) {
      throw new Failure(
          Exit.INVALID,
          "Use 'armature jars', 'armature jars remove FILE' or 'armature jars rollback FILE'.");
    }
    ApiClient api = gateway.open();
    JsonValue jars =
        changes
            ? api.postAndWait(
                "/jars/" + words.get(0), JsonValue.object().with("file", words.get(1)))
            : api.get("/jars");
    out.result(jars, () -> jars.items().isEmpty() ? List.of("There are no jars.") : table(jars));
  }

  private static List<String> table(JsonValue jars) {
    TextTable table = new TextTable().row("FILE", "VERSION", "STATE", "ROLLS BACK TO");
    List<String> messages = new ArrayList<>();
    for (JsonValue jar : jars.items()) {
      table.row(jar.text("file"), jar.text("version"), jar.text("state"), jar.text("rollBackTo"));
      if (!jar.text("message").isEmpty()) {
        messages.add(jar.text("file") + ": " + jar.text("message"));
      }
    }
    return TextTable.paragraphs(List.of(table.lines(), messages));
  }
}
