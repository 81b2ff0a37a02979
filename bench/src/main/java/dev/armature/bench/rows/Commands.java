package dev.armature.bench.rows;

import dev.armature.bench.probe.ProbeServlet;
import dev.armature.bench.rig.Connection;
import dev.armature.bench.rig.Effort;
import dev.armature.bench.rig.Exchange;
import dev.armature.bench.rig.Figure;
import dev.armature.bench.rig.Port;
import dev.armature.bench.rig.Probe;
import dev.armature.bench.rig.Protocol;
import dev.armature.bench.rig.Rack;
import dev.armature.bench.rig.Samples;
import dev.armature.itest.Gateway;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * One command for a Motor Mind C, beside bare jSerialComm sending the same frames to a twin of the
 * board. The two take turns, so that a change in the machine's mood meets both.
 */
public final class Commands {
  private static final int ROUNDS = 10;
  private static final String BODY = "{\"value\": " + ProbeServlet.POWER + "}";

  private interface Timer {
    List<Long> time(int count) throws IOException;
  }

  /** A wire, and how many commands make a round on it. One round's worth comes first, untimed. */
  private record Pace(String name, Rack rack, int round) {}

  /** A gateway, with a port of its own and a twin for the baseline. */
  private record Pair(Pace pace, Gateway gateway, Port port, Timer service, Timer bare) {}

  private interface Comparison {
    void compare(Pair pair) throws IOException;
  }

  private Commands() {}

  public static void throughTheService(Effort effort, Consumer<Figure> table) throws IOException {
    onBothWires(
        effort,
        pair -> {
          List<Samples> times = inTurn(pair.pace, pair.service, pair.bare);
          Samples service = times.get(0);
          Samples bare = times.get(1);
          String measure = "`Motor.setPower`, " + pair.pace.name;
          table.accept(
              Figure.timeRatio(measure + ": median", service.median(), bare.median(), 1.25));
          table.accept(
              Figure.timeRatio(
                  measure + ": 99th percentile", service.percentile(99), bare.percentile(99), 2));
        });
  }

  public static void overHttp(Effort effort, Consumer<Figure> table) throws IOException {
    onBothWires(
        effort,
        pair -> {
          try (Connection connection = new Connection(pair.gateway)) {
            String path = "/api/v1/devices/" + pair.port.motor() + "/power";
            List<Samples> times =
                inTurn(
                    pair.pace,
                    count -> post(connection, path, count),
                    count -> post(connection, "/probe/empty", count),
                    pair.bare);
            table.accept(
                Figure.timeRatio(
                    "HTTP command, " + pair.pace.name + ": median",
                    times.get(0).median(),
                    times.get(1).median() + times.get(2).median(),
                    1.5));
          }
        });
  }

  private static void onBothWires(Effort effort, Comparison comparison) throws IOException {
    on(new Pace("paced wire", Rack.paced(), effort.times(40)), comparison);
    on(new Pace("unpaced", Rack.unpaced(), effort.times(1000)), comparison);
  }

  private static void on(Pace pace, Comparison comparison) throws IOException {
    try (Rack rack = pace.rack) {
      Port port = rack.add(Protocol.MOTORMINDC, 1, Rack.UNPOLLED);
      Port twin = rack.addBare(Protocol.MOTORMINDC);
      try (Gateway gateway = rack.startProbed()) {
        Probe probe = new Probe(gateway);
        Timer service = count -> probe.commands(port, count);
        service.time(2);
        port.wire().clearTraffic();
        service.time(1);
        List<Exchange> command = port.exchanges();
        comparison.compare(
            new Pair(pace, gateway, port, service, count -> replay(probe, twin, command, count)));
      }
    }
  }

  /** Times each of a command's exchanges with the bare library, and adds them up. */
  private static List<Long> replay(Probe probe, Port twin, List<Exchange> command, int count)
      throws IOException {
    long[] sums = new long[count];
    for (Exchange exchange : command) {
      List<Long> times = probe.bare(twin, exchange, count);
      Arrays.setAll(sums, i -> sums[i] + times.get(i));
    }
    return Arrays.stream(sums).boxed().toList();
  }

  private static List<Samples> inTurn(Pace pace, Timer... timers) throws IOException {
    List<Samples> all = new ArrayList<>();
    for (Timer timer : timers) {
      timer.time(pace.round);
      all.add(new Samples());
    }
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < timers.length; i++) {
        all.get(i).addAll(timers[i].time(pace.round));
      }
    }
    return all;
  }

  private static List<Long> post(Connection connection, String path, int count) throws IOException {
    List<Long> times = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long start = System.nanoTime();
      connection.call("POST", path, BODY);
      times.add(System.nanoTime() - start);
    }
    return times;
  }
}
