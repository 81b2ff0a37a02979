package dev.armature.internal.gateway;

import dev.armature.api.MoveOutcome;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A command that the board has.
 *
 * @param device the device's id
 * @param ending for a move or homing, how it ends; by then the device's reading is up to date
 */
public record Receipt(String device, Optional<CompletableFuture<MoveOutcome>> ending) {}
