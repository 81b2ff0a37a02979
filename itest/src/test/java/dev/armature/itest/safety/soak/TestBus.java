package dev.armature.itest.safety.soak;

import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Wire;
import java.util.List;

/** The boards of one type on their shared wire. Used by one thread at a time. */
final class TestBus {
  final String type;
  final GatewayHost host;
  final Dice dice;
  final Wire wire;
  final BusTransport transport;
  final EventLog log = new EventLog();
  final List<TestBoard> boards;
  final List<WatchedShaft> shafts;

  TestBus(List<BoardSpec> specs, GatewayHost host, Simulator simulator, Dice dice) {
    this.type = specs.get(0).type();
    this.host = host;
    this.dice = dice;
    this.wire = simulator.wire(specs.get(0).wire());
    this.transport = new BusTransport(host, simulator, wire.name());
    this.boards = specs.stream().map(spec -> new TestBoard(spec, host, wire, log)).toList();
    this.shafts = boards.stream().flatMap(board -> board.shafts.stream()).toList();
  }

  boolean isSerial() {
    return boards.get(0).spec.isSerial();
  }

  String driver() {
    return "driver." + type;
  }

  boolean isAll(ControllerState state) {
    return boards.stream().allMatch(board -> board.file.isIn(state));
  }

  List<DeviceView> devices() {
    return host.gateway().devices().stream().filter(each -> each.driver().equals(type)).toList();
  }

  /** Returns how things stand and the newest events, for the report of a failure. */
  String describe() {
    List<String> busy =
        devices().stream()
            .filter(each -> each.owner().isPresent() || each.reading().stopUnconfirmed())
            .map(each -> each.id() + " of " + each.owner() + " " + each.reading())
            .toList();
    return "%s, in motion %s%n%s"
        .formatted(boards.stream().map(board -> board.file).toList(), busy, log);
  }
}
