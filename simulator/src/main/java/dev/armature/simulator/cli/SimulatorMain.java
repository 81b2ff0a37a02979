package dev.armature.simulator.cli;

import dev.armature.simulator.BoardType;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Puts simulated boards on a pseudo-terminal, until it is told to quit or is interrupted. */
@Command(
    name = "armature simulate",
    description = "Simulates boards on a pseudo-terminal, for any program to open.",
    sortOptions = false)
public final class SimulatorMain implements Callable<Integer> {
  private static final String ADDRESS = "address";

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "TYPE", description = "The type of board, such as motormindc.")
  String type;

  @Option(
      names = "--address",
      paramLabel = "N",
      split = ",",
      description = "One board for each address, as in 1,2 or 4-35.")
  List<String> addresses = new ArrayList<>();

  @Option(names = "--baud", paramLabel = "N", description = "The boards' speed.")
  @Nullable Integer baud;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Another setting of the boards, as in motors=1.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--link",
      paramLabel = "PATH",
      description = "Where to put the port. Default: in a new temporary folder.")
  @Nullable Path link;

  @Option(names = "--echo", description = "Hand back what is written, like many RS-485 adapters.")
  boolean echo;

  @Option(names = "--unpaced", description = "Answer at once, not at the speed of the wire.")
  boolean unpaced;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Runs the command, and exits with its status. */
  public static void main(String[] arguments) {
    Thread.currentThread().setContextClassLoader(SimulatorMain.class.getClassLoader());
    System.exit(new CommandLine(new SimulatorMain()).execute(arguments));
  }

  @Override
  public Integer call() throws InterruptedException {
    try {
      simulate(spec.commandLine().getOut());
      return 0;
    } catch (IOException | IllegalArgumentException e) {
      spec.commandLine().getErr().println(e.getMessage());
      return 1;
    }
  }

  private void simulate(PrintWriter out) throws IOException, InterruptedException {
    Simulator simulator = (unpaced ? Simulator.unpaced() : new Simulator()).addFromClassPath();
    Wire wire = simulator.wire(type);
    wire.setEcho(echo);
    List<Map<String, String>> each = boardSettings(simulator);
    Map<Integer, SimulatedBoard> boards = new TreeMap<>();
    for (Map<String, String> one : each) {
      SimulatedBoard board = wire.add(type, one);
      if (boards.put(SimulatorPrompt.address(board), board) != null) {
        throw new IllegalArgumentException("Give each address once: " + one.get(ADDRESS));
      }
    }
    Terminal terminal = wire.openTerminal(link != null ? link : temporaryLink());
    Runtime.getRuntime().addShutdownHook(new Thread(terminal::close));

    out.println("Simulating " + type + " on " + terminal.path());
    for (Map<String, String> one : each) {
      String suffix = each.size() > 1 ? one.get(ADDRESS) : "";
      out.printf("%n# deploy/armature.%s-simulated%s.cfg%n", type, suffix);
      out.println("port = " + terminal.path());
      one.forEach((key, value) -> out.println(key + " = " + value));
    }
    out.printf("%nReady. Enter shows the shafts, help lists the faults, and quit ends.%n");

    SimulatorPrompt prompt = new SimulatorPrompt(wire, boards, out);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (line.strip().equals("quit")) {
        return;
      }
      prompt.obey(line);
    }
    // Started in the background, with no input: serve until a signal comes.
    new CountDownLatch(1).await();
  }

  private List<Map<String, String>> boardSettings(Simulator simulator) {
    Map<String, String> common = new TreeMap<>();
    for (BoardType known : simulator.types()) {
      if (known.name().equals(type)) {
        common.putAll(known.defaults());
      }
    }
    common.putAll(settings);
    if (baud != null) {
      common.put("baud", baud.toString());
    }
    if (addresses.isEmpty()) {
      return List.of(common);
    }
    List<Map<String, String>> each = new ArrayList<>();
    for (String range : addresses) {
      for (int address : expand(range)) {
        Map<String, String> one = new TreeMap<>(common);
        one.put(ADDRESS, Integer.toString(address));
        each.add(one);
      }
    }
    return each;
  }

  private static List<Integer> expand(String range) {
    List<Integer> all = new ArrayList<>();
    if (range.matches("\\d{1,3}(-\\d{1,3})?")) {
      String[] ends = range.split("-");
      for (int n = Integer.parseInt(ends[0]); n <= Integer.parseInt(ends[ends.length - 1]); n++) {
        all.add(n);
      }
    }
    if (all.isEmpty()) {
      throw new IllegalArgumentException(
          "--address takes numbers and rising ranges, as in 1,2 or 4-35, not " + range);
    }
    return all;
  }

  private Path temporaryLink() throws IOException {
    Path folder = Files.createTempDirectory("armature-");
    folder.toFile().deleteOnExit();
    return folder.resolve(type);
  }
}
