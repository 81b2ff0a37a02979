package dev.armature.simulator;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import java.io.IOException;

/** Serves the ports and the chips named {@code sim} and {@code sim:<bus>}. */
record SimulatedTransports(Simulator simulator) implements SerialTransport, GpioTransport {
  private static final String PRIVATE = "sim";

  @Override
  public boolean accepts(String location) {
    return location.equals(PRIVATE) || location.startsWith(PRIVATE + ":");
  }

  @Override
  public String identify(Endpoint endpoint) {
    String location = endpoint.location();
    return location.equals(PRIVATE) ? PRIVATE + "/" + endpoint.controller() : location;
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    SimulatedWire wire = simulator.simulatedWire(identify(endpoint));
    // A scan of plain sim has a wire to itself, and would otherwise never find anything.
    if (endpoint.controller().isEmpty() && endpoint.location().equals(PRIVATE)) {
      simulator.connect(wire, endpoint);
    }
    return wire.open(baud);
  }

  @Override
  public GpioChip open(Endpoint endpoint) throws IOException {
    SimulatedWire wire = simulator.simulatedWire(identify(endpoint));
    PlugState plug = wire.plug();
    plug.check();
    AttachedBoard attached = simulator.connect(wire, endpoint);
    if (!(attached.board() instanceof GpioBoard board)) {
      throw new IOException(
          "A simulated " + attached.type() + " has no GPIO lines. Give it a port.");
    }
    synchronized (board) {
      return new PluggedChip(
          board.open(new BoardSettings(endpoint.settings()), attached::now), plug);
    }
  }
}
