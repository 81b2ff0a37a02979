/** The adapter for GPIO lines. */
@NullMarked
package dev.armature.runtime.link.gpio;

import org.jspecify.annotations.NullMarked;
