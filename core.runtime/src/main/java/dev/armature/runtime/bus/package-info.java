/** One thread for each bus, and the tasks that it runs. */
@NullMarked
package dev.armature.runtime.bus;

import org.jspecify.annotations.NullMarked;
