/** What Java clients hold: devices, the emergency stop and the diagnostics. */
@NullMarked
package dev.armature.runtime.service;

import org.jspecify.annotations.NullMarked;
