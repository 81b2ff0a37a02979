/** The commands that show how a gateway is, and what has happened. */
@NullMarked
package dev.armature.launcher.cli.report;

import org.jspecify.annotations.NullMarked;
