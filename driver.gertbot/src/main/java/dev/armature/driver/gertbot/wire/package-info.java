/** The Gertbot's frames, replies and error codes, as pure functions over bytes. */
@NullMarked
package dev.armature.driver.gertbot.wire;

import org.jspecify.annotations.NullMarked;
