/** The adapter for serial ports. */
@NullMarked
package dev.armature.runtime.link.serial;

import org.jspecify.annotations.NullMarked;
