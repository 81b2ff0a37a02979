/**
 * The runtime, with no OSGi in it. {@link dev.armature.runtime.Engine} puts it together, and {@code
 * docs/architecture.md} shows its packages, threads and locks.
 *
 * <p>Mutable state is guarded by the one {@code SafetyLock} unless its class says otherwise.
 */
@NullMarked
package dev.armature.runtime;

import org.jspecify.annotations.NullMarked;
