/** The safety lock, the background threads, and what all parts of one runtime share. */
@NullMarked
package dev.armature.runtime.concurrent;

import org.jspecify.annotations.NullMarked;
