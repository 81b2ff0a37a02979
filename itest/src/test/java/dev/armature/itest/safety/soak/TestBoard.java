package dev.armature.itest.safety.soak;

import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Wire;
import java.util.List;
import java.util.Map;

/** A simulated board with its settings file and its watched shafts. */
final class TestBoard {
  final BoardSpec spec;
  final ControllerFile file;
  final SimulatedBoard simulated;
  final EventLog log;
  final List<WatchedShaft> shafts;

  TestBoard(BoardSpec spec, GatewayHost host, Wire wire, EventLog log) {
    this.spec = spec;
    this.log = log;
    this.file = new ControllerFile(host, spec);
    Map<String, String> wiring = spec.settings();
    wiring.put("stepper2.endStopBAt", Integer.toString(BoardSpec.HOME_SWITCH));
    this.simulated = wire.add(spec.type(), wiring);
    this.shafts =
        spec.type().equals("supermodified")
            ? List.of(new WatchedShaft(this, List.of("motor", "servo")))
            : simulated.shafts().keySet().stream()
                .filter(channel -> !channel.startsWith("encoder"))
                .sorted()
                .map(channel -> new WatchedShaft(this, List.of(channel)))
                .toList();
  }

  /** Returns the present id of a channel's device. */
  String device(String channel) {
    return file.name() + "." + channel;
  }
}
