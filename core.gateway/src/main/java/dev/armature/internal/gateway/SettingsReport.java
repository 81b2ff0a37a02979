package dev.armature.internal.gateway;

import java.util.List;
import java.util.Map;

/**
 * A controller's settings as understood.
 *
 * @param given the settings that were given, in their plain spelling and the driver's order
 * @param defaults the settings that were left to their defaults
 * @param devices the ids of the devices that they make
 * @param problems what is wrong; if there is anything, the rest may be incomplete
 */
public record SettingsReport(
    Map<String, String> given,
    Map<String, String> defaults,
    List<String> devices,
    List<SettingsProblem> problems) {}
