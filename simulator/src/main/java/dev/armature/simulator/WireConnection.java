package dev.armature.simulator;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import java.io.IOException;
import java.time.Duration;

/** The host's end of a wire, inside this process. */
final class WireConnection implements SerialConnection {
  private final SimulatedWire wire;
  private final Simulator simulator;
  private final PlugState plug;
  private volatile boolean closed;
  private int baud;

  WireConnection(SimulatedWire wire, Simulator simulator) {
    this.wire = wire;
    this.simulator = simulator;
    this.plug = wire.plug();
  }

  @Override
  public void write(byte[] frame) throws IOException {
    check();
    wire.write(frame, baud);
  }

  @Override
  public int read(byte[] buffer, long timeoutNanos) throws IOException {
    int count = wire.read(buffer, timeoutNanos, () -> !closed && plug.isIn());
    check();
    return count;
  }

  @Override
  public void setBaud(int newBaud) throws IOException {
    check();
    if (newBaud <= 0) {
      throw new IOException("A port cannot run at " + newBaud + " baud. Give a speed above 0.");
    }
    baud = newBaud;
    wire.setHostBaud(newBaud);
  }

  @Override
  public Duration latency() {
    return Duration.ZERO;
  }

  @Override
  public void expect(Endpoint endpoint) throws IOException {
    if (!endpoint.controller().isEmpty()) {
      simulator.connect(wire, endpoint);
    }
  }

  @Override
  public void close() {
    wire.change(() -> closed = true);
  }

  private void check() throws IOException {
    plug.check();
    if (closed) {
      throw new IOException("The simulated port " + wire.name() + " has been closed.");
    }
  }
}
