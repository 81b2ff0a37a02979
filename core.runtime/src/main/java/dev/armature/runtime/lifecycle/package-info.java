/** Opens and closes controllers as their settings, drivers and transports change. */
@NullMarked
package dev.armature.runtime.lifecycle;

import org.jspecify.annotations.NullMarked;
