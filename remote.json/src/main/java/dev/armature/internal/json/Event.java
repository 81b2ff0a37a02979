package dev.armature.internal.json;

import dev.armature.api.DeviceException;
import dev.armature.api.Reading;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.support.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A gateway's event as JSON.
 *
 * @param subject the device or controller that it is about; empty for the whole gateway
 */
public record Event(Kind kind, String subject, JsonObject data) {
  /** What happened. Users see each kind's {@link Labels#of}. */
  public enum Kind {
    READING,
    STATE,
    REMOVED,
    DRIVERS,
    FAULT,
    ALARM,
    ESTOP
  }

  /** Describes an event, unless it is a reading of a device that has gone since. */
  public static Optional<Event> of(GatewayEvent event, Gateway gateway) {
    if (event instanceof GatewayEvent.NewReading e) {
      try {
        return Optional.of(reading(gateway.device(e.device()), e.reading()));
      } catch (DeviceException gone) {
        return Optional.empty();
      }
    }
    if (event instanceof GatewayEvent.ControllerChanged e) {
      return Optional.of(state(e.controller(), gateway.drivers()));
    }
    if (event instanceof GatewayEvent.ControllerRemoved e) {
      return Optional.of(
          new Event(Kind.REMOVED, e.name(), new JsonObject().with("name", e.name())));
    }
    if (event instanceof GatewayEvent.FaultRaised e) {
      JsonObject data = JsonObject.of(e.fault()).with("device", e.device());
      return Optional.of(new Event(Kind.FAULT, e.device(), data));
    }
    if (event instanceof GatewayEvent.Alarm e) {
      JsonObject data =
          new JsonObject().with("controller", e.controller()).with("message", e.message());
      return Optional.of(new Event(Kind.ALARM, e.controller(), data));
    }
    if (event instanceof GatewayEvent.EmergencyStopChanged e) {
      return Optional.of(emergencyStop(e.state()));
    }
    if (event instanceof GatewayEvent.DriversChanged) {
      return Optional.of(new Event(Kind.DRIVERS, "", new JsonObject()));
    }
    return Optional.empty();
  }

  /** Returns the events that bring a new listener up to date. */
  public static List<Event> present(Gateway gateway) {
    List<Event> events = new ArrayList<>();
    events.add(emergencyStop(gateway.emergencyStop()));
    List<DriverView> drivers = gateway.drivers();
    gateway.controllers().forEach(controller -> events.add(state(controller, drivers)));
    gateway.devices().forEach(each -> events.add(reading(each, each.reading())));
    return events;
  }

  private static Event reading(DeviceView device, Reading reading) {
    JsonObject data =
        new JsonObject()
            .with("device", device.id())
            .with("reading", Views.reading(reading, device));
    return new Event(Kind.READING, device.id(), data);
  }

  private static Event state(ControllerView controller, List<DriverView> drivers) {
    return new Event(Kind.STATE, controller.name(), Views.controller(controller, drivers));
  }

  private static Event emergencyStop(EmergencyStopView stop) {
    return new Event(Kind.ESTOP, "", Views.emergencyStop(stop));
  }
}
