package dev.armature.internal.gateway;

/**
 * One thing that is wrong with settings.
 *
 * @param key the setting to blame, in any letter case; empty if no one is
 * @param message a sentence that names the setting, the cause and the remedy
 */
public record SettingsProblem(String key, String message) {}
