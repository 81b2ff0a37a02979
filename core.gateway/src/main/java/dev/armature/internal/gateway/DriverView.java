package dev.armature.internal.gateway;

import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import java.util.List;
import java.util.Set;

/**
 * A driver that serves.
 *
 * @param version its bundle's version
 * @param settings all that its controllers take, common and per-channel settings too
 * @param secrets the names of the settings whose values must not be shown
 */
public record DriverView(
    String type,
    String title,
    String version,
    DriverType.Link link,
    List<Parameter> settings,
    Set<String> secrets,
    boolean scannable,
    List<Signature> procedures) {}
