package dev.armature.launcher;

import dev.armature.launcher.gateway.Refusal;
import dev.armature.launcher.log.LineFormatter;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * The {@code armature} command. Subcommands are instantiated for the help too, so none may touch
 * Felix or the logs before it is called.
 */
@Command(
    name = "armature",
    description = "A motor-control gateway.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      CheckCommand.class,
      SimulatorHandoverCommand.class,
      NewDriverCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] typed) {
    // Felix and others write numbers in the locale's digits, and then cannot read them back.
    Locale.setDefault(Locale.ENGLISH);
    String[] args = StopSpelling.normalize(typed);
    ClientCommands.plainStop(args).ifPresent(stop -> System.exit(stop.getAsInt()));
    CommandLine commandLine =
        ClientCommands.register(new CommandLine(new Main()), args)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(Main::explain);
    System.exit(commandLine.execute(args));
  }

  /** Prints one line for an error that the user can fix. Anything else keeps its stack trace. */
  private static int explain(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (!(failure instanceof Refusal || failure instanceof IOException)) {
      throw failure;
    }
    String reason = failure instanceof Refusal ? failure.getMessage() : failure.toString();
    command.getErr().println("armature: " + LineFormatter.escape(String.valueOf(reason)));
    return 1;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Armature " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
