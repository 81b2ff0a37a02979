package dev.armature.internal.gateway;

/**
 * Something that is wrong with a {@link Safeguard}.
 *
 * @param safeguard a short, stable name, such as {@code broker}
 * @param failing false for what is only unproven, which is shown but leaves the gateway healthy
 * @param message the cause and the remedy
 */
public record Concern(String safeguard, boolean failing, String message) {}
