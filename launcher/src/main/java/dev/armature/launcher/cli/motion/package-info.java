/** The commands that move, stop and claim devices. */
@NullMarked
package dev.armature.launcher.cli.motion;

import org.jspecify.annotations.NullMarked;
