package dev.armature.internal.gateway;

/**
 * A board that the gateway cannot stop just now.
 *
 * @param controller its controller's name, which may have lost its settings file
 * @param stopOwed whether it may be running, or have a power output on
 * @param message the cause and the remedy
 */
public record UnreachedBoard(String controller, String port, boolean stopOwed, String message) {}
