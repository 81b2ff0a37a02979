/** Scans and drivers' procedures, which reserve a serial port. */
@NullMarked
package dev.armature.runtime.commissioning;

import org.jspecify.annotations.NullMarked;
