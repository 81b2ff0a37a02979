/** The commands that find and set up boards, and manage tokens. */
@NullMarked
package dev.armature.launcher.cli.setup;

import org.jspecify.annotations.NullMarked;
