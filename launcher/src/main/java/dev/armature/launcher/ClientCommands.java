package dev.armature.launcher;

import dev.armature.internal.gateway.Verb;
import dev.armature.internal.gateway.Verb.Effect;
import dev.armature.launcher.cli.motion.ClaimCommands;
import dev.armature.launcher.cli.motion.EstopCommand;
import dev.armature.launcher.cli.motion.OperationCommand;
import dev.armature.launcher.cli.motion.StopCommand;
import dev.armature.launcher.cli.motion.VerbCommand;
import dev.armature.launcher.cli.motion.WaiveCommand;
import dev.armature.launcher.cli.report.DoctorCommand;
import dev.armature.launcher.cli.report.HistoryCommands;
import dev.armature.launcher.cli.report.StatusCommand;
import dev.armature.launcher.cli.report.WatchCommand;
import dev.armature.launcher.cli.setup.JarsCommand;
import dev.armature.launcher.cli.setup.PortsCommand;
import dev.armature.launcher.cli.setup.ProcedureCommand;
import dev.armature.launcher.cli.setup.ScanCommand;
import dev.armature.launcher.cli.setup.TokensCommand;
import dev.armature.launcher.client.Exit;
import dev.armature.launcher.log.LineFormatter;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Adds the commands that use a gateway to the parser. */
final class ClientCommands {
  private ClientCommands() {}

  /** Returns them by name, in the order of the help. */
  private static Map<String, Supplier<Object>> all() {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("status", StatusCommand::new);
    all.put("watch", WatchCommand::new);
    all.put("estop", EstopCommand::spec);
    for (Effect effect : List.of(Effect.STOPS, Effect.RUNS, Effect.MOVES, Effect.NONE)) {
      for (Verb verb : Verb.values()) {
        // The motion commands send their own keep-alives.
        if (verb.effect() == effect && verb != Verb.KEEPALIVE) {
          all.put(verb.label(), () -> VerbCommand.spec(verb));
        }
      }
    }
    all.put("waive", WaiveCommand::new);
    all.put("claim", ClaimCommands.Claim::new);
    all.put("unclaim", ClaimCommands.Unclaim::new);
    all.put("operation", OperationCommand::new);
    all.put("ports", PortsCommand::new);
    all.put("scan", ScanCommand::new);
    all.put("procedure", ProcedureCommand::new);
    all.put("jars", JarsCommand::new);
    all.put("record", HistoryCommands.Journal::new);
    all.put("trace", HistoryCommands.Trace::new);
    all.put("tokens", TokensCommand::new);
    all.put("doctor", DoctorCommand::new);
    all.put("completion", CompletionCommand::new);
    return all;
  }

  /**
   * Returns {@code estop} or {@code stop}, ready to call, if the arguments are one of them with no
   * option. Starting the parser takes about as long as all the rest of such a command.
   */
  static Optional<IntSupplier> plainStop(String... args) {
    if (args.length == 0 || Stream.of(args).anyMatch(word -> word.startsWith("-"))) {
      return Optional.empty();
    }
    List<String> words = List.of(args).subList(1, args.length);
    return switch (args[0]) {
      case "estop" -> Optional.of(new EstopCommand(words)::call);
      case "stop" -> Optional.of(new StopCommand(Verb.STOP, words)::call);
      default -> Optional.empty();
    };
  }

  /**
   * Adds only the commands that these arguments need. Reading a command's annotations takes time,
   * which a stop should not spend on the others. Help, completion and "did you mean" need them all.
   */
  static CommandLine register(CommandLine main, String... args) {
    String typed = args.length == 0 || args[0].equals("completion") ? "" : args[0];
    Map<String, Supplier<Object>> all = all();
    boolean known = main.getSubcommands().containsKey(typed) || all.containsKey(typed);
    all.keySet().removeIf(name -> known && !name.equals(typed));
    all.forEach((name, command) -> main.addSubcommand(name, new CommandLine(command.get())));
    // The parser asks only the main command's handler.
    return known ? main.setParameterExceptionHandler(ClientCommands::explain) : main;
  }

  /** Prints the mistake without the help, which would push it off the screen. */
  private static int explain(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("armature: " + LineFormatter.escape(String.valueOf(mistake.getMessage())));
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("'armature " + command.getCommandName() + " --help' has examples.");
    return Exit.INVALID.status();
  }
}
