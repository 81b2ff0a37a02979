/** Prints a gateway's answers for people. */
@NullMarked
package dev.armature.launcher.cli.output;

import org.jspecify.annotations.NullMarked;
