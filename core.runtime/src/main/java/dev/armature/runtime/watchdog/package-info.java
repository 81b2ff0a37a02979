/** Time-outs, hung drivers and the guardian's heartbeat. */
@NullMarked
package dev.armature.runtime.watchdog;

import org.jspecify.annotations.NullMarked;
