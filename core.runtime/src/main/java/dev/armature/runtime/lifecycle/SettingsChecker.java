package dev.armature.runtime.lifecycle;

import dev.armature.api.driver.SettingsException;
import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.bus.DriverContext;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.driver.DeviceSpec;
import dev.armature.runtime.driver.InstalledDrivers;
import dev.armature.runtime.driver.LoadedDriver;
import dev.armature.runtime.driver.OpenedController;
import dev.armature.runtime.driver.TimedDriverCall;
import dev.armature.runtime.settings.Names;
import dev.armature.runtime.state.MemoryStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks a controller's settings as far as that can be done with no port. */
public record SettingsChecker(
    RuntimeContext runtime, InstalledDrivers drivers, MemoryStore memories, Clashes clashes) {
  /** Returns what another controller has of all that these good settings ask for. */
  public Optional<String> clash(String type, String name, SettingsReport report) {
    LoadedDriver driver = drivers.best(type);
    try {
      clashes.refuseSaving(
          driver.type(),
          driver.endpoint(name, driver.schema().check(report.given())),
          report.devices());
      return Optional.empty();
    } catch (SettingsException clash) {
      return Optional.of(String.valueOf(clash.getMessage()));
    }
  }

  public SettingsReport check(String type, String name, Map<String, String> raw) {
    List<LoadedDriver> candidates = drivers.of(type);
    if (candidates.isEmpty()) {
      return new SettingsReport(
          raw, Map.of(), List.of(), List.of(new SettingsProblem("", drivers.missing(type))));
    }
    return check(candidates.get(0), name, raw);
  }

  public SettingsReport check(LoadedDriver driver, String name, Map<String, String> raw) {
    Settings settings = driver.schema().check(raw);
    List<SettingsProblem> problems = new ArrayList<>(settings.problems());
    List<String> devices = List.of();
    try {
      Names.check("", name);
      if (problems.isEmpty()) {
        DriverContext context =
            new DriverContext(runtime, name, settings, memories.scratch(""), new HashMap<>());
        devices =
            OpenedController.open(runtime, driver, name, settings, context).devices().stream()
                .map(DeviceSpec::id)
                .toList();
      }
    } catch (SettingsException e) {
      problems.add(new SettingsProblem(e.key(), String.valueOf(e.getMessage())));
    } catch (TimedDriverCall.Failure e) {
      problems.add(new SettingsProblem("", String.valueOf(e.getMessage())));
    }
    return new SettingsReport(
        settings.given(), settings.defaults(), devices, List.copyOf(problems));
  }
}
