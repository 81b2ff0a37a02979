package dev.armature.runtime.service;

import dev.armature.api.driver.DriverType;
import dev.armature.api.link.Location;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.runtime.bus.Bus;
import dev.armature.runtime.bus.BusPool;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.lifecycle.Registry;
import dev.armature.runtime.link.Transports;
import java.util.List;
import java.util.Map;

/** The runtime's {@link Diagnostics}. */
public record RuntimeDiagnostics(
    RuntimeContext runtime, Registry registry, BusPool pool, Transports transports)
    implements Diagnostics {
  @Override
  public List<Entry> journal() {
    return runtime.journal.entries();
  }

  @Override
  public List<Traffic> trace(String controller) {
    return runtime
        .lock
        .get(() -> registry.findBoard(controller))
        .map(board -> board.bus.link().trace())
        .orElse(List.of());
  }

  @Override
  public List<BusView> buses() {
    return runtime.lock.get(() -> pool.all().stream().map(Bus::view).toList());
  }

  @Override
  public Map<String, Long> stops() {
    return runtime.journal.stops();
  }

  @Override
  public List<Location> ports() {
    return transports.present(DriverType.Link.SERIAL);
  }

  @Override
  public List<Location> chips() {
    return transports.present(DriverType.Link.GPIO);
  }
}
