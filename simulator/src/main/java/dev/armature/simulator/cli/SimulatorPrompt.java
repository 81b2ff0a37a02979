package dev.armature.simulator.cli;

import dev.armature.simulator.Board;
import dev.armature.simulator.Noise;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The commands that a person or a script types while boards are simulated. */
final class SimulatorPrompt {
  private static final int TRAFFIC_SHOWN = 20;
  private static final String HELP =
      """
      For the wire:
        unplug, plug        pull the adapter out, put it back
        echo on|off         hand back what is written
        noise RATE [SEED]   flip a bit in this share of the replies, from 0 to 1
        lose RATE [SEED]    drop a byte instead
        stray RATE [SEED]   add a byte instead
        traffic             show the last frames
      For every board, or for one with its address in front, as in "2 silence on":
        shafts              show the shafts; so does an empty line
        power-cycle         take the power away and give it back
        silence on|off      hear nothing and say nothing
        mute on|off         act, but lose the replies
        delay MS            reply so much later
      """;

  private final Wire wire;
  private final Map<Integer, SimulatedBoard> boards;
  private final PrintWriter out;

  /** The boards are keyed by the address that each had at the start. */
  SimulatorPrompt(Wire wire, Map<Integer, SimulatedBoard> boards, PrintWriter out) {
    this.wire = wire;
    this.boards = boards;
    this.out = out;
  }

  static int address(SimulatedBoard board) {
    if (board.with(Board.class, (it, now) -> it) instanceof SerialBoard) {
      return board.with(SerialBoard.class, (it, now) -> it.address());
    }
    throw new IllegalArgumentException(
        "A " + board.type() + " has no serial port. To simulate one, set chip = sim in its file.");
  }

  /** Carries out a line. The last line of the answer is "ok", or begins with "error:". */
  void obey(String line) {
    List<String> words = List.of(line.strip().split("\\s+"));
    try {
      if (words.get(0).matches("\\d{1,3}")) {
        int address = Integer.parseInt(words.get(0));
        SimulatedBoard board = boards.get(address);
        if (board == null) {
          throw new IllegalArgumentException("The addresses are " + boards.keySet() + ".");
        }
        onBoard(address, board, words.subList(1, words.size()));
      } else {
        onWire(words);
      }
      out.println("ok");
    } catch (IllegalArgumentException | UncheckedIOException e) {
      out.println("error: " + e.getMessage());
    }
    out.flush();
  }

  private void onWire(List<String> words) {
    switch (words.get(0)) {
      case "help" -> help();
      case "unplug" -> wire.unplug();
      case "plug" -> wire.plugIn();
      case "echo" -> wire.setEcho(isOn(words));
      case "noise" -> wire.setNoise(seeded(words).corrupting(number(words, 1)));
      case "lose" -> wire.setNoise(seeded(words).losing(number(words, 1)));
      case "stray" -> wire.setNoise(seeded(words).adding(number(words, 1)));
      case "traffic" -> {
        List<Traffic> all = wire.traffic();
        all.stream().skip(Math.max(0, all.size() - TRAFFIC_SHOWN)).forEach(out::println);
      }
      default -> boards.forEach((address, board) -> onBoard(address, board, words));
    }
  }

  private void onBoard(int address, SimulatedBoard board, List<String> words) {
    String verb = words.isEmpty() ? "" : words.get(0);
    switch (verb) {
      case "", "shafts" -> shafts(address, board);
      case "power-cycle" -> board.powerCycle();
      case "silence" -> board.setSilent(isOn(words));
      case "mute" -> board.setMute(isOn(words));
      case "delay" -> board.setDelay(delay(words));
      default -> {
        if (!board.faults().containsKey(verb)) {
          throw new IllegalArgumentException("A board has no command " + verb + ". Type help.");
        }
        board.setFault(verb, isOn(words));
      }
    }
  }

  private void shafts(int address, SimulatedBoard board) {
    new TreeMap<>(board.shafts())
        .forEach(
            (channel, shaft) ->
                out.printf(
                    Locale.ROOT,
                    "%3d %-9s %-8s position %12.2f  speed %10.2f/s%n",
                    address,
                    channel,
                    shaft.drive().name().toLowerCase(Locale.ROOT),
                    shaft.position(),
                    shaft.speed()));
  }

  private void help() {
    out.print(HELP);
    Map<String, String> faults = new TreeMap<>();
    boards.values().forEach(board -> faults.putAll(board.faults()));
    faults.forEach((name, what) -> out.printf("  %s on|off%n%22s%s%n", name, "", what));
  }

  private static boolean isOn(List<String> words) {
    if (words.size() != 2 || !List.of("on", "off").contains(words.get(1))) {
      throw new IllegalArgumentException("Follow " + words.get(0) + " with on or off.");
    }
    return words.get(1).equals("on");
  }

  private static Duration delay(List<String> words) {
    double millis = number(words, 1);
    if (millis > Duration.ofMinutes(1).toMillis()) {
      throw new IllegalArgumentException("A delay is at most 60000 ms.");
    }
    return Duration.ofNanos(Math.round(millis * 1e6));
  }

  private static Noise seeded(List<String> words) {
    return Noise.seeded(words.size() > 2 ? (long) number(words, 2) : 1);
  }

  private static double number(List<String> words, int index) {
    if (words.size() <= index || !words.get(index).matches("\\d+|\\d*\\.\\d+")) {
      throw new IllegalArgumentException("Follow " + words.get(0) + " with a number from 0 up.");
    }
    return Double.parseDouble(words.get(index));
  }
}
