package dev.armature.remote.console;

import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.Secrets;
import dev.armature.internal.support.Labels;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.felix.inventory.Format;
import org.apache.felix.inventory.InventoryPrinter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The Motors section of the web console's status report. */
@Component(
    property = {
      InventoryPrinter.NAME + "=motors",
      InventoryPrinter.TITLE + "=Motors",
      InventoryPrinter.FORMAT + "=TEXT"
    })
public final class StatusReport implements InventoryPrinter {
  private final Gateway gateway;
  private final Deployment deployment;

  @Activate
  public StatusReport(@Reference Gateway gateway, @Reference Deployment deployment) {
    this.gateway = gateway;
    this.deployment = deployment;
  }

  @Override
  public void print(PrintWriter out, Format format, boolean zip) {
    EmergencyStopView stop = gateway.emergencyStop();
    out.printf(
        "Emergency stop: %s%n",
        stop.latched() ? "LATCHED since " + stop.since() + ": " + stop.reason() : "not latched");
    List<DriverView> drivers = gateway.drivers();
    for (DriverView driver : drivers) {
      out.printf("Driver %s %s (%s)%n", driver.type(), driver.version(), driver.title());
    }
    for (Deployment.Rejection rejection : deployment.rejections()) {
      out.printf("Not in use: %s: %s%n", rejection.file(), rejection.message());
    }
    List<DeviceView> devices = gateway.devices();
    for (ControllerView controller : gateway.controllers()) {
      printController(out, controller);
      Secrets.hidden(controller, drivers)
          .forEach((key, value) -> out.printf("  %s = %s%n", key, value));
      devices.stream()
          .filter(device -> device.controller().equals(controller.name()))
          .forEach(device -> printDevice(out, device));
    }
  }

  private static void printController(PrintWriter out, ControllerView controller) {
    out.printf(
        "%nController %s (%s %s) on %s: %s%n",
        controller.name(),
        controller.type(),
        controller.driverVersion(),
        controller.port(),
        controller.state().label());
    if (!controller.message().isEmpty()) {
      out.printf("  %s%n", controller.message());
    }
    ControllerView.Counters counters = controller.counters();
    out.printf(
        Locale.ROOT,
        "  %d exchanges, %d time-outs, %d bad frames, round trip %.1f ms%n",
        counters.exchanges(),
        counters.timeouts(),
        counters.badFrames(),
        counters.roundTrip().toNanos() / 1e6);
  }

  private static void printDevice(PrintWriter out, DeviceView device) {
    Reading reading = device.reading();
    List<String> facts = new ArrayList<>(List.of(reading.moving() ? "moving" : "still"));
    if (reading.stopUnconfirmed()) {
      facts.add("STOP UNCONFIRMED");
    }
    if (reading.stale()) {
      facts.add("stale");
    }
    for (Quantity quantity : Quantity.values()) {
      reading
          .get(quantity)
          .map(
              known ->
                  Labels.of(quantity)
                      + " "
                      + known.value()
                      + " ("
                      + Labels.of(known.quality())
                      + ")")
          .ifPresent(facts::add);
    }
    device.owner().ifPresent(owner -> facts.add("driven by " + owner));
    device.claimedBy().ifPresent(holder -> facts.add("claimed by " + holder));
    out.printf("  %s %s: %s%n", Labels.of(device.kind()), device.id(), String.join(", ", facts));
    reading
        .faults()
        .forEach(fault -> out.printf("    fault %s: %s%n", fault.code(), fault.message()));
  }
}
