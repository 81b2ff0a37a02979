package dev.armature.runtime.lifecycle;

import dev.armature.internal.gateway.DeviceView;
import java.util.List;

/** Hears of devices as they come and go. It must not block. */
public interface DeviceObserver {
  /** Takes all that a controller has now: none, once it is stopped and closed. */
  void devicesChanged(String controller, List<DeviceView> devices);
}
