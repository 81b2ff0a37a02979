/** What the commands that use a gateway share. */
@NullMarked
package dev.armature.launcher.cli;

import org.jspecify.annotations.NullMarked;
