/**
 * Simulated boards, and the wires that lead to them. To add a board, register a {@link
 * dev.armature.simulator.BoardType} as a Declarative Services component.
 *
 * <p>Nothing here ticks. A board is told the time with every call, and works out then what has
 * happened since the last.
 */
@Export
@Version("1.1.0")
@NullMarked
package dev.armature.simulator;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
