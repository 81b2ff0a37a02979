package dev.armature.remote.mqtt;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.JsonCommands;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Stops whatever a name may mean, so that no stop is lost to its spelling. */
final class DeviceStops {
  private final Gateway gateway;

  DeviceStops(Gateway gateway) {
    this.gateway = gateway;
  }

  /**
   * Returns the device with this id. Failing that it returns those that a stop is meant for; and
   * failing that the name, for the gateway to refuse.
   */
  List<String> meantBy(String name) {
    List<DeviceView> devices = gateway.devices();
    if (devices.stream().anyMatch(device -> device.id().equals(name))) {
      return List.of(name);
    }
    List<String> meant =
        devices.stream().filter(device -> device.isMeantBy(name)).map(DeviceView::id).toList();
    return meant.isEmpty() ? List.of(name) : meant;
  }

  /** Stops each device, even if another is refused. Answers with the one device, or an array. */
  static CompletableFuture<Object> stop(JsonCommands commands, List<String> devices) {
    List<CompletableFuture<Object>> each = new ArrayList<>();
    for (String device : devices) {
      try {
        each.add(commands.one(device, Verb.STOP, Map.of()));
      } catch (DeviceException refusal) {
        each.add(CompletableFuture.failedFuture(refusal));
      }
    }
    return each.size() == 1
        ? each.get(0)
        : CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
            .thenApply(done -> each.stream().map(CompletableFuture::join).toList());
  }
}
